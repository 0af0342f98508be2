import pytest

from policies.forms.policy import PolicyForm


def entered(county, county_code):
    values = {"number": "1", "crop_year": "2026", "state": "GA", "county": county, "county_code": county_code}
    return PolicyForm(data=values)


@pytest.mark.parametrize(
    ("typed", "stored"),
    [
        (("Lee County", ""), ("Lee County", "177")),
        (("", "95"), ("Dougherty", "095")),
        (("Newly Formed", "999"), ("Newly Formed", "999")),
    ],
)
def test_a_countys_name_or_code_gives_the_other(typed, stored):
    form = entered(*typed)
    assert form.is_valid()
    assert (form.cleaned_data["county"], form.cleaned_data["county_code"]) == stored


@pytest.mark.parametrize(
    ("typed", "field"), [(("Doherty", ""), "county_code"), (("", "999"), "county"), (("", ""), "county")]
)
def test_a_county_that_is_not_known_needs_both(typed, field):
    assert list(entered(*typed).errors) == [field]
