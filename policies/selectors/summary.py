"""A policy's protection and premium, unit by unit (CP 1 and 7)."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from decimal import Decimal

from pecanclaims.core.errors import Blocker
from pecanclaims.rules.case import Case
from pecanclaims.rules.cover import Cover, base_cover, ctv_cover
from pecanclaims.rules.errors import MissingInput, MissingInputs
from pecanclaims.rules.figures import Figure
from pecanclaims.rules.premium import premium
from pecanclaims.rules.terms import total

from ..links import where_to_enter
from ..models import Policy, StageBlock, Unit
from .terms import PolicyTerms, UnitTerms


@dataclass
class Covered:
    """One unit under the base policy, or under CTV. What cannot be worked yet is None."""

    unit: Unit
    ctv: bool
    rows: dict[str, StageBlock]
    rates: dict[str, Decimal | None]
    cover: Cover | None = None
    premium: Figure | None = None


@dataclass
class Summary:
    parts: list[Covered] = field(default_factory=list)
    missing: list[Blocker] = field(default_factory=list)
    made_up: bool = False

    def protection(self, *, ctv: bool) -> int | None:
        return _sum([p.cover.protection if p.cover else None for p in self.parts if p.ctv == ctv])

    @property
    def premium(self) -> int | None:
        return _sum([part.premium for part in self.parts])


def _sum(figures: list[Figure | None]) -> int | None:
    """None unless every part is known."""
    known = [figure for figure in figures if figure is not None]
    return int(total(known).exact) if known and len(known) == len(figures) else None


def summary_of(policy: Policy, back: str = "") -> Summary:
    shared, summary = PolicyTerms(policy), Summary()
    base_rate = "olo_premium_rate" if policy.olo else "premium_rate"
    for unit in policy.units.prefetch_related("stage_blocks"):
        terms = shared.of(unit)
        if terms.blocks:
            _add(summary, shared, unit, terms, base_cover, base_rate, back)
        if terms.case.ctv_blocks:
            _add(summary, shared, unit, terms, ctv_cover, "ctv_premium_rate", back)
    summary.missing = list(dict.fromkeys(summary.missing))
    summary.made_up = shared.tables.made_up
    return summary


def _add(
    summary: Summary,
    shared: PolicyTerms,
    unit: Unit,
    terms: UnitTerms,
    work: Callable[[Case], Cover],
    rate_name: str,
    back: str,
) -> None:
    rows = {row.field_id: row for row in terms.stage_blocks}
    rates = {field_id: shared.tables.price(row, rate_name) for field_id, row in rows.items()}
    part = Covered(unit, work is ctv_cover, rows, rates)
    summary.parts.append(part)
    try:
        part.cover = work(terms.case)
        part.premium = premium(part.cover, rates, shared.policy.premium_adjustment)
    except MissingInputs as error:
        for missing in error.missing if part.cover else _missing_in_each(terms.case, work):
            row = rows[missing.block]
            words = (
                "premium rate with OLO"
                if missing.name == "premium_rate" and terms.case.olo
                else missing.words
            )
            summary.missing.append(missing_value(row, missing.name, words, back))


def _missing_in_each(case: Case, work: Callable[[Case], Cover]) -> Iterator[MissingInput]:
    """A cover stops at the first missing value, so each stage-block is tried alone."""
    for block in case.blocks:
        try:
            work(replace(case, blocks=(block,)))
        except MissingInputs as error:
            yield from error.missing


def missing_value(row: StageBlock, name: str, words: str, back: str) -> Blocker:
    of = "" if name == "coverage" else f", practice {row.practice_code}, stage {row.stage}"
    reason = f"The {words} for type {row.type_code}{of} is missing."
    return Blocker(f"missing_{name}", reason, url=where_to_enter(row, name, back))
