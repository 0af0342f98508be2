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
from django.db.models import Q
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone

from .. import records
from ..access import require_role
from ..errors import Refused, refuse_if
from ..models import Company, Event, Record, Role, Signature, Signer, User
from ..transactions import write_transaction
from .models import LinkUse, SigningLink
from .paper import PaperForm, facts_to_compare, paper_form
from .questions import Questions
from .services import end_sitting, locked_status, sign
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
# The apps whose records a worksheet or a PAW shows.
BEHIND_WORKSHEETS = r"^(policies|appraisals|workflow)\.|^payments\.transfer$"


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
        content = status.latest
        if _is_sent_ahead(link) and form.is_prepared(status.record):
            content = form.content_as_prepared(status.record)
        else:
            refuse_if(status.holds)
            if not status.awaits_insured:
                raise Refused(f"The {form.title} is not waiting for the insured’s signature.")
        link.sent = {"facts": content["facts"]} if "facts" in content else content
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
    agreed: Consent | None = None,
) -> Signature:
    """`agreed` is the consent given on an earlier form of the sitting, which then serves for this one."""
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
    signature = sign(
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
    LinkUse.objects.create(link=link, signature=signature)
    return signature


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


def why_not_signable(link: SigningLink, status: SigningStatus) -> str:
    """A link signs what it was sent for, once. The sentence is for the insured."""
    if signature := status.valid.get(Signer.INSURED):
        return f"{signature.name} has already signed this form, so nothing that you entered was saved."
    if waits_for_adjuster(link, status):
        return "Your adjuster must look at this form before you sign it."
    signed = [each.recorded_at for each in status.signatures if each.signer == Signer.INSURED]
    if signed and (max(signed) > link.made_at or link.uses.exists()):
        return "This form has been signed once since the link was sent. Ask your adjuster for a new link."
    if not (status.awaits_insured and _is_as_sent(link, status)):
        return "This form is not ready, or has changed since it was sent. Ask your adjuster for a new link."
    return ""


def can_sign(link: SigningLink, status: SigningStatus) -> bool:
    return not why_not_signable(link, status)


def _is_as_sent(link: SigningLink, status: SigningStatus) -> bool:
    if not link.sent:
        return not may_have_changed(link)
    then, now = facts_to_compare(link.form, link.sent, status.latest, ignore=status.form.handwritten)
    return then == now


def may_have_changed(link: SigningLink, before: Signature | None = None) -> bool:
    """For a link that did not keep what it was sent for, the history must tell.

    A form that the insured fills in is replaced, and never changed.
    """
    if link.sent or paper_form(link.form).handwritten:
        return False
    of_policy = Q(policy_id=link.policy_id) & (Q(claim_id=link.claim_id) | Q(claim_id=None))
    of_tables = Q(policy_id=None, code="changed", model__startswith="policies.")
    since = Event.objects.filter(of_policy | of_tables, pk__gt=records.history(link).values("pk")[:1])
    if before:
        since = since.filter(pk__lt=records.history(before).values("pk")[:1])
    return since.filter(model__regex=BEHIND_WORKSHEETS).exclude(actor=None, code="other").exists()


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
    """Until the mail server has taken it, the link counts as one that staff hold."""
    company = Company.current()
    days = LIFETIMES[Signature.Method.LINK].days
    context = {"company": company, "sender": sender, "titles": titles, "url": link_url(token), "days": days}
    what = titles[0] if len(titles) == 1 else "claim forms"
    subject = " ".join(f"{company.name}: please sign your {what}".split())
    send_mail(subject, render_to_string("signing/link_email.txt", context), None, [to])
    first = SigningLink.objects.get(token_hash=_hash(token))
    values = {"delivery": _delivery(first)}
    with transaction.atomic():
        for each in SigningLink.objects.select_for_update().filter(sitting=first.sitting):
            action = f"Emailed the link to sign the {paper_form(each.form).title}"
            records.update(each, values, actor=sender, version=each.version, action=action)


def _delivery(link: SigningLink) -> SigningLink.Delivery:
    """An address proves nothing if the sender typed it here, changed it on the policy, or is staff's own."""
    form, address = paper_form(link.form), link.email.casefold()
    _, on_file = form.insured(form.model._default_manager.get(pk=link.record_id))
    edits = Event.objects.filter(policy_id=link.policy_id, claim_id=None, actor=link.made_by)
    changes = edits.exclude(model=link._meta.label_lower).values_list("changes", flat=True)
    changed = any(change["field"] == "email" for each in changes for change in each)
    if address != on_file.casefold() or changed or User.objects.filter(email__iexact=address).exists():
        return SigningLink.Delivery.OTHER_ADDRESS
    return SigningLink.Delivery.EMAILED


def _locked(link: SigningLink) -> SigningStatus:
    form = paper_form(link.form)
    status = locked_status(form, form.model._default_manager.get(pk=link.record_id), None)
    if not SigningLink.objects.select_for_update().get(pk=link.pk).is_open:
        raise Refused("This link no longer works. Ask your adjuster for a new one.")
    if reason := why_not_signable(link, status):
        raise Refused(reason)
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
