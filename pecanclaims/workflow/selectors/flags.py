"""What a supervisor should look at twice. A flag stops nothing."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from appraisals.selectors import is_late_notice, later_claims
from pecanclaims.core.formats import day, dollars
from pecanclaims.core.models import Company

from .amounts import Amounts
from .settling import ClaimFigures


@dataclass(frozen=True)
class Flag:
    name: str
    detail: str
    # The figure whose working shows it.
    key: str = ""


def approvals_needed(figures: ClaimFigures) -> int:
    threshold = Company.current().large_claim
    is_large = threshold is not None and figures.result and Amounts.of(figures.result).total > threshold
    return 2 if is_large else 1


def flags(figures: ClaimFigures) -> list[Flag]:
    return [*_records(figures), *_figures(figures)]


def _records(figures: ClaimFigures) -> Iterator[Flag]:
    claim, certification = figures.claim, figures.certification
    if approvals_needed(figures) > 1:
        threshold = dollars(Company.current().large_claim)
        yield Flag("Large claim", f"It is above {threshold}, so two supervisors must approve it.")
    for part in (part for line in figures.lines for part in line.stands if part.is_short):
        accepted = f" Accepted: {part.stand.accepted_reason}" if part.is_accepted else ""
        yield Flag("Short sample", f"{part.stand} has {part.progress}.{accepted}")
    if is_late_notice(claim):
        dates = f"Discovered {day(claim.discovered_on)}, reported {day(claim.notice_on)}."
        yield Flag("Late notice", f"{dates} {claim.late_notice_reason}")
    for flag in certification.flags:
        yield Flag("Emergency bulletin" if "emergency bulletin" in flag else "Certification", flag)
    for warning in figures.result["warnings"] if figures.result else []:
        yield Flag("Check the counts", warning)
    if not claim.is_frozen:
        for later in later_claims(claim):
            if later.is_frozen:
                yield Flag(
                    "Later loss", f"Claim {later.number} is already finalized and may need correcting."
                )


def _figures(figures: ClaimFigures) -> Iterator[Flag]:
    for key, figure in figures.working.items():
        if key in ("urf", "ctv.urf") and Decimal(figure["value"]) < 1:
            yield Flag("URF below 1.000", f"{figure['label']} is {figure['text']}.", key)
        elif key.startswith("factor.") and Decimal(figure["value"]) < 1:
            yield Flag("Factor below 1.000", f"{figure['label']}, is {figure['text']}.", key)
        elif "R3" in figure["rulings"]:
            yield Flag("80% rule", figure["note"], key)
        elif "R10" in figure["rulings"]:
            yield Flag("Cut to 100%", figure["note"], key)
