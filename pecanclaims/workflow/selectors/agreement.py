"""Whether a finalized claim still agrees with today's records, in its amounts and in its payee.

Nothing is stored. It is worked out at each reading, so no write has to know of it, and a disagreement ends
when its cause is put back.
"""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from functools import lru_cache
from typing import Any

from django.db.models import Prefetch

from appraisals.models import Claim, Status
from appraisals.selectors import shared_trees
from appraisals.selectors.claims import Losses
from appraisals.selectors.endings import carries_damage
from appraisals.selectors.finalized import finalized_case
from appraisals.selectors.shared import trees_counted_again
from certifications.selectors import certification_state
from pecanclaims.core.formats import dollars, number
from pecanclaims.core.models import Freeze
from pecanclaims.core.names import same_name
from pecanclaims.rules.amounts import Amounts, damage_carried
from pecanclaims.rules.case import Case, Paid
from pecanclaims.rules.casefile import as_json, case_to_json, read_case
from pecanclaims.rules.errors import INPUT_NAMES, CaseError, ImpossibleCase
from pecanclaims.rules.results import loss_to_json
from pecanclaims.rules.rulings import Rulings
from pecanclaims.rules.settlement import settle
from policies.models import Unit
from policies.selectors.actuarial import Tables
from policies.selectors.terms import PolicyTerms

from ..models import Judgment
from .cases import build_case, finalized_among, loss_sources, paper_loss, terms_of

Json = dict[str, Any]
AMOUNT, PAYEE = "amount_differs", "payee_differs"
ASSUMED = "That is if its stands share every tree they can with the earlier ones, which nobody has counted."
BLOCK_TERMS = INPUT_NAMES | {
    "stage": "stage",
    "reported": "number of trees reported",
    "actual": "number of trees",
    "share": "share",
    "price_percent": "price percentage",
}
MOST_CHANGES_NAMED = 4


@dataclass(frozen=True)
class Disagreement:
    """It is a doubt: a supervisor corrects the claim, or answers why it stands while `about` is the same."""

    claim: Claim
    code: str
    name: str
    detail: str
    about: object
    # What the claim would come to today. None if that cannot be worked out.
    amounts: Amounts | None
    is_sure: bool = True

    @property
    def key(self) -> str:
        return Judgment.key_of(self.code, self.about)


class Payees:
    """Whom each claim pays as the insured. `claims` must hold any that they correct."""

    def __init__(self, claims: Iterable[Claim]) -> None:
        self._claims = {claim.pk: claim for claim in claims}
        frozen = Freeze.objects.filter(form="appraisal", record_id__in=self._claims)
        self._named = dict(frozen.values_list("record_id", "document__printed__content__heading__insured"))
        self.answered = set(Judgment.objects.filter(claim__in=self._claims).values_list("claim", "key"))

    def named(self, claim: Claim) -> str:
        """On its forms."""
        return str(self._named.get(claim.pk) or claim.unit.policy.insured.name)

    def of(self, claim: Claim) -> str:
        """Where a supervisor found that a claim stands under a new name, its corrections keep its payee."""
        named = self.named(claim)
        if not claim.corrects_id:
            return named
        original = self._claims[claim.corrects_id]
        before, payee = self.named(original), self.of(original)
        stands = (original.pk, Judgment.key_of(PAYEE, [before, named])) in self.answered
        return payee if (stands or same_name(before, named)) and not same_name(payee, named) else named

    def change(self, claim: Claim) -> Disagreement | None:
        """Where a correction pays another insured than its original did."""
        if not claim.corrects_id:
            return None
        original = self._claims[claim.corrects_id]
        before, now = self.of(original), self.of(claim)
        if same_name(before, now):
            return None
        detail = (
            f"This claim pays {now}, and claim {original.number} was for {before}. Anything that {before} "
            f"received is recovered, and {now} is paid in full. If they are one person, first correct the "
            "names on the payments that were recorded."
        )
        amounts = claim.finalization.amounts if claim.is_frozen else None
        return Disagreement(claim, "payee_changed", "Another insured is paid", detail, [before, now], amounts)

    def disagreements(self, claim: Claim) -> Iterator[Disagreement]:
        then, now = self.named(claim), claim.unit.policy.insured.name
        amounts = claim.finalization.amounts
        if amounts.total and not same_name(then, now):
            detail = f"This claim was finalized for {then}, and the policy now insures {now}."
            yield Disagreement(claim, PAYEE, "The insured has changed", detail, [then, now], amounts)
        yield from filter(None, [self.change(claim)])


