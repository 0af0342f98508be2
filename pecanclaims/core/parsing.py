"""Read values as people type them. Each function raises ValueError with a message fit for the user."""

import calendar
import re
import unicodedata
from datetime import date
from decimal import Context, Decimal

from pecanclaims.rules.vocabulary import Stage

FIRST_YEAR, LAST_YEAR = 1800, 2100
LONGEST_NUMBER = 40

_PLAIN = re.compile(r"[0-9]+\.?[0-9]*|\.[0-9]+")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([, '’])[0-9]{3}(\1[0-9]{3})*(\.[0-9]*)?")
_TIME = re.compile(r"(,? (at )?|t)\d{1,2}:\d\d(:\d\d(\.\d+)?)? ?([ap]m)? ?(z|utc|[+-]\d\d:?\d\d)?$")
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ")
_MONTHS = [name.lower() for name in calendar.month_name]
_STAGES = list(Stage)


def tidy(text: str) -> str:
    """Trim, make every run of spaces one plain space, and drop invisible characters."""
    spaced = " ".join(unicodedata.normalize("NFC", text).split())
    if spaced.isprintable():
        return spaced
    return " ".join("".join(c for c in spaced if unicodedata.category(c) not in ("Cc", "Cf", "Cs")).split())


def quote(text: str) -> str:
    """Quote what the user wrote, cut short enough for a message."""
    text = tidy(text)
    return f"“{text if len(text) <= 40 else text[:39] + '…'}”"


def parse_number(text: str, *, places: int | None = None) -> Decimal:
    """Read 1234.5 or 1,234.50. More decimal places than `places` are refused, never rounded."""
    typed = tidy(text).replace("−", "-")
    negative = typed.startswith("-")
    digits = typed[1:].lstrip() if typed.startswith(("-", "+")) else typed
    if len(digits) > LONGEST_NUMBER:
        raise ValueError(f"{quote(text)} is too long to be a number.")
    if grouped := _GROUPED.fullmatch(digits):
        digits = digits.replace(grouped[1], "")
    if not _PLAIN.fullmatch(digits):
        if re.fullmatch(r"[0-9.]*,[0-9,]+", digits):
            raise ValueError(f"The comma in {quote(text)} is unclear. Use a point for decimals: 1,234.5.")
        raise ValueError(f"{quote(text)} is not a number.")
    value = Decimal(digits)
    if value.adjusted() >= 15:
        raise ValueError(f"{quote(text)} is too large.")
    if negative and value:
        value = value.copy_negate()
    return value if places is None else _exact(value, places, text)


def _exact(value: Decimal, places: int, text: str) -> Decimal:
    fitted = value.quantize(Decimal(1).scaleb(-places))
    if fitted == value:
        return fitted
    if places == 0:
        raise ValueError(f"{quote(text)} is not a whole number.")
    raise ValueError(f"{quote(text)} has too many decimal places: use at most {places}.")


def parse_count(text: str) -> int:
    return int(parse_number(text, places=0))


def parse_money(text: str, *, places: int = 2) -> Decimal:
    """Read $1,234.50; an amount in parentheses is negative, as accountants write it."""
    bare = re.sub(r"^([-+−(]?) ?(?:US ?\$|USD|\$) ?| ?(?:\$|USD)$", r"\1", tidy(text), flags=re.IGNORECASE)
    if bare.startswith("(") and bare.endswith(")"):
        bare = "-" + bare[1:-1]
    return parse_number(bare or text, places=places)


def parse_percent(
    text: str, *, places: int = 3, lowest: Decimal = Decimal(0), highest: Decimal = Decimal(1)
) -> Decimal:
    """Read 75, 75% or .75 as a fraction. The range only tells which readings of a bare number can be."""
    typed = tidy(text)
    bare = re.sub(r" ?(%|percent|pct)$", "", typed, flags=re.IGNORECASE)
    number = parse_number(bare or text)
    hundredths = number.scaleb(-2, Context(prec=LONGEST_NUMBER))
    if bare != typed:
        value = hundredths
    elif number < 1 or (number == 1 and "." in bare):
        value = number
    elif not lowest <= number <= highest:
        value = hundredths
    elif lowest <= hundredths <= highest:
        raise ValueError(f"Does {bare} mean {bare}% or {number.scaleb(2):f}%? Write it with the % sign.")
    else:
        value = number
    try:
        return _exact(value, places, text)
    except ValueError:
        step = Decimal(100).scaleb(-places).normalize()
        raise ValueError(f"{quote(text)} is too fine: give it to the nearest {step:f}%.") from None


def parse_year(text: str) -> int:
    try:
        year = parse_count(text)
    except ValueError:
        year = 0
    if not FIRST_YEAR <= year <= LAST_YEAR:
        raise ValueError(f"{quote(text)} is not a year. Write all four digits, such as 2027.")
    return year


def parse_date(text: str) -> date:
    """Read 9/26/26, 2026-09-26, 20260926, Sep 26, 2026 or 26-Sep-26. A time of day is left aside."""
    parts = date_parts(text)
    unreadable = ValueError(f"{quote(text)} is not a date. Write it like 9/26/2026.")
    if len(parts) != 3:
        raise unreadable
    if len(parts[0]) == 4 and parts[0].isdigit():
        year, month, day = parts
    elif parts[1].isalpha():
        day, month, year = parts
    else:
        month, day, year = parts
    if month.isalpha() and len(month) >= 3:
        month = next((str(n) for n, name in enumerate(_MONTHS) if name.startswith(month)), month)
    if not re.fullmatch(r"(\d\d|\d{4}) \d\d? \d\d?", f"{year} {month} {day}"):
        raise unreadable
    century = 0 if len(year) == 4 else 2000 if int(year) < 69 else 1900
    try:
        value = date(century + int(year), int(month), int(day))
    except ValueError:
        raise ValueError(f"{quote(text)} is not a day of the calendar. Write month, day, year.") from None
    if not FIRST_YEAR <= value.year <= LAST_YEAR:
        raise ValueError(f"Check the year in {quote(text)}.")
    return value


def date_parts(text: str) -> list[str]:
    """The numbers and month name of a date, in the order written."""
    bare = _WEEKDAY.sub("", _TIME.sub("", tidy(text).lower()))
    if compact := re.fullmatch(r"((?:19|20)[0-9]{2})([01][0-9])([0-9]{2})", bare):
        return list(compact.groups())
    if not re.fullmatch(r"[a-z0-9 ,./–-]+", bare):
        return []
    return re.findall(r"[a-z]+|[0-9]+", re.sub(r"(?<=\d)(st|nd|rd|th)\b( of\b)?", "", bare))


def parse_stage(text: str) -> Stage:
    """Read iii, 3, "stage III" or a rate class: D01 to D05 and D06 to D10 both run from I to V."""
    bare = re.sub(r"^STAGE[ :-]*", "", unicodedata.normalize("NFKC", tidy(text)).upper())
    if bare in _STAGES:
        return Stage(bare)
    if match := re.fullmatch(r"0*([1-5])(?:\.0+)?|D ?0?([1-9]|10)", bare):
        return _STAGES[(int(match[1] or match[2]) - 1) % len(_STAGES)]
    raise ValueError(f"{quote(text)} is not a stage. Write I to V, 1 to 5, or a rate class such as D03.")


def parse_code(text: str, *, digits: int) -> str:
    """Read a numeric code, putting back the leading zeros that a spreadsheet drops."""
    match = re.fullmatch(r"([0-9]+)(?:\.0{1,2})?", tidy(text))
    if not match or len(match[1].lstrip("0")) > digits:
        raise ValueError(f"{quote(text)} is not a code of {digits} digits.")
    return match[1].lstrip("0").zfill(digits)


def parse_identifier(text: str) -> str:
    """Undo what a spreadsheet does to a number that names something: 200002.0 and 200,002 are 200002."""
    match = re.fullmatch(r"([0-9]+|[1-9][0-9]{0,2}(?:,[0-9]{3})+)(?:\.0+|,0{1,2})?", text)
    return match[1].replace(",", "") if match else text


def parse_yes_no(text: str) -> bool:
    word = tidy(text).lower()
    if word in ("yes", "y", "true", "t", "1", "1.0", "x", "✓"):
        return True
    if word in ("no", "n", "false", "f", "0", "0.0"):
        return False
    raise ValueError(f"{quote(text)} is neither yes nor no.")
