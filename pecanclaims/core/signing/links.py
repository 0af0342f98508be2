"""Links that let an insured sign without an account: sent to them, or opened on the adjuster's device."""

import datetime
import hashlib
import secrets
import uuid
from collections.abc import Sequence
from typing import Any, NamedTuple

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
from ..transactions import write_transaction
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
CONSENT_TO_ALL = (
    "I agree to sign this form and those that follow it electronically, "
    "and that my typed name counts as my signature."
)


class Consent(NamedTuple):
    name: str
    # The title and reference of the form.
    given_on: str

    def is_of(self, name: str) -> bool:
        return name.split() == self.name.split()


@transaction.atomic
def make_links(
    *,
    actor: User,
    forms: Sequence[tuple[PaperForm[Any], Record]],
    method: Signature.Method = Signature.Method.LINK,
    email: str = "",
) -> str:
    """One link for each form, to be signed in this order. The token returned leads to them all.

    A prepared form may come after the one that it `follows`. It opens only if that is answered as expected.
    """
    require_role(actor, Role.ADJUSTER, Role.SUPERVISOR)
    first = token = secrets.token_urlsafe(32)
    shared = {"sitting": uuid.uuid4(), "expires_at": timezone.now() + LIFETIMES[method], "made_by": actor}
    for form, record in forms:
        status = locked_status(form, record, actor)
        link = SigningLink(
            form=form.key,
            record_id=record.pk,
            token_hash=_hash(token),
            method=method,
            email=email,
            **shared,
            **record.scope()._asdict(),
        )
        if not (_is_sent_ahead(link) and form.is_prepared(status.record)):
            refuse_if(status.holds)
            if not status.awaits_insured:
                raise Refused(f"The {form.title} is not waiting for the insured’s signature.")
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


@write_transaction
def sign_by_link(
    *,
    link: SigningLink,
    name: str,
    consent: bool,
    seen: str,
    logged_in: User | None = None,
    agreed: Consent | None = None,
) -> Signature:
    """`logged_in` is any staff member whose browser this was: an auditor would want to know.

    `agreed` is the consent given on an earlier form of the sitting, which then serves for this one.
    """
    status = _locked(link)
    earlier = agreed if agreed and not consent and agreed.is_of(name) else None
    if not (consent or earlier):
        raise Refused({"consent": "Check the box to sign here, or ask your adjuster for a paper form."})
    where = (
        f"on the device of {link.made_by}" if link.is_on_staff_device else f"by a link from {link.made_by}"
    )
    agreement = f"Agreed: “{consent_asked(link)}”"
    if earlier:
        agreement = f"Agreed when signing the {earlier.given_on}: “{CONSENT_TO_ALL}”"
    facts = [f"Signed {where}.", agreement]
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
    status = _status_of(link)
    return (link, status) if status else None


def consent_asked(link: SigningLink) -> str:
    more_follow = SigningLink.objects.filter(sitting=link.sitting, pk__gt=link.pk).exists()
    return CONSENT_TO_ALL if more_follow else CONSENT


def waits_for_adjuster(link: SigningLink, status: SigningStatus) -> bool:
    """The form was sent ahead, and the one that it follows is unsigned or was answered otherwise."""
    unsigned = Signer.INSURED not in status.valid
    return unsigned and _is_sent_ahead(link) and not status.form.is_as_prepared(status.record)


def can_sign(link: SigningLink, status: SigningStatus) -> bool:
    return status.awaits_insured and not waits_for_adjuster(link, status)


def next_to_sign(token: str) -> tuple[str, SigningStatus] | None:
    """The token and form of the first later link in the sitting that can be signed now."""
    while found := open_link(token := next_token(token)):
        if can_sign(*found):
            return token, found[1]
    return None


def sitting_of(link: SigningLink) -> list[tuple[SigningLink, SigningStatus]]:
    """Every form that was sent with this one and is still there."""
    found = ((each, _status_of(each)) for each in SigningLink.objects.filter(sitting=link.sitting))
    return [(each, status) for each, status in found if status]


def next_token(token: str) -> str:
    """Derived, so that one link can lead to the next with neither being stored."""
    return _hash(f"next {token}")[:43]


def link_url(token: str) -> str:
    return settings.BASE_URL + reverse("signing:link", args=[token])


def email_link(token: str, to: str, *, sender: User, titles: Sequence[str]) -> None:
    company = Company.current()
    days = LIFETIMES[Signature.Method.LINK].days
    context = {"company": company, "sender": sender, "titles": titles, "url": link_url(token), "days": days}
    what = titles[0] if len(titles) == 1 else "claim forms"
    subject = " ".join(f"{company.name}: please sign your {what}".split())
    send_mail(subject, render_to_string("signing/link_email.txt", context), None, [to])


def _locked(link: SigningLink) -> SigningStatus:
    form = paper_form(link.form)
    status = locked_status(form, form.model._default_manager.get(pk=link.record_id), None)
    if not SigningLink.objects.select_for_update().get(pk=link.pk).is_open:
        raise Refused("This link no longer works. Ask your adjuster for a new one.")
    if waits_for_adjuster(link, status):
        raise Refused("Your adjuster must look at this form before you sign it.")
    return status


def _status_of(link: SigningLink) -> SigningStatus | None:
    form = paper_form(link.form)
    record = form.model._default_manager.filter(pk=link.record_id).first()
    return signing_status(form, record) if record else None


def _is_sent_ahead(link: SigningLink) -> bool:
    follows = paper_form(link.form).follows
    sent_with = SigningLink.objects.filter(sitting=link.sitting, claim_id=link.claim_id)
    return bool(follows) and sent_with.filter(form=follows).exists()


def _hash(token: str) -> str:
    return hashlib.sha256(token.encode()).hexdigest()
