"""The one way a page takes a form: once only, on the version shown, with the input kept on refusal."""

import hashlib
import json
import secrets
from collections.abc import Callable, Sequence
from typing import Any

from crispy_forms.helper import FormHelper
from django import forms
from django.contrib import messages
from django.core.exceptions import NON_FIELD_ERRORS, ObjectDoesNotExist, ValidationError
from django.db import IntegrityError, transaction
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import render

from .errors import Refused, Stale
from .models import Receipt, Record

# Takes the version that the page was drawn with; returns the address to go to next.
Save = Callable[[int | None], str]


def posted(request: HttpRequest) -> dict[str, Any]:
    """Keyword arguments that bind a form on POST and leave it unbound otherwise."""
    return {"data": request.POST, "files": request.FILES} if request.method == "POST" else {}


def form_page(
    request: HttpRequest,
    form: forms.BaseForm,
    save: Save,
    *,
    title: str,
    record: Record | None = None,
    rows: Sequence["forms.BaseForm | forms.BaseFormSet[Any]"] = (),
    prepare: Callable[[], object] | None = None,
    done: str = "",
    template: str = "core/form.html",
    **context: object,
) -> HttpResponse:
    """Shows `form`, and on a valid POST runs `save` in one transaction.

    `record` is the one whose version guards the edit, and `rows` are further forms that must be valid.
    `prepare` is slow work, such as rendering a PDF, done before any lock is taken.
    The stock template reads `intro`, `button`, `danger`, `back`, `crumbs` and `claim` from `context`.
    """
    version = record.version if record else None
    stale = None
    if request.method == "POST":
        version = _posted_version(request)
        key = _receipt_key(request)
        if receipt := Receipt.objects.filter(pk=key).first():
            return HttpResponseRedirect(receipt.url)
        if all([part.is_valid() for part in (form, *rows)]):  # noqa: C419 - every part must show its errors
            try:
                if not request.POST.get("once"):
                    raise Refused("The page was incomplete, so nothing was saved. Check it and save again.")
                if prepare:
                    prepare()
                url = _save_once(key, lambda: save(version))
            except Stale as error:
                stale, version = error, error.current.version
                _show(form, error)
            except ValidationError as error:
                _show(form, error)
            except ObjectDoesNotExist:
                form.add_error(None, "Nothing was saved: someone removed this record in the meantime.")
            else:
                if done:
                    messages.success(request, done)
                return HttpResponseRedirect(url)
    helper = getattr(form, "helper", None) or FormHelper(form)
    helper.form_tag = helper.include_media = False
    helper.disable_csrf = True
    page = {"form": form, "helper": helper, "rows": rows, "title": title, "stale": stale}
    guards = {"once": secrets.token_urlsafe(16), "version": version}
    return render(request, template, page | guards | context)


def _posted_version(request: HttpRequest) -> int | None:
    text = request.POST.get("version", "")
    return int(text) if text.isascii() and text.isdigit() and len(text) < 10 else None


def _receipt_key(request: HttpRequest) -> str:
    """Covers the values too: going back and sending other values is a new request, not a repeat."""
    values = sorted((name, sent) for name, sent in request.POST.lists() if name != "csrfmiddlewaretoken")
    files = sorted((name, [(f.name, f.size) for f in sent]) for name, sent in request.FILES.lists())
    return hashlib.sha256(json.dumps([request.user.pk, request.path, values, files]).encode()).hexdigest()


def _save_once(key: str, save: Callable[[], str]) -> str:
    try:
        with transaction.atomic():
            # A simultaneous twin waits on this key, then fails on it.
            receipt = Receipt.objects.create(key=key)
            receipt.url = save()
            receipt.save()
            return receipt.url
    except IntegrityError as error:
        if first := Receipt.objects.filter(pk=key).first():
            return first.url
        raise Refused("Nothing was saved: this clashes with a record that someone has just saved.") from error


def _show(form: forms.BaseForm, error: ValidationError) -> None:
    by_field = error.message_dict if hasattr(error, "error_dict") else {NON_FIELD_ERRORS: error.messages}
    for name, sentences in by_field.items():
        for sentence in sentences:
            form.add_error(name if name in form.fields else None, sentence)
