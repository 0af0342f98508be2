"""What a notice says, and where its claim stands among the unit's losses."""

import datetime
from collections.abc import Mapping
from decimal import Decimal

from django.db.models import Q, QuerySet

from pecanclaims.core.models import User
from pecanclaims.core.prepared import children, first, prepared
from pecanclaims.rules.deadlines import notice_deadline
from pecanclaims.rules.editions import LIMB_ADJUSTMENT
from pecanclaims.rules.insurability import insured_share
from pecanclaims.rules.vocabulary import Cause
from policies.access import policies_for
from policies.models import Unit
from policies.selectors.actuarial import Tables

from ..models import Claim, Status
from ..models.claim import CLOSED, UNDER_WAY


def claim_causes(claim: Claim) -> tuple[Cause, ...]:
    return tuple(Cause(row.cause) for row in children(claim.causes))


def is_late_notice(claim: Claim) -> bool:
    return not claim.company_inspection and notice_deadline(claim.discovered_on).missed(claim.notice_on)


def lesser_share(claim: Claim, reported: Decimal) -> Decimal:
    return reported if claim.share_at_loss is None else insured_share(reported, claim.share_at_loss)


def limb_adjustment(claim: Claim) -> Decimal:
    """Item 18, in one query: the tally needs it at every tree, and none of the unit's prices."""
    published: Decimal | None = Tables(claim.unit.policy).provision("limb_adjustment")
    return LIMB_ADJUSTMENT if published is None else published


def find_units(user: User, query: str) -> QuerySet[Unit]:
    """Units that the user may file a notice on, newest crop year first."""
    units = Unit.objects.filter(policy__in=policies_for(user)).select_related("policy__insured")
    for word in query.split():
        named = Q(policy__insured__name__icontains=word) | Q(policy__county__icontains=word)
        units = units.filter(named | Q(policy__number__icontains=word) | Q(number__icontains=word))
    return units.order_by("-policy__crop_year", "policy__insured__name", "policy__number", "number")


def same_day_claims(unit: Unit, damaged_on: datetime.date) -> QuerySet[Claim]:
    """Live claims that a new notice for this day would probably repeat."""
    return unit.claims.filter(damaged_on=damaged_on).exclude(status__in=[*CLOSED, Status.SUPERSEDED])


def open_correction(claim: Claim) -> Claim | None:
    return first([each for each in children(claim.corrections) if each.status in UNDER_WAY])


def corrected_claims(claim: Claim) -> list[Claim]:
    """The claim that this one corrects, the one that it corrected, and so on back to the original."""
    return [claim.corrects, *corrected_claims(claim.corrects)] if claim.corrects else []


@prepared
def _other_claims(unit_id: int, claim_id: int) -> QuerySet[Claim]:
    return Claim.objects.filter(unit=unit_id).exclude(pk=claim_id)


class Losses:
    """The claims on this claim's unit, in order of loss: by date, then as first filed."""

    def __init__(self, claim: Claim) -> None:
        others = _other_claims(claim.unit_id, claim.pk)
        for other in others:
            other.unit = claim.unit
        self._claims: Mapping[int, Claim] = {each.pk: each for each in (claim, *others)}

    def original(self, claim: Claim) -> Claim:
        while claim.corrects_id:
            claim = self._claims[claim.corrects_id]
        return claim

    def before(self, claim: Claim) -> list[Claim]:
        return [other for other in self._others(claim) if self._place(other) < self._place(claim)]

    def after(self, claim: Claim) -> list[Claim]:
        return [other for other in self._others(claim) if self._place(other) > self._place(claim)]

    def _place(self, claim: Claim) -> tuple[datetime.date, int]:
        return claim.damaged_on, self.original(claim).pk

    def _others(self, claim: Claim) -> list[Claim]:
        """A correction takes its original's place only once it is finalized."""
        live = (
            other
            for other in self._claims.values()
            if other.status == Status.FINALIZED or (other.status in UNDER_WAY and not other.corrects_id)
        )
        return sorted((c for c in live if self.original(c) != self.original(claim)), key=self._place)


def earlier_claims(claim: Claim) -> list[Claim]:
    return Losses(claim).before(claim)


def later_claims(claim: Claim) -> list[Claim]:
    return Losses(claim).after(claim)
