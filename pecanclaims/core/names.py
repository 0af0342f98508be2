"""Names of people, companies and trusts: their length, and when two spellings are the same."""

import re
import unicodedata
from functools import lru_cache

# A trust's name often lists its trustees and its date.
NAME_LENGTH = 300
# Letters that Unicode does not split from their accents, and apostrophes that it calls letters.
PLAIN = str.maketrans(
    dict(zip("øđðłħŧı", "oddlhti", strict=True))
    | {"æ": "ae", "œ": "oe", "þ": "th"}
    | dict.fromkeys("\u02b9\u02bb\u02bc\u02bd\u02be\u02bf", "")
)


@lru_cache(maxsize=50_000)
def fold(text: str) -> str:
    """Only the letters and digits, without case or accents: “O’Neal-Peña” gives “onealpena”."""
    plain = unicodedata.normalize("NFKD", unicodedata.normalize("NFKD", text).casefold()).translate(PLAIN)
    kept = (c for c in plain if unicodedata.category(c)[0] in "LNM" and not unicodedata.combining(c))
    return unicodedata.normalize("NFC", "".join(kept))


@lru_cache(maxsize=50_000)
def name_keys(name: str) -> frozenset[str]:
    """Two spellings of a name share a key, also with the words in another order or “&” for “and”."""
    words = [word for word in map(fold, re.split(r"[\s,&]+", name)) if word not in ("", "and", "the")]
    return frozenset(["".join(words), " ".join(sorted(words))] if words else [name])


def same_name(one: str, other: str) -> bool:
    return bool(name_keys(one) & name_keys(other))
