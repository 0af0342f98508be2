"""How far a crop year's 5% review has come."""

from dataclasses import dataclass
from decimal import Decimal

from appraisals.models import Claim, Status
from pecanclaims.rules.review import percent_reviewed, reviews_required
from pecanclaims.workflow.models import Finalization

from ..models import SpotCheck


@dataclass(frozen=True)
class ReviewYear:
    """A loss counts once, however often its claim was corrected."""

    crop_year: int
    certified: int
    checks: list[SpotCheck]
    # Ids of the claims that can still be selected.
    unselected: list[int]

    @property
    def required(self) -> int:
        return reviews_required(self.certified)

    @property
    def reviewed(self) -> int:
        return sum(bool(check.result) for check in self.checks)

    @property
    def differing(self) -> int:
        return sum(check.result == SpotCheck.Result.DIFFERS for check in self.checks)

    @property
    def to_draw(self) -> int:
        drawn = sum(not check.chosen_because for check in self.checks)
        return min(max(self.required - drawn, 0), len(self.unselected))

    @property
    def to_review(self) -> int:
        return max(self.required - self.reviewed, 0)

    @property
    def is_met(self) -> bool:
        return not self.to_review

    @property
    def percent(self) -> Decimal:
        return percent_reviewed(self.reviewed, self.certified)


def review_year(crop_year: int) -> ReviewYear:
    frozen = Claim.objects.filter(unit__policy__crop_year=crop_year, finalization__isnull=False)
    rows = list(frozen.order_by("pk").values_list("pk", "corrects_id", "status", "finalization__certified"))
    original: dict[int, int] = {}
    for pk, corrects, _, _ in rows:
        original[pk] = original.get(corrects, pk) if corrects else pk
    checks = list(
        SpotCheck.objects.filter(claim__unit__policy__crop_year=crop_year).select_related(
            "claim__unit__policy__insured", "claim__adjuster", "reviewer"
        )
    )
    certified = {original[pk] for pk, _, _, had_certification in rows if had_certification}
    certified -= {original[pk] for pk, _, status, _ in rows if status == Status.IN_ERROR}
    open_to_draw = certified - {original[check.claim_id] for check in checks}
    unselected = [
        pk for pk, _, status, _ in rows if status == Status.FINALIZED and original[pk] in open_to_draw
    ]
    return ReviewYear(crop_year, len(certified), checks, unselected)


def review_years() -> list[int]:
    years = Finalization.objects.filter(certified=True).values_list(
        "claim__unit__policy__crop_year", flat=True
    )
    return sorted(years.distinct(), reverse=True)
