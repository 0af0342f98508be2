"""A PAW's answers and revisions (LASH 13(2) and (3)), and the unit's thinning (CP 6)."""

import datetime

from django.db import transaction

from pecanclaims.core import records
from pecanclaims.core.errors import Refused
from pecanclaims.core.models import Signature
from pecanclaims.core.records import Actor

from ..access import lock_for_change
from ..models import Paw, PawBlock, Thinning, TreeGroup, Unit
from ..selectors.paw import current_paw, thinning_for
from .saving import Faults, Values, Writer, fault, values_of
from .stage_blocks import sync_stage_blocks

THINNING_NOTICE = datetime.timedelta(days=30)


def is_signed(paw: Paw) -> bool:
    return Signature.objects.filter(form="paw", record_id=paw.pk, withdrawn=False).exists()


def needs_reason(paw: Paw) -> bool:
    """A change to what was signed, or to an original that has been revised, is a correction."""
    return is_signed(paw) or paw != current_paw(paw.unit)


def lock_paw(paw: Paw, actor: Actor) -> Paw:
    lock_for_change(paw.unit.policy_id, actor)
    paw = Paw.objects.select_related("unit__policy").get(pk=paw.pk)
    if paw.revision and paw != current_paw(paw.unit):
        raise Refused("A later revision has replaced this one, which is kept as it was.")
    return paw


def require_reason(paw: Paw, reason: str) -> None:
    if not reason.strip() and needs_reason(paw):
        raise Refused({"reason": "This PAW was signed or revised, so say why it is being corrected."})


@transaction.atomic
def save_answers(*, actor: Actor, paw: Paw, values: Values, version: int | None, reason: str = "") -> Paw:
    paw = lock_paw(paw, actor)
    saved = Writer(actor, reason).save(paw, values, version)
    if saved.version != paw.version:
        require_reason(paw, reason)
    return saved


@transaction.atomic
def revise_paw(*, actor: Actor, unit: Unit, reason: str) -> Paw:
    """Copies the current PAW, so that what the adjuster finds never overwrites what was reported."""
    lock_for_change(unit.policy_id, actor)
    paw = current_paw(unit)
    if paw is None or not paw.blocks.exists():
        raise Refused("Enter the PAW as the insured reported it before you revise it.")
    if paw.revision and not is_signed(paw):
        raise Refused("A revision is already under way. Change that one, or discard it.")
    if not reason.strip():
        raise Refused({"reason": "Say what the inspection found."})
    values = values_of(paw) | {"revision": paw.revision + 1, "revision_reason": reason}
    revision = records.create(Paw(unit=unit, **values), actor=actor, action="Revised the PAW", reason=reason)
    for block in paw.blocks.prefetch_related("groups"):
        copy = PawBlock.objects.create(paw=revision, **values_of(block))
        TreeGroup.objects.bulk_create(TreeGroup(block=copy, **values_of(g)) for g in block.groups.all())
    return revision


@transaction.atomic
def discard_revision(*, actor: Actor, paw: Paw, version: int | None) -> None:
    paw = lock_paw(paw, actor)
    if not paw.revision:
        raise Refused("The original PAW is always kept.")
    if is_signed(paw):
        raise Refused("This revision has been signed. Withdraw its signatures first, or revise it again.")
    records.delete(paw, actor=actor, version=version, action="Discarded the revised PAW")
    sync_stage_blocks(Writer(actor), paw.unit)


@transaction.atomic
def save_thinning(*, actor: Actor, unit: Unit, values: Values, version: int | None = None) -> Thinning:
    lock_for_change(unit.policy_id, actor)
    writer = Writer(actor)
    saved = writer.save(thinning_for(unit) or Thinning(unit=unit), values, version, _thinning_faults)
    sync_stage_blocks(writer, unit)
    return saved


def _thinning_faults(plan: Thinning) -> Faults:
    starts, ends, notified = plan.starts_on, plan.ends_on, plan.notified_on
    return {
        "ends_on": fault(starts and ends and ends < starts, "This is before the planned start."),
        "kept": fault(
            plan.kept and not (plan.description and starts and ends),
            "CP 6(b) asks for a description and both planned dates. Enter them, or answer No.",
        )
        or fault(
            plan.kept and ends and notified and notified - ends > THINNING_NOTICE,
            "The outcome came over 30 days after the planned completion, so CP 6(c) was not kept.",
        ),
    }