def disagreements(units: Iterable[int]) -> list[Disagreement]:
    """Those that no supervisor has answered, for the finalized claims of many units in a few queries."""
    claims = Claim.objects.select_related("finalization").defer("finalization__working")
    read = Unit.objects.filter(pk__in=units).select_related("policy__insured")
    read = read.prefetch_related(
        Prefetch("claims", claims),
        "stage_blocks",
        "paper_losses__lines__stage_block",
        "policy__elections",
        "policy__sales",
    )
    of_unit = {unit: list(unit.claims.all()) for unit in read}
    payees = Payees(claim for claims in of_unit.values() for claim in claims)
    tables: dict[tuple[int, str, str], Tables] = {}
    found: list[Disagreement] = []
    for unit, own in of_unit.items():
        policy = unit.policy
        shared = tables.setdefault((policy.crop_year, policy.state, policy.county_code), Tables(policy))
        terms = PolicyTerms(policy, shared).of(unit).case
        finalized = [claim for claim in own if claim.status == Status.FINALIZED and finalized_case(claim)]
        # What later losses subtract for each claim that does not agree.
        owed: dict[int, Amounts] = {}
        for claim in sorted(finalized, key=lambda claim: len(Losses(claim).before(claim))):
            found += payees.disagreements(claim)
            if differs := _in_amount(claim, terms, owed):
                stands = (claim.pk, differs.key) in payees.answered
                owed[claim.pk] = (
                    claim.finalization.amounts if stands or not differs.amounts else differs.amounts
                )
                found.append(differs)
    return [each for each in found if (each.claim.pk, each.key) not in payees.answered]


def _in_amount(claim: Claim, terms: Case, owed: Mapping[int, Amounts]) -> Disagreement | None:
    final, own = claim.finalization, terms_of(claim, terms)
    before = Losses(claim).before(claim)
    earlier = [each for each in before if each.is_settled]
    if any(each.refusals.exists() for each in before if each not in earlier):
        # It was settled on a claim that is open again, and its payments wait for that one to end.
        return None
    if is_same := _has_the_same_losses(claim, earlier, owed):
        case = case_to_json(own) | {"losses": final.case["losses"]}
        if case == {key: value for key, value in final.case.items() if key != "note"}:
            return None
    else:
        case = _case_today(claim, terms, earlier, owed, assume_shared=True)
    then, now = final.result["losses"][-1], _settled(json.dumps(case), final.rulings)
    if isinstance(now, str):
        about: list[object] = [now]
        amounts, unsure = None, [f"This claim can no longer be settled: {now}."]
    else:
        unsure = ([] if is_same else _counted_twice(claim)) or _new_warnings(then, now)
        amounts, about = Amounts.of(now), [*_outcome(now), unsure]
        if _outcome(now) == _outcome(then) and not unsure:
            return None
    if amounts and not is_same:
        apart = _case_today(claim, terms, earlier, owed, assume_shared=False)
        other = _settled(json.dumps(apart), final.rulings)
        if not isinstance(other, str) and Amounts.of(other) != amounts:
            unsure = [*unsure, ASSUMED]
    detail = " ".join([*_changes(final.case, own, case), *_in_dollars(final.amounts, amounts), *unsure])
    return Disagreement(claim, AMOUNT, "Today’s records differ", detail, about, amounts, is_sure=not unsure)


def _outcome(result: Json) -> list[object]:
    return [asdict(Amounts.of(result)), damage_carried(result)]


def _new_warnings(then: Json, now: Json) -> list[str]:
    """Their number decides, since a release may word them otherwise."""
    more = len(now["warnings"]) > len(then["warnings"])
    return [warning for warning in now["warnings"] if more and warning not in then["warnings"]]


