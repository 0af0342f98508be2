"""Signing a form, and withdrawing a signature that was recorded in error."""

import datetime
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils import timezone

from .. import records
from ..errors import Refused, by_field, refuse_if
from ..formats import day
from ..models import Document, Record, Signature, Signer, StoredFile, User
from ..transactions import write_transaction
from ..uploads import Upload
from .documents import document_to_sign
from .models import LinkUse, SigningLink
from .paper import PaperForm, paper_form
from .signed_copies import check_signed, copy_of, own_part
from .status import SigningStatus, signing_status
from .versions import check_code, printing_in_hand

Method = Signature.Method


def locked_status(form: PaperForm[Any], record: Record, actor: User | None) -> SigningStatus:
    """Takes the form's lock, and reads the record again."""
    form.lock(record, actor)
    return signing_status(form, form.model._default_manager.get(pk=record.pk))


def why_locked(status: SigningStatus, user: User) -> str:
    """What a signing service would answer this user before it looked at the form; empty if nothing."""
    if user.is_administrator:
        return "Adjusters and supervisors take signatures."
    if status.frozen:
        return "This form is frozen: it will always print as it does now."
    try:
        status.form.lock(status.record, user)
    except Refused as error:
        return " ".join(error.messages)
    except PermissionDenied as error:
        return str(error)
    return ""


@write_transaction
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
    scan: Upload | StoredFile | None = None,
    seen: str | None = None,
    reason: str = "",
    document: Document | None = None,
    ink_seen: bool = False,
    sheets_seen: bool = False,
) -> Signature:
    """`code` is the version code of the copy that was signed; `actor` is None for an insured on a link.

    `seen` is the digest of what a screen showed: unlike the code, it covers the insured's own entries.
    `document` is the printing that was signed, where an earlier signature on the same sheet names it.
    `ink_seen` and `sheets_seen` are the recorder's word for a signature or a sheet that the app cannot find.
    """
    status = locked_status(form, record, actor)
    record, signed_on = status.record, signed_on or timezone.localdate()
    _check_open(status, signer)
    if seen is not None and seen != status.digest:
        raise Refused("The form changed while this page was open. Read it again, then sign.")
    check_code(status, code)
    if signed_on > timezone.localdate():
        raise Refused({"signed_on": "This date is in the future."})
    form.check_signing(record, signer, signed_on)
    if method == Method.PAPER and not scan:
        raise Refused({"scan": "Attach the signed copy."})
    staff = _adjuster(status, actor, method, signed_on) if signer == Signer.ADJUSTER else None
    name = str(staff) if staff else " ".join(name.split())
    if not name:
        raise Refused({"name": "Give the name of the person who signed."})
    kept = own_part(scan, status) if scan else None
    if kept:
        check_signed(copy_of(status, kept, [signer]), ink_seen=ink_seen, sheets_seen=sheets_seen)
    if not (document and document.digest == status.digest):
        in_hand = printing_in_hand(status, signed_on, code) if method == Method.PAPER else None
        document = document_to_sign(status, in_hand)
    signature = Signature(
        **record.scope()._asdict(),
        form=form.key,
        record_id=record.pk,
        signer=signer,
        digest=status.digest if status.valid else document.digest,
        document=document,
        method=method,
        user=staff,
        name=name,
        code=staff.code if staff else "",
        signed_on=signed_on,
        scan=kept,
        recorded_by=actor,
    )
    who = actor or f"{name} (insured)"
    records.create(signature, actor=who, action=f"{signer.label} signed the {form.title}", reason=reason)
    form.signed(record, signer, who)
    return signature


