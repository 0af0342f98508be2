"""What makes a case impossible. Places are paths into the case file."""

from collections.abc import Iterable
from decimal import Decimal

from pecanclaims.rules.case import Block, Case, Line, Loss, Paid, SettledElsewhere
from pecanclaims.rules.editions import (
    CAT_COVERAGE,
    CAT_PRICE_PERCENT,
    UNDAMAGED_CANOPY_LOSS,
    crop_year_bounds,
    edition_for,
)
from pecanclaims.rules.errors import ImpossibleCase
from pecanclaims.rules.vocabulary import DESTROYED, Kind, PriceBasis


def check_case(case: Case) -> None:
    """Raise `ImpossibleCase` at the first thing that cannot be right."""
    _check_policy(case)
    _require(bool(case.blocks), "blocks", "a unit has at least one stage-block")
    _require_distinct((block.id for block in case.blocks), "blocks", "id")
    for index, block in enumerate(case.blocks):
        _check_block(case, block, f"blocks[{index}]")
    for index, loss in enumerate(case.losses):
        _check_date(case, index)
        if isinstance(loss, SettledElsewhere):
            _check_settled_elsewhere(case, loss, f"losses[{index}].settled_elsewhere")
        else:
            _check_loss(case, loss, index)


def _require(holds: bool, place: str, cause: str) -> None:
    if not holds:
        raise ImpossibleCase(place, cause)


def _require_distinct(values: Iterable[object], place: str, key: str) -> None:
    seen = set()
    for index, value in enumerate(values):
        _require(value not in seen, f"{place}[{index}].{key}", f"{key} {value} is given twice")
        seen.add(value)


def _require_count(count: int, place: str) -> None:
    _require(count >= 0, place, f"{count} is negative")


def _require_fraction(value: Decimal | None, place: str, *, may_be_zero: bool = True) -> None:
    if value is not None:
        span = "from 0 to 1" if may_be_zero else "above 0 and at most 1"
        holds = 0 <= value <= 1 and (may_be_zero or value > 0)
        _require(holds, place, f"{value} must be {span} (75% is written 0.75)")


def _require_block(case: Case, field_id: str, place: str) -> Block:
    _require(any(block.id == field_id for block in case.blocks), place, f"the unit has no block {field_id}")
    return case.block(field_id)


def _check_policy(case: Case) -> None:
    try:
        edition = edition_for(case.crop_year)
    except ValueError as error:
        raise ImpossibleCase("crop_year", str(error)) from None
    _require(not (case.cat and case.olo), "olo", "CAT coverage cannot have the Occurrence Loss Option (OLO)")
    _require(not (case.cat and case.ctv), "ctv", "CAT coverage cannot have the CTV endorsement")
    _require(
        case.price_basis in (PriceBasis.RM1, *edition.price_bases),
        "price_basis",
        f"crop year {case.crop_year} has one tree price, and no RM2 election",
    )
    _require_fraction(case.limb_adjustment, "limb_adjustment")
    _require_fraction(case.olo_trigger, "olo_trigger")


def _check_block(case: Case, block: Block, place: str) -> None:
    stages = case.edition.stages
    _require(
        block.stage in stages,
        f"{place}.stage",
        f"crop year {case.crop_year} has no stage {block.stage}, only I to {stages[-1]}",
    )
    for name in ("reported", "actual"):
        _require_count(getattr(block, name), f"{place}.{name}")
    for name in ("coverage", "share", "price_percent"):
        _require_fraction(getattr(block, name), f"{place}.{name}", may_be_zero=False)
    for name in ("dehorn_factor", "reset_factor", "removal_factor"):
        _require_fraction(getattr(block, name), f"{place}.{name}")
    for name in ("price", "rm2_price", "ctv_min", "ctv_max"):
        price = getattr(block, name)
        _require(price is None or price > 0, f"{place}.{name}", f"a price must be above 0, not {price}")
    _require_distinct((band.up_to for band in block.prune_factors), f"{place}.prune_factors", "up_to")
    for index, band in enumerate(block.prune_factors):
        _require_fraction(band.up_to, f"{place}.prune_factors[{index}].up_to")
        _require_fraction(band.factor, f"{place}.prune_factors[{index}].factor")
    if case.cat:
        fixed = "CAT is always 50% coverage at 55% of the price; leave this out"
        _require(block.coverage in (None, CAT_COVERAGE), f"{place}.coverage", fixed)
        _require(block.price_percent in (1, CAT_PRICE_PERCENT), f"{place}.price_percent", fixed)


def _check_date(case: Case, index: int) -> None:
    day, place = case.losses[index].date, f"losses[{index}].date"
    first, last = crop_year_bounds(case.crop_year)
    _require(first <= day <= last, place, f"{day} is outside crop year {case.crop_year} ({first} to {last})")
    if index:
        before = case.losses[index - 1].date
        _require(before <= day, place, f"losses go in order of date, but {day} comes after {before}")


