"""Entering a case as records: its prices, policy and PAW, and each loss up to the end of its appraisal."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from appraisals import services as appraisals
from appraisals.models import Claim, Condition, EarlyWork
from appraisals.selectors import cause_checks, shared_trees, short_stands
from pecanclaims.core.models import User
from pecanclaims.rules.case import Block, Case, CtvDamage, Loss, Sample, SettledElsewhere
from pecanclaims.rules.editions import NATIVE_TYPE
from pecanclaims.rules.vocabulary import Kind
from pecanclaims.workflow.services import PaperLine, save_paper_loss
from policies import services as policies
from policies.models import Factors, Policy, Price, SpecialProvisions, Unit

IRRIGATED = "002"


@dataclass(frozen=True)
class Orchard:
    """What a case file does not say."""

    insured: str
    policy: str
    state: str = "GA"
    county: str = "Dougherty"
    county_code: str = "095"
    location: str = "FN 0123"


@dataclass(frozen=True)
class Staff:
    adjuster: User
    supervisor: User
    # Whether the forms are signed on paper and scanned, which is slow, or on a screen.
    scans: bool = False


def fresh(claim: Claim) -> Claim:
    return Claim.objects.select_related("unit__policy__insured", "adjuster").get(pk=claim.pk)


def enter_unit(staff: Staff, case: Case, orchard: Orchard) -> Unit:
    """The PAW is left unsigned."""
    actor = staff.supervisor
    place = {"crop_year": case.crop_year, "state": orchard.state, "county_code": orchard.county_code}
    address = f"1 Orchard Road\n{orchard.county} County, {orchard.state}"
    insured = policies.save_insured(actor=actor, values={"name": orchard.insured, "address": address})
    options = {"olo": case.olo, "ctv": case.ctv, "cat": case.cat, "price_basis": case.price_basis}
    names = {"insured": insured, "number": orchard.policy, "county": orchard.county, "agency": "Any Agency"}
    policy = policies.save_policy(actor=actor, values=place | options | names)
    for type_code, block in (
        {} if case.cat else {_type_of(case, block): block for block in case.blocks}.items()
    ):
        election = {"type_code": type_code, "coverage": block.coverage, "price_percent": block.price_percent}
        policies.save_election(actor=actor, policy=policy, values=election)
    _enter_prices(actor, case, place)
    return add_unit(staff, policy, case, "00010000BU", orchard.location)


def add_unit(staff: Staff, policy: Policy, case: Case, number: str, location: str) -> Unit:
    """The case's blocks as a unit of this policy, whose county must have their prices."""
    actor = staff.supervisor
    unit = policies.save_unit(actor=actor, policy=policy, values={"number": number, "location": location})
    paw = unit.paws.get()
    answers = {"damage_occurred": False, "practices_changed": False, "trees_added": False}
    policies.save_answers(actor=actor, paw=paw, values=answers, version=paw.version)
    policies.report_stage_blocks(
        actor=actor, unit=unit, rows=[_reported(case, block) for block in case.blocks]
    )
    return unit


def enter_paper_loss(staff: Staff, unit: Unit, loss: SettledElsewhere) -> None:
    lines = {}
    for field_id, damage in loss.damage.items():
        ctv = loss.ctv_damage.get(field_id, CtvDamage())
        lines[unit.stage_blocks.get(field_id=field_id)] = PaperLine(damage, ctv.destroyed, ctv.fully)
    values = {"damaged_on": loss.date, "indemnity": loss.indemnity, "ctv_indemnity": loss.ctv_indemnity}
    save_paper_loss(actor=staff.supervisor, unit=unit, values=values, lines=lines)


def enter_notice(staff: Staff, unit: Unit, loss: Loss, *, number: str = "", event: str = "") -> Claim:
    each, rest = divmod(100, len(loss.causes))
    causes = [
        appraisals.CauseEntry(cause, each + (0 if index else rest), event)
        for index, cause in enumerate(loss.causes)
    ]
    return appraisals.file_notice(
        actor=staff.supervisor,
        unit=unit,
        number=number,
        adjuster=staff.adjuster,
        damaged_on=loss.date,
        notice_on=loss.date,
        causes=causes,
        second_notice=True,
    )


