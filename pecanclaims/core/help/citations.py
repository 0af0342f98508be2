"""Finds citations such as "CP 13(j)(2); R6" in a text, and says what they mean."""

import re
import tomllib
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from pecanclaims.rules.rulings import RULINGS

PUBLICATIONS = {
    "LASH": "Pecan Tree Loss Adjustment Standards Handbook, FCIC-20300L",
    "CP": "Pecan Tree Crop Provisions, 23-PCT",
    "CTVE": "Comprehensive Tree Value Endorsement",
    "CISH": "Pecan Tree Crop Insurance Standards Handbook, FCIC-20300U",
    "Basic Provisions": "Common Crop Insurance Policy, Basic Provisions",
}
_PARAGRAPH = r"\d\d?[A-D]?(?:\(\w{1,4}\))*"
_PLACE = rf"Exhibits? \d\d?|{_PARAGRAPH}"
# A further paragraph, as in "CP 13(e) and (i)" or "LASH 32 and 34", but not the "12" of "CP 7, 12 trees".
_MORE = rf"(?:, | and | to )((?:\(\w{{1,4}}\))+|{_PARAGRAPH}(?=[).,;]|$))"
# Only where a source stands, since a block may be named R1.
_RULING = rf"(?:^|(?<=; )|(?<=ruling ))(?:{'|'.join(RULINGS)})(?=[).;]|$)"
CITATION = re.compile(rf"\b({'|'.join(PUBLICATIONS)}) ({_PLACE})(?:{_MORE})*|{_RULING}")


@dataclass(frozen=True)
class Explanation:
    name: str
    publication: str
    text: str


@cache
def _texts() -> dict[str, dict[str, str]]:
    return tomllib.loads(Path(__file__).with_name("explanations.toml").read_text(encoding="utf-8"))


def explain(text: str) -> list[Explanation]:
    found = []
    for citation in CITATION.finditer(text):
        if citation[0] in RULINGS:
            source = "This app’s reading, where the publications give no single answer"
            found.append(Explanation(f"Ruling {citation[0]}", source, RULINGS[citation[0]]))
            continue
        short, place = citation[1], citation[2].replace("Exhibits", "Exhibit")
        found += _nearest(short, place)
        for more in re.findall(_MORE, citation[0]):
            place = place.rpartition("(")[0] + more if more.startswith("(") else more
            found += _nearest(short, place)
    return list(dict.fromkeys(found))


def _nearest(short: str, place: str) -> list[Explanation]:
    """That of the paragraph, or else of the one that it is part of."""
    texts = _texts().get(short, {})
    while place not in texts:
        place, shortened = re.subn(r"\(\w+\)$|(?<=\d)[A-D]$", "", place)
        if not shortened:
            return []
    return [Explanation(f"{short} {place}", PUBLICATIONS[short], texts[place])]
