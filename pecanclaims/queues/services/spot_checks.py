"""The review of at least 5% of claims with certifications (LASH 51(9))."""

import secrets
from datetime import date

from django.db import transaction
from django.utils import timezone

from appraisals.access import lock_claim
from appraisals.models import Claim
from pecanclaims.core import records
from pecanclaims.core.access import require_role
from pecanclaims.core.errors import Refused
from pecanclaims.core.formats import day
from pecanclaims.core.models import Company, Role, User
from pecanclaims.workflow.selectors.authors import require_second_person
from pecanclaims.workflow.selectors.doubts import REVIEW_DIFFERS

from ..models import SpotCheck
from ..selectors.spot_checks import review_year


@transaction.atomic
def draw_spot_checks(*, actor: User, crop_year: int) -> list[SpotCheck]:
    """Selects as many more claims as the rate needs.

    The draw follows finalizing and takes the system's randomness, so there is no seed or pattern to learn.
    """
    _lock_selection(actor)
    year = review_year(crop_year)
    if not year.to_draw:
        raise Refused(f"Enough claims are already selected for crop year {crop_year}.")
    drawn = secrets.SystemRandom().sample(year.unselected, year.to_draw)
    return [_select(claim, actor, "Drawn for the 5% review") for claim in Claim.objects.filter(pk__in=drawn)]


@transaction.atomic
def add_spot_check(*, actor: User, claim: Claim, reason: str) -> SpotCheck:
    """A further review that conditions warrant. It does not lessen the number drawn at random."""
    _lock_selection(actor)
    if not reason.strip():
        raise Refused({"reason": "Say why this claim should be reviewed."})
    if claim.pk not in review_year(claim.unit.policy.crop_year).unselected:
        raise Refused({"claim": "Only a finalized claim with a certification can be added, and only once."})
    return _select(claim, actor, "Added to the 5% review", reason)


@transaction.atomic
def record_findings(
    *,
    actor: User,
    spot_check: SpotCheck,
    version: int | None,
    reviewed_on: date,
    result: str,
    findings: str = "",
) -> SpotCheck:
    require_role(actor, Role.SUPERVISOR)
    claim = lock_claim(spot_check.claim, actor)
    require_second_person(actor, claim, "review it")
    if not spot_check.selected_on <= reviewed_on <= timezone.localdate():
        since = day(spot_check.selected_on)
        raise Refused({"reviewed_on": f"Enter a date from {since}, when the claim was selected, to today."})
    if result not in SpotCheck.Result.values:
        raise Refused({"result": "Choose what the review found."})
    if result == SpotCheck.Result.DIFFERS and not findings.strip():
        raise Refused({"findings": "Say what differs."})
    values = {"reviewer": actor, "reviewed_on": reviewed_on, "result": result, "findings": findings}
    # What is unpaid waits on a finding that differs.
    code, reason = (REVIEW_DIFFERS, findings) if result == SpotCheck.Result.DIFFERS else ("changed", "")
    action = "Recorded review findings"
    return records.update(
        spot_check, values, actor=actor, version=version, action=action, reason=reason, code=code
    )


def _lock_selection(actor: User) -> None:
    """A selection spans policies, so two are kept apart by the company's row."""
    require_role(actor, Role.SUPERVISOR)
    list(Company.objects.select_for_update().values_list("pk"))


def _select(claim: Claim, actor: User, action: str, reason: str = "") -> SpotCheck:
    spot_check = SpotCheck(claim=claim, selected_on=timezone.localdate(), chosen_because=reason)
    return records.create(spot_check, actor=actor, action=action)
