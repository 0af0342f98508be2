import pytest

from pecanclaims.core.signing.layout import lay_out
from pecanclaims.core.signing.press import Press

FORM = ("<p>Peña ✓</p>", ["p { font-size: 9pt }"])


@pytest.fixture
def press():
    press = Press()
    press.apart = True
    yield press
    press.dismiss_helper()


def test_the_helper_prints_the_same_bytes_and_ends_when_its_pipe_closes(press):
    assert press.lay_out(*FORM) == lay_out(*FORM)
    press.helper.stdin.close()
    assert press.helper.wait(60) == 0


def test_a_form_still_prints_when_the_helper_has_died(press):
    pdf = press.lay_out(*FORM)
    press.helper.kill()
    assert press.lay_out(*FORM) == pdf
    assert press.helper is None