def _in_dollars(then: Amounts, now: Amounts | None) -> list[str]:
    if not now:
        return []
    if (now.damage, now.total) == (then.damage, then.total):
        return [f"Its indemnity would still be {dollars(now.total)}, with {dollars(now.later)} of it held."]
    return [
        f"This claim was finalized with damage of {dollars(then.damage)} and an indemnity of "
        f"{dollars(then.total)}; it would now be {dollars(now.damage)} and {dollars(now.total)}."
    ]


def _has_the_same_losses(claim: Claim, earlier: Sequence[Claim], owed: Mapping[int, Amounts]) -> bool:
    """Then the stored ones serve, and no appraisal is read again. That is so for nearly every claim."""
    final, losses = claim.finalization, claim.finalization.case["losses"]
    on_paper = [loss for loss in losses if "settled_elsewhere" in loss]
    if len(losses) != len(on_paper) + len(earlier) + 1 or any(
        {"shares", "paid"} & loss.keys() for loss in losses
    ):
        return False
    today = [as_json(paper_loss(each)) for each in claim.unit.paper_losses.all()]
    if today != [*on_paper, *losses[-1].get("later_elsewhere", [])]:
        return False
    return not any(each.is_unpaid for each in Losses(claim).all_before(claim)) and all(
        each.finalization.at < final.at and each.share_at_loss == claim.share_at_loss and each.pk not in owed
        for each in earlier
    )


def _case_today(
    claim: Claim, terms: Case, earlier: Sequence[Claim], owed: Mapping[int, Amounts], *, assume_shared: bool
) -> Json:
    sources = loss_sources(claim, earlier)
    case = build_case(terms, sources, certification_state(claim), assume_shared=assume_shared)
    losses: list[Any] = list(case.losses)
    for index, each in finalized_among(sources):
        paid = Paid(*owed.get(each.pk, each.finalization.amounts).indemnities)
        losses[index] = replace(losses[index], paid=paid)
    return case_to_json(replace(case, losses=tuple(losses)))


@lru_cache(maxsize=2000)
def _settled(case_file: str, rulings: int) -> Json | str:
    """The last loss's result, or why there is none. A list asks again for every claim that waits."""
    try:
        return loss_to_json(settle(read_case(case_file.encode()), Rulings(rulings)).last)
    except CaseError as error:
        missing = (
            f"the {each.words} is missing for field {each.block}" for each in getattr(error, "missing", ())
        )
        return error.cause if isinstance(error, ImpossibleCase) else "; ".join(missing)


def _counted_twice(claim: Claim) -> list[str]:
    """Where its stands hold trees that an earlier loss destroyed, even one that paid nothing (R17)."""
    if not carries_damage(claim):
        return []
    unpaid = (each for each in shared_trees(claim) if not carries_damage(each.earlier))
    too_many = [each.why_impossible(each.trees) for each in unpaid if each.trees and each.trees > each.most]
    return [*trees_counted_again(claim), *too_many]


def _changes(stored: Json, terms: Case, case: Json) -> list[str]:
    """What is not as it was, for the supervisor who must judge it."""
    then, found = read_case(json.dumps(stored).encode()), []
    before = {block.id: block for block in then.blocks}
    for block in terms.blocks:
        for name, words in BLOCK_TERMS.items() if block.id in before else ():
            old, new = (getattr(each, name, None) for each in (before[block.id], block))
            if name == "prune_factors" and old != new:
                found.append(f"The prune factors of field {block.id} have changed.")
            elif old != new and None not in (old, new):
                old, new = (old, new) if name == "stage" else (number(old), number(new))
                found.append(f"The {words} of field {block.id} was {old} and is now {new}.")
    if before.keys() != {block.id for block in terms.blocks}:
        found.append("The unit has other stage-blocks.")
    if replace(then, note="", blocks=(), losses=()) != replace(terms, blocks=()):
        found.append("The policy’s options, or the Special Provisions, have changed.")
    if _apart_from_amounts(stored) != _apart_from_amounts(case):
        found.append("The unit’s other losses have changed.")
    return found[:MOST_CHANGES_NAMED]


def _apart_from_amounts(case: Json) -> list[Json]:
    return [
        {key: value for key, value in loss.items() if key not in ("paid", "shares")}
        for loss in case["losses"]
    ]
