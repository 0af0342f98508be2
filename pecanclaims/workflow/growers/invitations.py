"""One link for all of a grower's forms: sent to them, or opened on the adjuster's device."""

from collections.abc import Callable
from typing import Any

from django.contrib import auth, messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import reverse

from appraisals.access import get_claim
from appraisals.models import Claim
from pecanclaims.core.access import Request, only
from pecanclaims.core.models import Role, Signature
from pecanclaims.core.pages import AfterCommit, form_page, posted
from pecanclaims.core.signing import links
from pecanclaims.core.signing.views.invitations import deliver_link

from .forms import InviteAllForm
from .selectors import grower_loss

Method = Signature.Method


@only(Role.ADJUSTER, Role.SUPERVISOR)
def new_link(request: Request, number: str) -> HttpResponse:
    claim = get_claim(request.user, number)

    def deliver(values: dict[str, Any], token: str) -> None:
        titles = list(map(str, values["forms"]))
        deliver_link(request, token, values["email"], titles, show_as=_session_key(claim))

    days = links.LIFETIMES[Method.LINK].days
    intro = (
        f"One link opens all these forms, with no account. It works for {days} days, unless you revoke it."
    )
    return _invite(
        request, claim, Method.LINK, deliver, title="Send a link to sign", intro=intro, button="Make the link"
    )


@only(Role.ADJUSTER, Role.SUPERVISOR)
def hand_over(request: Request, number: str) -> HttpResponse:
    def leave(_values: dict[str, Any], token: str) -> HttpResponse:
        auth.logout(request)
        return redirect("signing:link", token)

    page = {"title": "Hand this device to the insured", "template": "signing/hand_over.html"}
    return _invite(request, get_claim(request.user, number), Method.SCREEN, leave, **page)


def take_new_link(request: Request, claim: Claim) -> str:
    token = request.session.pop(_session_key(claim), "")
    return links.link_url(token) if token else ""


def _invite(
    request: Request,
    claim: Claim,
    method: Method,
    deliver: Callable[[dict[str, Any], str], HttpResponse | None],
    **page: Any,
) -> HttpResponse:
    back, offered = (
        reverse("growers:loss", args=[claim.number]),
        grower_loss(request.user, claim).for_one_sitting,
    )
    if not offered and request.method != "POST":
        messages.info(request, "No form is waiting for the insured’s signature.")
        return redirect(back)
    initial = {"email": claim.unit.policy.insured.email}
    form = InviteAllForm(offered, by_email=method == Method.LINK, initial=initial, **posted(request))

    def save(_version: int | None) -> AfterCommit:
        values = form.cleaned_data
        chosen = [(each.status.form, each.status.record) for each in values["forms"]]
        token = links.make_links(
            actor=request.user, forms=chosen, method=method, email=values.get("email", "")
        )
        return AfterCommit(back, lambda: deliver(values, token))

    return form_page(request, form, save, claim=claim, back=back, **page)


def _session_key(claim: Claim) -> str:
    return f"new link of loss {claim.pk}"
