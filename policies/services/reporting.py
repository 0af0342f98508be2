"""Filling in a PAW from a file that has only stage-blocks."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal

from django.db import transaction

from pecanclaims.core.errors import Refused
from pecanclaims.core.records import Actor
from pecanclaims.rules.staging import stage_blocks
from pecanclaims.rules.vocabulary import Stage

from ..access import lock_for_change
from ..models import Paw, PawBlock, Unit
from ..selectors.paw import current_paw, original_paw, stage_block
from .blocks import write_block
from .changes import changing_terms
from .paw import revise_paw
from .saving import Values, Writer, values_of
from .stage_blocks import sync_stage_blocks


@dataclass(frozen=True)
class Reported:
    """`actual` is what an adjuster found, where that is known."""

    block_number: str
    stage: str
    trees: int
    type_code: str
    practice_code: str
    share: Decimal = Decimal(1)
    acres: Decimal | None = None
    set_out_year: int | None = None
    actual: int | None = None


@transaction.atomic
def report_stage_blocks(*, actor: Actor, unit: Unit, rows: Iterable[Reported], reason: str = "") -> None:
    """Adds or replaces the blocks named, and leaves the others alone."""
    lock_for_change(unit.policy_id, actor)
    unit = Unit.objects.select_related("policy").get(pk=unit.pk)
    writer = Writer(actor, reason or "Reported by stage-block")
    original = original_paw(unit) or writer.save(Paw(unit=unit), {}, None)
    blocks: dict[str, list[Reported]] = {}
    for row in rows:
        blocks.setdefault(row.block_number, []).append(row)
    known = set(PawBlock.objects.filter(paw__unit=unit).values_list("number", flat=True))
    with changing_terms(unit.policy, actor, reason):
        for lines in blocks.values():
            _write(writer, original, lines, [line.trees for line in lines])
    latest = current_paw(unit) or original
    if not latest.revision and any(r.actual not in (None, r.trees) for b in blocks.values() for r in b):
        latest = revise_paw(actor=actor, unit=unit, reason="The trees counted differ from those reported.")
    for number, lines in blocks.items() if latest.revision else ():
        if any(line.actual is not None for line in lines) or number not in known:
            _write(writer, latest, lines, [r.trees if r.actual is None else r.actual for r in lines])
    sync_stage_blocks(writer, unit)


def _write(writer: Writer, paw: Paw, lines: list[Reported], counts: list[int]) -> None:
    values = _block_values(lines)
    block = paw.blocks.filter(number=values["number"]).first()
    trees = {Stage(line.stage): count for line, count in zip(lines, counts, strict=True) if count}
    years = {
        line.stage: line.set_out_year for line in lines if line.set_out_year != values.get("set_out_year")
    }
    groups = [
        {"trees": count, "diameter_stage": stage, "set_out_year": years.get(stage)}
        for stage, count in trees.items()
    ]
    if block:
        staged = stage_block(block)
        # The file knows nothing of diameters or uninsurable trees, so they stay wherever they can.
        if staged.stage_blocks() == stage_blocks(trees):
            groups = [values_of(each.group) for each in staged.groups]
        else:
            groups += [values_of(each.group) for each in staged.groups if each.group.exclusion]
    if groups:
        write_block(writer, block or PawBlock(paw=paw), values, groups, block.version if block else None)
    elif block:
        writer.remove(block)


def _block_values(lines: list[Reported]) -> Values:
    first = lines[0]
    if len({line.stage for line in lines}) < len(lines):
        raise Refused({"stage": f"Block {first.block_number} has the same stage twice."})
    values = {"number": first.block_number}
    for name in ("type_code", "practice_code", "share"):
        if len({getattr(line, name) for line in lines}) > 1:
            words = name.removesuffix("_code")
            raise Refused({name: f"Block {first.block_number} can have only one {words}."})
        values[name] = getattr(first, name)
    acres = [line.acres for line in lines if line.acres]
    years = [line.set_out_year for line in lines if line.set_out_year]
    return {
        **values,
        **({"acres": sum(acres)} if acres else {}),
        **({"set_out_year": min(years)} if years else {}),
    }
