"""What a claim's form pages have in common."""

from collections.abc import Callable, Iterable
from typing import Any

from django import forms
from django.core.exceptions import PermissionDenied
from django.http import HttpResponse
from django.urls import reverse

from pecanclaims.core.access import Request
from pecanclaims.core.models import Record
from pecanclaims.core.pages import Save, form_page

from ..access import READ_ONLY, why_locked
from ..models import Claim


def worksheet_url(claim: Claim) -> str:
    return reverse("appraisals:worksheet", args=[claim.number])


def values_of(record: Record | None, names: Iterable[str]) -> dict[str, Any]:
    return {name: getattr(record, name) for name in names} if record else {}


def then_go(url: str, action: Callable[[int | None], object]) -> Save:
    def save(version: int | None) -> str:
        action(version)
        return url

    return save


def claim_page(
    request: Request, claim: Claim, form: forms.BaseForm, save: Save, **options: Any
) -> HttpResponse:
    """A form that is shown disabled, with the reason, to someone who cannot save it.

    A POST to a locked claim goes on to its service, which refuses it with the input kept.
    """
    if request.method == "POST" and request.user.is_administrator:
        raise PermissionDenied(READ_ONLY)
    defaults = {
        "locked": why_locked(request.user, claim),
        "template": "appraisals/form.html",
        "back": worksheet_url(claim),
    }
    page: dict[str, Any] = defaults | options
    if page["locked"] and not form.is_bound:
        for field in form.fields.values():
            field.disabled = True
    return form_page(request, form, save, claim=claim, **page)


def removal_page(
    request: Request, claim: Claim, record: Record, remove: Save, *, title: str, intro: str, back: str
) -> HttpResponse:
    form = forms.Form(request.POST if request.method == "POST" else None)
    page = {"title": title, "intro": intro, "back": back, "button": "Remove", "danger": True}
    return claim_page(request, claim, form, remove, record=record, done="Removed.", **page)
