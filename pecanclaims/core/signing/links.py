"""Links that let an insured sign without an account: sent to them, or opened on the adjuster's device."""

import datetime
import hashlib
import secrets
import uuid
from collections.abc import Sequence
from typing import Any

from django.conf import settings
from django.core.mail import send_mail
from django.db import transaction
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone

from .. import records
from ..access import require_role
from ..errors import Refused, refuse_if
from ..models import Company, Record, Role, Signature, Signer, User
from .models import SigningLink
from .paper import PaperForm, paper_form
from .questions import Questions
from .services import locked_status, sign
from .status import SigningStatus, signing_status

LIFETIMES = {
    Signature.Method.LINK: datetime.timedelta(days=30),
    Signature.Method.SCREEN: datetime.timedelta(hours=1),
}
CONSENT = "I agree to sign this form electronically, and that my typed name counts as my signature."


@transaction.atomic
def make_links(
    *,
    actor: User,
    forms: Sequence[tuple[PaperForm[Any], Record]],
    method: Signature.Method = Signature.Method.LINK,
    email: str = "",
) -> str:
    """One link for each form, to be signed in this order. The token returned leads to them all."""
    require_role(actor, Role.ADJUSTER, Role.SUPERVISOR)
    first = token = secrets.token_urlsafe(32)
    shared = {"sitting": uuid.uuid4(), "expires_at": timezone.now() + LIFETIMES[method], "made_by": actor}
    for form, record in forms:
        status = locked_status(form, record, actor)
        refuse_if(status.holds)
        if not status.awaits_insured:
            raise Refused(f"The {form.title} is not waiting for the insured’s signature.")
        link = SigningLink(
            form=form.key,
            record_id=record.pk,
            token_hash=_hash(token),
            method=method,
            email=email,
            **shared,
            **record.scope()._asdict(),
        )
        action = (
            "Handed the device to the insured, to sign" if link.is_on_staff_device else "Made a link to sign"
        )
        records.create(link, actor=actor, action=f"{action} the {form.title}")
        token = next_token(token)
    return first


@transaction.atomic
def revoke_link(*, actor: User, link: SigningLink) -> None:
    require_role(actor, Role.ADJUSTER, Role.SUPERVISOR)
    paper_form(link.form).get(actor, link.record_id)
    end_sitting(actor=actor, link=link)


@transaction.atomic
def end_sitting(*, actor: User, link: SigningLink, reason: str = "") -> None:
    """Links made together lead to one another, so they end together. The caller checks permission."""
    for each in SigningLink.objects.select_for_update().filter(sitting=link.sitting):
        action = f"Revoked a link to sign the {paper_form(each.form).title}"
        records.update(
            each, {"revoked": True}, actor=actor, version=each.version, action=action, reason=reason
        )


@transaction.atomic
def answer_by_link(*, link: SigningLink, questions: Questions, version: int | None) -> None:
    status = _locked(link)
    questions.write(f"{status.form.insured(status.record)[0]} (insured)", version)


@transaction.atomic
def sign_by_link(
    *, link: SigningLink, name: str, consent: bool, seen: str, logged_in: User | None = None
) -> Signature:
    """`logged_in` is any staff member whose browser this was: an auditor would want to know."""
    status = _locked(link)
    if not consent:
        raise Refused({"consent": "Tick the box to sign here, or ask your adjuster for a paper form."})
    where = (
        f"on the device of {link.made_by}" if link.is_on_staff_device else f"by a link from {link.made_by}"
    )
    facts = [f"Signed {where}.", f"Agreed: “{CONSENT}”"]
    if link.email:
        facts.append(f"The link was made for {link.email}.")
    if logged_in:
        facts.append(f"The browser was logged in as {logged_in}.")
    return sign(
        actor=None,
        form=status.form,
        record=status.record,
        signer=Signer.INSURED,
        method=Signature.Method(link.method),
        code=status.code,
        seen=seen,
        name=name,
        reason=" ".join(facts),
    )


def open_link(token: str) -> tuple[SigningLink, SigningStatus] | None:
    """None alike for a token that is unknown, expired or revoked, and for a form that is gone."""
    link = SigningLink.objects.filter(token_hash=_hash(token)).select_related("made_by").first()
    if not (link and link.is_open and link.made_by.is_active):
        return None
    form = paper_form(link.form)
    record = form.model._default_manager.filter(pk=link.record_id).first()
    return (link, signing_status(form, record)) if record else None


def next_token(token: str) -> str:
    """Derived, so that one link can lead to the next with neither being stored."""
    return _hash(f"next {token}")[:43]


def link_url(token: str) -> str:
    return settings.BASE_URL + reverse("signing:link", args=[token])


def email_link(token: str, to: str, *, sender: User, titles: Sequence[str]) -> None:
    company = Company.current()
    days = LIFETIMES[Signature.Method.LINK].days
    context = {"company": company, "sender": sender, "titles": titles, "url": link_url(token), "days": days}
    subject = " ".join(f"{company.name}: please sign your {titles[0]}".split())
    send_mail(subject, render_to_string("signing/link_email.txt", context), None, [to])


def _locked(link: SigningLink) -> SigningStatus:
    form = paper_form(link.form)
    status = locked_status(form, form.model._default_manager.get(pk=link.record_id), None)
    if not SigningLink.objects.select_for_update().get(pk=link.pk).is_open:
        raise Refused("This link no longer works. Ask your adjuster for a new one.")
    return status


def _hash(token: str) -> str:
    return hashlib.sha256(token.encode()).hexdigest()
