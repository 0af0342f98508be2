import pytest

from pecanclaims.core.fonts import why_unprintable
from pecanclaims.core.names import name_keys
from policies.models import Insured

SCRIPTS = [
    "陳美玲",
    "김민준",
    "山田 さくら",
    "Nguyễn Thị Hồng",
    "Пётр",
    "محمد علي",
    "प्रिया शर्मा",
    "สมชาย",
    "ᏣᎳᎩ",
    "ኃይሌ",
]


@pytest.mark.parametrize(
    ("one", "other", "same"),
    [
        ("Lucía Peña", "LUCIA  PENA", True),
        ("O’Neal Farms, L.L.C.", "ONeal Farms LLC", True),
        ("Smith, John", "John Smith", True),
        ("Smith-Jones & Sons", "Smith Jones and Sons", True),
        ("Søren Weiß", "Soren Weiss", True),
        ("John Smith", "John Smith Jr.", False),
        ("陳美玲", "陳美華", False),
        ("राम", "रमा", False),
        ("?", "!", False),
    ],
)
def test_two_spellings_of_one_name(one, other, same):
    assert bool(name_keys(one) & name_keys(other)) is same


@pytest.mark.parametrize("name", SCRIPTS)
def test_the_installed_fonts_print_many_scripts(name):
    assert not why_unprintable(name)


def test_a_character_that_no_font_has_is_named():
    assert "no font on the server has (U+F0041)" in why_unprintable("Ann \U000f0041")


@pytest.mark.postgres
@pytest.mark.parametrize("path", ["/policies/", "/claims/", "/notices/new/"])
def test_every_search_box_ignores_case_accents_and_punctuation(client, claim, supervisor, path):
    Insured.objects.update(name="Lucía O’Neal-Peña")
    client.force_login(supervisor)

    def finds(words):
        return "Lucía O’Neal-Peña" in client.get(path, {"q": words, "show": "all"}).text

    assert all(
        map(finds, ["Pena", "PEÑA", "pen\u0303a lucia", "o'neal", "ONeal", "neal–pena", "Peña, Lucía"])
    )
    assert not any(map(finds, ["Penna", "%", "lucia smith"]))
