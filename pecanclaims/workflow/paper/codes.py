"""The key to a Production Worksheet's codes, which LASH Exhibit 4, item 24 has the adjuster explain."""

import json
import re
from collections import defaultdict

from pecanclaims.core.signing.paper import Content
from pecanclaims.rules.editions import Edition, edition_for
from pecanclaims.rules.vocabulary import KIND_NAMES, PriceBasis

# In the form's own headings.
ALWAYS = {"SDT": "stand of damaged trees", "URF": "underreport factor", "OLO": "Occurrence Loss Option"}
KINDS = {
    "DDM": "dead or missing",
    "DDY": "dying",
    "DO": "otherwise destroyed",
    "FDDH": "fully damaged, to dehorn",
    "FDR": "fully damaged, to reset",
    "PDP": "partially damaged, to prune",
}
NAMES = {
    "CV": "CTV elected",
    "OL": "OLO elected",
    "CTV": "Comprehensive Tree Value",
    "CTVE": "CTV Endorsement",
    "CAT": "catastrophic coverage",
    "PAW": "Pre-Acceptance Worksheet",
    "PCT": "pecan tree",
    "FCIC": "Federal Crop Insurance Corporation",
    "CP": "your Crop Provisions",
    "LASH": "loss handbook FCIC-20300L",
}


def key_to_codes(content: Content) -> dict[str, str]:
    """The codes that this sheet uses; for a blank one, all that may be written in its columns."""
    edition = edition_for(int(content["crop_year"]))
    columns = _rate_classes(edition) | _restoration_methods(edition) | KINDS
    shown = json.dumps([content.get(part) for part in ("unit", "section_one", "drafted_narrative")])
    used = set(re.findall(r"\b[A-Z][A-Z0-9]+\b", shown))
    if not (content.get("section_one") or content.get("drafted_narrative")):
        used |= set(columns)
    if content["ctv"] or "CV" in used:
        used.add("CTV")
    return ALWAYS | {code: words for code, words in (columns | NAMES).items() if code in used}


def _rate_classes(edition: Edition) -> dict[str, str]:
    return {
        edition.rate_class(stage, basis): f"stage {stage}" + (" at the RM2 price" * (basis == PriceBasis.RM2))
        for basis in edition.price_bases or [PriceBasis.RM1]
        for stage in edition.stages
    }


def _restoration_methods(edition: Edition) -> dict[str, str]:
    """RM1 and RM2 have meant different things in different editions."""
    methods = defaultdict(list)
    for basis, work in zip(edition.price_bases, ("remove", "replace"), strict=False):
        methods[str(basis)].append(work)
    for kind, code in edition.restoration_codes.items():
        methods[code].append(KIND_NAMES[kind])
    return {code: " or ".join(methods[code]) for code in sorted(methods)}
