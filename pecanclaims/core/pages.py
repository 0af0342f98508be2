"""The one way a page takes a form: once only, on the version shown, with the input kept on refusal."""

import hashlib
import json
import logging
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from crispy_forms.helper import FormHelper
from django import forms
from django.contrib import messages
from django.core.exceptions import ObjectDoesNotExist, ValidationError
from django.db import IntegrityError
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import render
from django.utils.http import url_has_allowed_host_and_scheme

from .errors import Stale, by_field
from .models import Event, Receipt, Record
from .receipts import check_once, new_once
from .transactions import write_transaction

logger = logging.getLogger(__name__)
# What PostgreSQL calls a second record with the same key, and a reference to one that is gone.
CLASHES = {"23505", "23503"}


@dataclass(frozen=True)
class AfterCommit:
    """For a save with more to do once it is committed and holds no lock, such as sending an email.

    `act` may answer in place of the redirect to `url`. A repeat of the request only goes to `url`.
    """

    url: str
    act: Callable[[], HttpResponse | None] = lambda: None


# Takes the version that the page was drawn with; returns the address to go to next.
Save = Callable[[int | None], str | AfterCommit]


def posted(request: HttpRequest) -> dict[str, Any]:
    """Keyword arguments that bind a form on POST and leave it unbound otherwise."""
    return {"data": request.POST, "files": request.FILES} if request.method == "POST" else {}


def came_from(request: HttpRequest) -> str:
    """`?next=`, if it is a page of this site."""
    url = request.GET.get("next", "")
    plain = url.isprintable() and len(url) < 2000 and url.startswith(("/", request.build_absolute_uri("/")))
    return url if plain and url_has_allowed_host_and_scheme(url, request.get_host()) else ""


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
    """Shows `form`, and on a valid POST runs `save` in one `write_transaction`.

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
        last_event = Event.objects.values_list("pk", flat=True).last() or 0
        if all([part.is_valid() for part in (form, *rows)]):  # noqa: C419 - every part must show its errors
            try:
                check_once(request.POST.get("once", ""))
                if prepare:
                    prepare()
                after = _save_once(key, lambda: save(version))
            except Stale as error:
                stale, version = error, error.current.version
                _show(form, error)
            except ValidationError as error:
                _show(form, error)
            except (IntegrityError, ObjectDoesNotExist) as error:
                if not (sentence := _lost_race(error, last_event)):
                    raise
                logger.warning("A save lost a race", exc_info=True, extra={"request": request})
                form.add_error(None, sentence)
            else:
                if done:
                    messages.success(request, done)
                return after.act() or HttpResponseRedirect(after.url)
    helper = getattr(form, "helper", None) or FormHelper(form)
    helper.form_tag = helper.include_media = False
    helper.disable_csrf = True
    page = {"form": form, "helper": helper, "rows": rows, "title": title, "stale": stale}
    guards = {"once": new_once(), "version": version}
    return render(request, template, page | guards | context)


def _posted_version(request: HttpRequest) -> int | None:
    text = request.POST.get("version", "")
    return int(text) if text.isascii() and text.isdigit() and len(text) < 10 else None


def _receipt_key(request: HttpRequest) -> str:
    """Covers the values too: going back and sending other values is a new request, not a repeat."""
    values = sorted((name, sent) for name, sent in request.POST.lists() if name != "csrfmiddlewaretoken")
    files = sorted((name, [(f.name, f.size) for f in sent]) for name, sent in request.FILES.lists())
    return hashlib.sha256(json.dumps([request.user.pk, request.path, values, files]).encode()).hexdigest()


def _save_once(key: str, save: Callable[[], str | AfterCommit]) -> AfterCommit:
    @write_transaction
    def save_with_receipt() -> AfterCommit:
        # A simultaneous twin waits on this key, then fails on it.
        receipt = Receipt.objects.create(key=key)
        saved = save()
        after = AfterCommit(saved) if isinstance(saved, str) else saved
        receipt.url = after.url
        receipt.save()
        return after

    try:
        return save_with_receipt()
    except IntegrityError:
        if first := Receipt.objects.filter(pk=key).first():
            return AfterCommit(first.url)
        raise


def _lost_race(error: Exception, last_event: int) -> str:
    """What to tell the user if a write made since `last_event` can explain the error. If not, it is a fault.

    SQLite takes one write at a time, so there a service's own checks see every clash.
    """
    if not Event.objects.filter(pk__gt=last_event).exists():
        return ""
    if getattr(error.__cause__, "sqlstate", None) in CLASHES:
        return "Nothing was saved: this clashes with a record that someone has just saved."
    # A relation that was never set raises an error that is both of these.
    if isinstance(error, ObjectDoesNotExist) and not isinstance(error, AttributeError):
        return "Nothing was saved: someone removed this record in the meantime."
    return ""


def _show(form: forms.BaseForm, error: ValidationError) -> None:
    for name, sentences in by_field(error).items():
        for sentence in sentences:
            form.add_error(name if name in form.fields else None, sentence)
