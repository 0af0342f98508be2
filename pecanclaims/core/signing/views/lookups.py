"""Fetching a form, or a part of one, through the form's own permission check."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect

from ...access import Request
from ...models import Signature
from ..paper import paper_form
from ..status import SigningStatus, signing_status


def get_status(request: Request, key: str, pk: int) -> SigningStatus:
    form = paper_form(key)
    return signing_status(form, form.get(request.user, pk))


def get_signature(request: Request, key: str, pk: int, signature_pk: int) -> Signature:
    paper_form(key).get(request.user, pk)
    return get_object_or_404(Signature, pk=signature_pk, form=key, record_id=pk)


def frame(status: SigningStatus) -> dict[str, Any]:
    """The context that every staff page of a form has."""
    crumbs = [(status.form.title, status.form.page_url(status.record)), ("Signatures", status.url)]
    return {"status": status, "claim": status.claim, "crumbs": crumbs, "back": status.url}


def turn_back(request: Request, status: SigningStatus) -> HttpResponse:
    """For a page whose job is done, or cannot be done yet: the form's own page says which."""
    if status.holds:
        messages.warning(request, "This form cannot be signed now.")
    return redirect(status.url)