@write_transaction
def sign_on_paper(
    *,
    actor: User,
    form: PaperForm[Any],
    record: Record,
    code: str,
    scan: Upload | StoredFile | None,
    dates: dict[Signer, datetime.date],
    name: str = "",
    reason: str = "",
    ink_seen: bool = False,
    sheets_seen: bool = False,
) -> list[Signature]:
    """Records the signatures on one signed sheet. `name` is the insured's, as signed."""
    if not dates:
        raise Refused("Enter the date beside each signature that is on the copy.")
    signatures: list[Signature] = []
    for signer in (signer for signer in Signer if signer in dates):
        try:
            signature = sign(
                actor=actor,
                form=form,
                record=record,
                signer=signer,
                method=Method.PAPER,
                code=code,
                name=name,
                signed_on=dates[signer],
                scan=signatures[0].scan if signatures else scan,
                reason=reason,
                document=signatures[0].document if signatures else None,
                ink_seen=ink_seen,
                sheets_seen=sheets_seen,
            )
        except Refused as error:
            if "signed_on" in by_field(error):
                raise Refused({f"{signer}_signed_on": error.messages}) from error
            raise
        signatures.append(signature)
    return signatures


@transaction.atomic
def withdraw_signature(
    *,
    actor: User,
    form: PaperForm[Any],
    record: Record,
    signature: Signature,
    version: int | None,
    reason: str,
) -> None:
    """The adjuster signs after the insured, so withdrawing the insured's signature takes both."""
    status = locked_status(form, record, actor)
    if status.frozen:
        raise Refused("This form is frozen, and its signatures with it.")
    if signature not in status.valid.values():
        raise Refused("This signature no longer stands.")
    if not reason.strip():
        raise Refused({"reason": "Say why the signature is withdrawn."})
    withdrawn = [records.current(signature, version=version)]
    if signature.signer == Signer.INSURED and Signer.ADJUSTER in status.valid:
        withdrawn.append(status.valid[Signer.ADJUSTER])
    for each in withdrawn:
        action = f"Withdrew the {each.signer}’s signature on the {form.title}"
        records.update(
            each, {"withdrawn": True}, actor=actor, version=each.version, action=action, reason=reason
        )
        form.signature_withdrawn(status.record, Signer(each.signer), actor)
    # Whoever gave this signature holds the way to the other forms that were sent with it.
    if use := LinkUse.objects.filter(signature=signature).first():
        end_sitting(actor=actor, link=use.link, reason="A signature given through it was withdrawn.")


@transaction.atomic
def end_sitting(*, actor: User, link: SigningLink, reason: str = "") -> None:
    """Links made together lead to one another, so they end together. The caller checks permission."""
    for each in SigningLink.objects.select_for_update().filter(sitting=link.sitting):
        action = f"Revoked a link to sign the {paper_form(each.form).title}"
        records.update(
            each, {"revoked": True}, actor=actor, version=each.version, action=action, reason=reason
        )


def _check_open(status: SigningStatus, signer: Signer) -> None:
    if status.frozen:
        raise Refused("This form is frozen, and takes no more signatures.")
    if signer in status.valid:
        raise Refused(f"The {signer} has already signed this form.")
    refuse_if(status.holds)
    if signer not in status.open_to:
        raise Refused(f"The {signer} does not sign this form.")
    if not status.form.is_answered(status.record):
        raise Refused("The insured’s items must be filled in before anyone signs.")


def _adjuster(status: SigningStatus, actor: User | None, method: str, signed_on: datetime.date) -> User:
    """A supervisor may record the adjuster's signature from paper, but never sign in their place."""
    adjuster = status.signing_adjuster(actor) if actor else None
    if not adjuster:
        raise Refused("Only an adjuster signs here. If the claim has none, assign one first.")
    if adjuster != actor and method != Method.PAPER:
        raise Refused(f"Only the claim’s own adjuster, {adjuster}, can sign as its adjuster.")
    if Signer.INSURED in status.missing:
        raise Refused("The insured signs first, and the adjuster after.")
    insured = status.valid.get(Signer.INSURED)
    if insured and signed_on < insured.signed_on:
        raise Refused(
            {"signed_on": f"The adjuster signs last, and the insured signed on {day(insured.signed_on)}."}
        )
    return adjuster
