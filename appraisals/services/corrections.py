"""Starting a corrected claim from a finalized one."""

from collections.abc import Iterable
from typing import Any, TypeVar

from django.db import transaction

from pecanclaims.core import records
from pecanclaims.core.chain.sealing import seal_added
from pecanclaims.core.errors import Refused
from pecanclaims.core.models import Record, User
from policies.grove_map.services import copy_claim_map

from ..access import lock_as_supervisor
from ..models import Claim, Denial, Plot, SampleTree, Status
from ..selectors import open_correction
from ..selectors.claims import Losses
from .closing import required_reason

R = TypeVar("R", bound=Record)
NOT_COPIED = {"id", "uid", "version"}
# Leaves room for the "-C1" of a correction.
STEM_LENGTH = 19


@transaction.atomic
def copy_for_correction(*, actor: User, claim: Claim, reason: str) -> Claim:
    """The original stays in force until the copy is finalized."""
    claim = lock_as_supervisor(claim, actor)
    if claim.status != Status.FINALIZED:
        raise Refused("Only a finalized claim can be corrected.")
    if under_way := open_correction(claim):
        raise Refused(f"{under_way} is already correcting this claim.")
    reason = required_reason(reason)
    copy = _copy(
        claim, number=_number(claim), status=Status.OPEN, corrects_id=claim.pk, correction_reason=reason
    )
    records.create(copy, actor=actor, action=f"Started the correction of {claim.number}", reason=reason)
    records.log(claim, actor=actor, action=f"Started correction {copy.number}", reason=reason)
    _copy_appraisal(claim, copy)
    copy_claim_map(actor=actor, claim=claim, correction=copy)
    return copy


def _number(claim: Claim) -> str:
    stem = Losses(claim).original(claim).number[:STEM_LENGTH]
    taken = set(Claim.objects.filter(number__startswith=stem).values_list("number", flat=True))
    return next(number for n in range(1, len(taken) + 2) if (number := f"{stem}-C{n}") not in taken)


def _copy_appraisal(claim: Claim, copy: Claim) -> None:
    here = {claim.pk: copy.pk}
    denials = claim.denials.filter(state=Denial.State.APPROVED)
    for rows in (claim.causes.all(), claim.answers.all(), claim.overlaps.all(), denials):
        _copy_rows(rows, claim_id=here)
    sheets = _copy_rows(claim.plot_sheets.all(), claim_id=here)
    plots = _copy_rows(Plot.objects.filter(sheet__claim=claim), sheet_id=sheets)
    stands = _copy_rows(claim.stands.all(), claim_id=here, plot_sheet_id=sheets)
    sample = SampleTree.objects.filter(stand__claim=claim).order_by("pk")
    trees = _copy_rows(sample, stand_id=stands, plot_id=plots)
    for evidence in (claim.photos.all(), claim.notes.all()):
        _copy_rows(evidence, claim_id=here, stand_id=stands, tree_id=trees)


def _copy(record: R, **changes: Any) -> R:
    fields = (field for field in record._meta.concrete_fields if field.name not in NOT_COPIED)
    return type(record)(**{field.attname: getattr(record, field.attname) for field in fields} | changes)


def _copy_rows(rows: Iterable[Record], **parents: dict[int, int]) -> dict[int, int]:
    """Points each copy at its parents' copies, and returns the new ids by the old."""
    copies = {
        row.pk: _copy(row, **{name: ids.get(getattr(row, name)) for name, ids in parents.items()})
        for row in rows
    }
    if new := list(copies.values()):
        seal_added(type(new[0])._default_manager.bulk_create(new))
    return {pk: copy.pk for pk, copy in copies.items()}
