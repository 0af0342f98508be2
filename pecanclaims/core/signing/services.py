"""Signing a form."""

import datetime
from typing import Any

from django.db import transaction
from django.utils import timezone

from .. import records
from ..errors import Refused, refuse_if
from ..models import Record, Signature, Signer, User
from ..uploads import Upload
from .documents import current_document
from .paper import PaperForm, version_code
from .status import signing_status


@transaction.atomic
def sign(
    *,
    actor: User | None,
    form: PaperForm[Any],
    record: Record,
    signer: Signer,
    method: Signature.Method,
    code: str,
    name: str = "",
    signed_on: datetime.date | None = None,
    scan: Upload | None = None,
) -> Signature:
    """`code` is the version code of the copy that was signed; `actor` is None for an insured on a link."""
    form.lock(record, actor)
    record = form.model._default_manager.get(pk=record.pk)
    status = signing_status(form, record)
    signed_on = signed_on or timezone.localdate()
    if status.frozen or signer in status.valid:
        raise Refused(f"The {signer} has already signed this form, or it is frozen.")
    if signer not in form.signers(record):
        raise Refused(f"The {signer} does not sign this form.")
    refuse_if(form.holds(record))
    if code != version_code(form, record, status.content):
        raise Refused(
            {"code": "That copy is out of date: the form has changed since. Have a new one signed."}
        )
    if signed_on > timezone.localdate():
        raise Refused({"signed_on": "This date is in the future."})
    if signer == Signer.ADJUSTER:
        insured = status.valid.get(Signer.INSURED)
        if Signer.INSURED in status.missing or (insured and signed_on < insured.signed_on):
            raise Refused("The insured signs first, and the adjuster after.")
    elif method == Signature.Method.PAPER and not scan:
        raise Refused({"scan": "Attach the signed copy."})
    staff = actor if signer == Signer.ADJUSTER else None
    signature = Signature(
        **record.scope()._asdict(),
        form=form.key,
        record_id=record.pk,
        signer=signer,
        digest=status.digest,
        document=current_document(form, record),
        method=method,
        name=str(staff) if staff else name,
        code=staff.code if staff else "",
        signed_on=signed_on,
        scan=scan.store() if scan else None,
        recorded_by=actor,
    )
    who = actor or f"{name} (insured)"
    records.create(signature, actor=who, action=f"{signer.label} signed the {form.title}")
    form.signed(record, signer, who)
    return signature