def _check_indemnities(case: Case, paid: Paid | SettledElsewhere, place: str) -> None:
    _require_count(paid.indemnity, f"{place}.indemnity")
    _require_count(paid.ctv_indemnity, f"{place}.ctv_indemnity")
    _require(
        case.ctv or not paid.ctv_indemnity, f"{place}.ctv_indemnity", "the policy has no CTV endorsement"
    )


def _check_settled_elsewhere(case: Case, loss: SettledElsewhere, place: str) -> None:
    _check_indemnities(case, loss, place)
    for field_id, damage in loss.damage.items():
        _require_block(case, field_id, f"{place}.damage.{field_id}")
        _require_count(damage, f"{place}.damage.{field_id}")
    for field_id, ctv_damage in loss.ctv_damage.items():
        here = f"{place}.ctv_damage.{field_id}"
        block = _require_block(case, field_id, here)
        _require_count(ctv_damage.destroyed, f"{here}.destroyed")
        _require_count(ctv_damage.fully, f"{here}.fully")
        if ctv_damage.destroyed or ctv_damage.fully:
            _require(case.ctv, here, "the policy has no CTV endorsement")
            _require(block in case.ctv_blocks, here, "the CTV endorsement does not cover stage I")


def _check_loss(case: Case, loss: Loss, index: int) -> None:
    place = f"losses[{index}]"
    if loss.paid:
        _check_indemnities(case, loss.paid, f"{place}.paid")
    for field_id, share in loss.shares.items():
        _require_block(case, field_id, f"{place}.shares.{field_id}")
        _require_fraction(share, f"{place}.shares.{field_id}", may_be_zero=False)
    after, last = loss.date, crop_year_bounds(case.crop_year)[1]
    for position, later in enumerate(loss.later_elsewhere):
        here = f"{place}.later_elsewhere[{position}]"
        _require(after <= later.date <= last, f"{here}.date", f"{later.date} is not from {after} to {last}")
        _check_settled_elsewhere(case, later, f"{here}.settled_elsewhere")
        after = later.date
    damaged = any(line.sample.kinds for line in loss.lines)
    _require(bool(loss.causes) or not damaged, f"{place}.causes", "damaged trees need an insured cause")
    _require_distinct((line.block for line in loss.lines), f"{place}.lines", "block")
    for position, line in enumerate(loss.lines):
        here = f"{place}.lines[{position}]"
        block = _require_block(case, line.block, f"{here}.block")
        _require(line.trees > 0, f"{here}.trees", f"the stand needs at least one tree of block {block.id}")
        _require(
            line.trees <= block.actual,
            f"{here}.trees",
            f"the stand has {line.trees:,} trees, but block {block.id} has only {block.actual:,}",
        )
        _check_sample(line, f"{here}.sample")
        for kind in line.sample.kinds:
            refusal = case.edition.why_not_allowed(kind, block.stage, loss.causes)
            _require(not refusal, f"{here}.sample.{kind}", f"in block {block.id}, {refusal}")
        for kind, trees in line.certified.items():
            _require_count(trees, f"{here}.certified.{kind}")
        for place_in_list, kind in enumerate(line.none_left):
            cause = f"only a destroyed kind ({', '.join(DESTROYED)}) can have none left, not {kind}"
            _require(kind in DESTROYED, f"{here}.none_left[{place_in_list}]", cause)
        _require_count(line.set_out, f"{here}.set_out")
        _check_overlaps(case.losses[:index], line, f"{here}.overlaps")


def _check_sample(line: Line, place: str) -> None:
    sample = line.sample
    _require_count(sample.undamaged, f"{place}.undamaged")
    for kind in Kind:
        _require_count(sample.count(kind), f"{place}.{kind}")
    _require(sample.size > 0, place, f"block {line.block} has no sample trees")
    _require(
        sample.size <= line.trees,
        place,
        f"block {line.block} has {sample.size:,} sample trees, but only {line.trees:,} trees in the stand",
    )
    for index, canopy_loss in enumerate(sample.PDP):
        _require(
            UNDAMAGED_CANOPY_LOSS < canopy_loss <= 1,
            f"{place}.PDP[{index}]",
            f"a canopy loss is above .100 (or the tree is undamaged) and at most 1, not {canopy_loss}",
        )


def _check_overlaps(earlier: tuple[Loss | SettledElsewhere, ...], line: Line, place: str) -> None:
    _require_distinct((overlap.loss for overlap in line.overlaps), place, "loss")
    for index, overlap in enumerate(line.overlaps):
        here, number = f"{place}[{index}]", overlap.loss
        _require(1 <= number <= len(earlier), f"{here}.loss", f"loss {number} is not an earlier loss")
        loss = earlier[number - 1]
        if isinstance(loss, SettledElsewhere):
            raise ImpossibleCase(f"{here}.loss", f"loss {number} was settled elsewhere; its stand is unknown")
        _require_count(overlap.trees, f"{here}.trees")
        then = sum(other.trees for other in loss.lines if other.block == line.block)
        for whose, trees in (("this stand", line.trees), (f"the stand of loss {number}", then)):
            _require(
                overlap.trees <= trees,
                f"{here}.trees",
                f"{overlap.trees:,} trees are shared, but {whose} has {trees:,} of block {line.block}",
            )
