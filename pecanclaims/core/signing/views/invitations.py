"""Letting the insured sign on a screen: theirs, by a link, or the adjuster's own."""

from collections.abc import Callable, Sequence
from typing import Any

from django import forms
from django.contrib import auth, messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect

from ...access import Request, only
from ...accounts.links import can_email
from ...models import Role, Signature
from ...pages import AfterCommit, form_page, posted
from .. import links
from ..forms import InviteForm
from ..models import SigningLink
from ..selectors import other_forms
from ..status import SigningStatus
from .lookups import frame, get_status, turn_back

Method = Signature.Method


@only(Role.ADJUSTER, Role.SUPERVISOR)
def new_link(request: Request, key: str, pk: int) -> HttpResponse:
    status = get_status(request, key, pk)
    days = links.LIFETIMES[Method.LINK].days

    def deliver(form: InviteForm, token: str) -> None:
        titles = [each.form.title for each in form.chosen]
        deliver_link(request, token, form.cleaned_data["email"], titles, show_as=_session_key(status))

    return _invite(
        request,
        status,
        Method.LINK,
        deliver,
        title="Send a link to sign",
        intro=f"The link opens this {status.form.title} with no account. "
        f"It works for {days} days, unless you revoke it.",
        button="Make the link",
    )


@only(Role.ADJUSTER, Role.SUPERVISOR)
def hand_over(request: Request, key: str, pk: int) -> HttpResponse:
    """Logs the adjuster out, so that whoever holds the device has the link's reach and no more."""

    def leave(_form: InviteForm, token: str) -> HttpResponse:
        auth.logout(request)
        return redirect("signing:link", token)

    return _invite(
        request,
        get_status(request, key, pk),
        Method.SCREEN,
        leave,
        title="Hand this device to the insured",
        template="signing/hand_over.html",
    )


@only(Role.ADJUSTER, Role.SUPERVISOR)
def revoke(request: Request, key: str, pk: int, link_pk: int) -> HttpResponse:
    status = get_status(request, key, pk)
    link = get_object_or_404(SigningLink, pk=link_pk, form=key, record_id=pk)

    def save(_version: int | None) -> str:
        links.revoke_link(actor=request.user, link=link)
        return status.url

    return form_page(
        request,
        forms.Form(**posted(request)),
        save,
        title="Revoke this link",
        intro="It stops working at once, with any link that was sent along with it. "
        "A signature already given stays.",
        done="The link is revoked.",
        button="Revoke the link",
        danger=True,
        **frame(status),
    )


def take_new_link(request: Request, status: SigningStatus) -> str:
    token = request.session.pop(_session_key(status), "")
    return links.link_url(token) if token else ""


def _invite(
    request: Request,
    status: SigningStatus,
    method: Method,
    deliver: Callable[[InviteForm, str], HttpResponse | None],
    **page: Any,
) -> HttpResponse:
    """`deliver` gets the token of the links that were made."""
    if not status.awaits_insured:
        return turn_back(request, status)
    ready = [each for each in other_forms(status) if each.ready_for_insured or _can_follow(each, status)]
    form = InviteForm(status, ready, by_email=method == Method.LINK, **posted(request))

    def save(_version: int | None) -> AfterCommit:
        chosen = [(each.form, each.record) for each in form.chosen]
        email = form.cleaned_data.get("email", "")
        token = links.make_links(actor=request.user, forms=chosen, method=method, email=email)
        return AfterCommit(status.url, lambda: deliver(form, token))

    return form_page(request, form, save, **page, **frame(status))


def _can_follow(other: SigningStatus, first: SigningStatus) -> bool:
    return other.form.follows == first.form.key and other.form.is_prepared(other.record)


def deliver_link(request: Request, token: str, email: str, titles: Sequence[str], *, show_as: str) -> None:
    """Emails it. Only a link that was not emailed is shown, once, from this key of the session."""
    if email and not can_email():
        messages.warning(request, "No mail server is set up. Copy the link below and send it yourself.")
    elif email:
        try:
            links.email_link(token, email, sender=request.user, titles=titles)
        except OSError:
            messages.error(request, "The email could not be sent. Copy the link below and send it yourself.")
        else:
            messages.success(request, f"The link was emailed to {email}.")
            return
    request.session[show_as] = token


def _session_key(status: SigningStatus) -> str:
    return f"new link {status.form.key} {status.record.pk}"
