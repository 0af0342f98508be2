import datetime
from decimal import Decimal

from hypothesis import strategies as st

from pecanclaims.core.parsing import FIRST_YEAR, LAST_YEAR

PIECES = [
    *"0123456789.,,..  -+−$%()/:'’°′″eEtTzNWDIV\u00a0\u200b\x00²½٣５",
    *["00", "000", "12", "31", "60", "2026", "9" * 14, "1" * 30, "e99", "E+05", "NaN", "inf", "_"],
    *["USD", "percent", "Sep", "feb", "Mon", "th", " of ", " pm", "stage "],
]
# Text at random is nearly always refused at once, so most of this is made of what the parsers look for.
typing = st.lists(st.sampled_from(PIECES), max_size=9).map("".join) | st.text(max_size=12)
dates = st.dates(datetime.date(FIRST_YEAR, 1, 1), datetime.date(LAST_YEAR, 12, 31))


def decimals(least, most, places):
    scale = 10**places
    digits = st.integers(int(Decimal(least) * scale), int(Decimal(most) * scale))
    return digits.map(lambda number: Decimal(number).scaleb(-places))


@st.composite
def mistyped(draw, texts):
    """One of the texts with a piece put in, taken out or changed."""
    text = draw(texts)
    at = draw(st.integers(0, len(text)))
    return text[:at] + draw(st.sampled_from(["", *PIECES])) + text[at + draw(st.integers(0, 2)) :]