def enter_inspection(staff: Staff, claim: Claim, on: datetime.date) -> Claim:
    values = {"inspected_on": on, "early_work": EarlyWork.NONE}
    appraisals.record_inspection(actor=staff.adjuster, claim=claim, version=claim.version, values=values)
    return fresh(claim)


def enter_samples(staff: Staff, claim: Claim, loss: Loss) -> None:
    for line in loss.lines:
        block = claim.unit.stage_blocks.get(field_id=line.block)
        stand = appraisals.save_stand(actor=staff.adjuster, claim=claim, stage_block=block, trees=line.trees)
        appraisals.add_trees(actor=staff.adjuster, stand=stand, trees=_trees(line.sample))


def close_appraisal(staff: Staff, claim: Claim, loss: Loss, numbered: dict[int, int]) -> Claim:
    """Answers what the app asks. `numbered` gives the case's number of each earlier claim's loss, by id."""
    overlaps = {(line.block, o.loss): o.trees for line in loss.lines for o in line.overlaps}
    for question in shared_trees(claim):
        block, earlier = question.stage_block, question.earlier
        trees = overlaps.get((block.field_id, numbered[earlier.pk]), 0)
        appraisals.answer_overlap(
            actor=staff.adjuster, claim=claim, earlier=earlier, stage_block=block, trees=trees
        )
    claim = fresh(claim)
    if answers := {check.key: True for check in cause_checks(claim) if check.asked}:
        appraisals.answer_checks(actor=staff.adjuster, claim=claim, version=claim.version, answers=answers)
    if short_stands(claim):
        reason = "The sample is that of the published example."
        appraisals.accept_short_sample(actor=staff.supervisor, claim=claim, reason=reason)
    return fresh(claim)


def _type_of(case: Case, block: Block) -> str:
    """A county has one price for a type and stage, so a stage's second price takes the second type."""
    if block.native:
        return NATIVE_TYPE
    first = next(each for each in case.blocks if each.stage == block.stage and not each.native)
    return "791" if block.price == first.price else "792"


def _reported(case: Case, block: Block) -> policies.Reported:
    """A field ID such as 001-III is one stage of block 001."""
    number = block.id.removesuffix(f"-{block.stage}")
    return policies.Reported(
        number,
        block.stage,
        block.reported,
        _type_of(case, block),
        IRRIGATED,
        share=block.share,
        actual=block.actual,
    )


def _enter_prices(actor: User, case: Case, county: dict[str, object]) -> None:
    """A row that the county already has is left as it is."""
    if not SpecialProvisions.objects.filter(**county).exists():
        provisions = {
            "limb_adjustment": case.limb_adjustment,
            "olo_trigger": case.olo_trigger,
            "made_up": True,
        }
        policies.save_special_provisions(actor=actor, values=county | provisions)
    for block in case.blocks:
        row = county | {"type_code": _type_of(case, block), "practice_code": IRRIGATED, "stage": block.stage}
        prices = {name: getattr(block, name) for name in ("rm2_price", "ctv_min", "ctv_max")}
        factors = {name: getattr(block, name) for name in ("dehorn_factor", "reset_factor", "removal_factor")}
        bands = [(band.up_to, band.factor) for band in block.prune_factors]
        if not Price.objects.filter(**row).exists():
            policies.save_price(
                actor=actor, values=row | prices | {"tree_price": block.price, "made_up": True}
            )
        if (bands or any(factors.values())) and not Factors.objects.filter(**row).exists():
            policies.save_factors(actor=actor, values=row | factors | {"made_up": True}, bands=bands)


def _trees(sample: Sample) -> list[tuple[str, Decimal | None]]:
    """The classes dealt out in turn, as a walk down a row would meet them."""
    groups: list[Sequence[tuple[str, Decimal | None]]] = [
        [(Condition.UNDAMAGED, None)] * sample.undamaged,
        *([(kind, None)] * sample.count(kind) for kind in Kind if kind != Kind.PDP),
        [(Kind.PDP, loss) for loss in sample.PDP],
    ]
    spread = [((index + 0.5) / len(group), tree) for group in groups for index, tree in enumerate(group)]
    return [tree for _, tree in sorted(spread, key=lambda placed: placed[0])]
