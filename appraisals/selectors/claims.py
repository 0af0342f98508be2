"""What a notice says, and where its claim stands among the unit's losses."""

import datetime
from collections.abc import Iterable, Mapping
from decimal import Decimal

from django.db.models import Q, QuerySet

from pecanclaims.core.models import User
from pecanclaims.core.search import matching
from pecanclaims.rules.deadlines import notice_deadline
from pecanclaims.rules.editions import LIMB_ADJUSTMENT
from pecanclaims.rules.insurability import insured_share
from pecanclaims.rules.vocabulary import Cause
from policies.access import policies_for
from policies.models import Policy, Unit
from policies.selectors.actuarial import Tables

from ..access import whole_claims
from ..models import Claim, ClaimCause, Status
from ..models.claim import CLOSED, UNDER_WAY, UNPAID
from .finalized import finalized_case


def insured_causes(claim: Claim) -> list[ClaimCause]:
    return [row for row in claim.causes.all() if row.is_insured]


def claim_causes(claim: Claim) -> tuple[Cause, ...]:
    return tuple(Cause(row.cause) for row in insured_causes(claim))


def is_late_notice(claim: Claim) -> bool:
    return not claim.company_inspection and notice_deadline(claim.discovered_on).missed(claim.notice_on)


def lesser_share(claim: Claim, reported: Decimal) -> Decimal:
    return reported if claim.share_at_loss is None else insured_share(reported, claim.share_at_loss)


def limb_adjustment(claim: Claim) -> Decimal:
    """Item 18, in one query: the tally needs it at every tree, and none of the unit's prices."""
    if case := finalized_case(claim):
        return Decimal(case.get("limb_adjustment", LIMB_ADJUSTMENT))
    published: Decimal | None = Tables(claim.unit.policy).provision("limb_adjustment")
    return LIMB_ADJUSTMENT if published is None else published


def find_units(user: User, query: str) -> QuerySet[Unit]:
    """Units that the user may file a notice on, newest crop year first."""
    units = Unit.objects.filter(policy__in=policies_for(user).filter(voided_on=None)).select_related(
        "policy__insured"
    )
    units = matching(units, query, ["policy__insured__name", "policy__county", "policy__number", "number"])
    return units.order_by("-policy__crop_year", "policy__insured__name", "policy__number", "number")


def find_any_policy(query: str) -> QuerySet[Policy]:
    """For a notice by telephone, whoever works on the policy. Newest crop year first."""
    policies = Policy.objects.filter(pk__in=Unit.objects.values("policy_id"), voided_on=None).select_related(
        "insured"
    )
    return matching(policies, query, ["insured__name", "number", "county"]).order_by("-crop_year", "pk")


def claims_of_loss(claim: Claim) -> list[Claim]:
    """The policy's claims for the same date of damage, by unit, less those that another has replaced."""
    claims = whole_claims().filter(unit__policy=claim.unit.policy_id, damaged_on=claim.damaged_on)
    replaced = Q(status__in=[Status.SUPERSEDED, Status.IN_ERROR]) | Q(
        status__in=CLOSED, corrects__isnull=False
    )
    return sorted(claims.exclude(replaced), key=lambda each: (each.unit.number, each.pk))


def units_of_loss(claim: Claim) -> set[str]:
    """The numbers of the units with a claim on this loss that has not been withdrawn."""
    return {each.unit.number for each in claims_of_loss(claim) if each.status != Status.WITHDRAWN}


def same_day_claims(unit: Unit, damaged_on: datetime.date) -> QuerySet[Claim]:
    """Claims that a new notice for this day would probably repeat."""
    repeated = Q(status__in=[*UNDER_WAY, Status.FINALIZED]) | Q(status__in=UNPAID, corrects=None)
    return unit.claims.filter(repeated, damaged_on=damaged_on)


def open_correction(claim: Claim) -> Claim | None:
    return claim.corrections.filter(status__in=UNDER_WAY).first()


def corrected_claims(claim: Claim) -> list[Claim]:
    """The claim that this one corrects, the one that it corrected, and so on back to the original."""
    return [claim.corrects, *corrected_claims(claim.corrects)] if claim.corrects else []


class Losses:
    """The claims on this claim's unit, in order of loss: by date, then as first filed."""

    def __init__(self, claim: Claim, of_unit: Iterable[Claim] = ()) -> None:
        others = (each for each in of_unit or claim.unit.claims.all() if each.pk != claim.pk)
        self._claims: Mapping[int, Claim] = {each.pk: each for each in (claim, *others)}

    def original(self, claim: Claim) -> Claim:
        while claim.corrects_id:
            claim = self._claims[claim.corrects_id]
        return claim

    def of_loss(self, claim: Claim) -> list[Claim]:
        """The original and all its corrections, oldest first."""
        return [
            each for _, each in sorted(self._claims.items()) if self.original(each) == self.original(claim)
        ]

    def in_force(self, claim: Claim) -> Claim:
        """The claim that speaks for this one's loss: the last to be finalized, or else the original."""
        original, *corrections = self.of_loss(claim)
        return next((each for each in reversed(corrections) if each.is_frozen), original)

    def before(self, claim: Claim) -> list[Claim]:
        return [other for other in self._others(claim) if self._place(other) < self._place(claim)]

    def after(self, claim: Claim) -> list[Claim]:
        return [other for other in self._others(claim) if self._place(other) > self._place(claim)]

    def all_before(self, claim: Claim) -> list[Claim]:
        """Every claim and correction for an earlier loss, whatever became of it."""
        others = (c for c in self._claims.values() if self.original(c) != self.original(claim))
        return sorted((c for c in others if self._place(c) < self._place(claim)), key=self._place)

    def _place(self, claim: Claim) -> tuple[datetime.date, int]:
        return claim.damaged_on, self.original(claim).pk

    def _others(self, claim: Claim) -> list[Claim]:
        """One claim for each loss whose damage carries forward, or may yet: the newest that counts."""
        newest = {self.original(c): c for _, c in sorted(self._claims.items()) if self._counts(c)}
        newest.pop(self.original(claim), None)
        return sorted(newest.values(), key=self._place)

    def _counts(self, claim: Claim) -> bool:
        """A correction takes its original's place once it is finalized, or closed unsigned (R17)."""
        if not claim.corrects_id:
            return claim.status in (*UNDER_WAY, Status.FINALIZED, Status.UNSIGNED)
        if claim.status == Status.UNSIGNED:
            return self._claims[claim.corrects_id].status == Status.FINALIZED
        return claim.status == Status.FINALIZED


def earlier_claims(claim: Claim) -> list[Claim]:
    return Losses(claim).before(claim)


def later_claims(claim: Claim) -> list[Claim]:
    return Losses(claim).after(claim)
