"""One action on several units' claims: all of them or none, through each claim's own service.

Each takes its claims as they were shown, and is refused if one has changed since.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.db import transaction

from appraisals.services import record_inspection
from certifications.services import issue_certification, issue_set_out
from pecanclaims.core.errors import Refused, by_field
from pecanclaims.core.models import Signature, Signer, User
from pecanclaims.core.signing.services import sign

from ..paper.production import entries_to_offer
from ..services import save_production, submit
from .selectors import UnitClaim, UnitForm

WORKSHEET_ANSWERS = ("similar_damage", "transfer")


@transaction.atomic
def record_inspections(*, actor: User, units: Sequence[UnitClaim], values: Mapping[str, Any]) -> None:
    """The inspection's facts, and any of items 14, 19 and 21. A `narrative` is added to each unit's own."""
    for unit in units:
        with _naming(unit):
            record_inspection(actor=actor, claim=unit.claim, version=unit.claim.version, values=values)
            if answers := _answers(unit, values):
                saved = unit.figures.production
                entries = entries_to_offer(unit.figures) | answers
                save_production(
                    actor=actor, claim=unit.claim, values=entries, version=saved.version if saved else None
                )


def _answers(unit: UnitClaim, values: Mapping[str, Any]) -> dict[str, Any]:
    answers = {name: values[name] for name in WORKSHEET_ANSWERS if values.get(name) is not None}
    if values.get("transferee"):
        answers |= {"transfer": True, "transferee": values["transferee"]}
    if unit.figures.is_shared and values.get("companion_policies"):
        answers["companion_policies"] = values["companion_policies"]
    narrative = entries_to_offer(unit.figures).get("narrative", "")
    if (added := values.get("narrative", "")) not in narrative:
        answers["narrative"] = f"{narrative}\n{added}".strip()
    return answers


@transaction.atomic
def issue_certifications(
    *, actor: User, units: Sequence[UnitClaim], before_work: bool = False, **heading: Any
) -> None:
    """The PCT Certification Form, or for a finalized claim the Set Out Certification Form."""
    for unit in units:
        with _naming(unit):
            if unit.claim.is_frozen:
                issue_set_out(actor=actor, claim=unit.claim, **heading)
            else:
                issue_certification(actor=actor, claim=unit.claim, before_work=before_work, **heading)


@transaction.atomic
def sign_as_adjuster(*, actor: User, forms: Sequence[UnitForm]) -> None:
    for each in forms:
        status = each.status
        with _naming(each.unit):
            sign(
                actor=actor,
                form=status.form,
                record=status.record,
                signer=Signer.ADJUSTER,
                method=Signature.Method.SCREEN,
                code=status.code,
                seen=status.digest,
            )


@transaction.atomic
def submit_claims(*, actor: User, units: Sequence[UnitClaim], note: str = "") -> None:
    for unit in units:
        with _naming(unit):
            submit(actor=actor, claim=unit.claim, version=unit.claim.version, note=note)


@contextmanager
def _naming(unit: UnitClaim) -> Iterator[None]:
    try:
        yield
    except ValidationError as error:
        named = {
            name or NON_FIELD_ERRORS: [f"Unit {unit.claim.unit.number}: {said}" for said in sentences]
            for name, sentences in by_field(error).items()
        }
        raise Refused(named) from error
