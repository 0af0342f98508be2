from pecanclaims.core.templatetags.pecan import whole_decimals


def test_a_decimal_keeps_its_point_and_other_text_stays_text():
    assert whole_decimals("<b> is .727.") == '&lt;b&gt; is <span class="unbroken">.727</span>.'
