"""Deciding on held entries, and loading work that was saved to a file."""

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.views.decorators.http import require_safe

from appraisals.access import LOCKS, get_claim
from appraisals.models import Claim
from pecanclaims.core.access import Request
from pecanclaims.core.files import download, read
from pecanclaims.core.pages import form_page, posted

from .. import services
from ..access import may_work
from ..descriptions import entries_in_words
from ..forms import DecisionForm, SavedWorkForm
from ..incoming import IncomingEntry, arrivals
from ..listing import kept_entries
from ..selectors import claim_to_change
from .photos import claim_work


def _entries_url(claim: Claim) -> str:
    return reverse("orchard:entries", args=[claim.number])


def entries(request: Request, number: str) -> HttpResponse:
    actor = request.user
    claim = get_claim(actor, number)
    form = DecisionForm(claim, **posted(request))
    ready: list[IncomingEntry] = []

    def prepare() -> None:
        if form.cleaned_data["decision"] == "apply":
            ready.extend(services.prepare_held(form.cleaned_data["entries"]))

    def save(_version: int | None) -> str:
        chosen, reason = form.cleaned_data["entries"], form.cleaned_data["reason"]
        if not ready:
            services.set_aside(actor=actor, claim=claim, uids=[entry.uid for entry in chosen], reason=reason)
            messages.success(request, f"Set aside {entries_in_words(len(chosen))}.")
            return _entries_url(claim)
        spare = form.cleaned_data["spare_stand"]
        left = services.apply_held(actor=actor, claim=claim, arrivals=ready, spare_stand=spare, reason=reason)
        if left < len(ready):
            messages.success(request, f"Applied {entries_in_words(len(ready) - left)}.")
        if left:
            messages.warning(request, f"{entries_in_words(left)} could not be applied. The reason is below.")
        return _entries_url(claim)

    return form_page(
        request,
        form,
        save,
        title="Entries from the orchard",
        template="orchard/entries.html",
        prepare=prepare,
        claim=claim,
        kept=kept_entries(claim),
        checked=set(request.POST.getlist("entries")),
        target=claim_to_change(claim),
        lock=LOCKS.get(claim.status),
        may_decide=may_work(actor, claim),
        saved_work=SavedWorkForm(claim),
    )


@claim_work
def load(request: Request, number: str) -> HttpResponse:
    claim = get_claim(request.user, number)
    form, back = SavedWorkForm(claim, **posted(request)), _entries_url(claim)
    ready: list[IncomingEntry] = []

    def prepare() -> None:
        ready.extend(arrivals(*form.cleaned_data["file"]))

    def save(_version: int | None) -> str:
        received = services.receive(actor=request.user, claim=claim, arrivals=ready)
        held = sum(entry.state == entry.State.HELD for entry in received.new)
        counts = f"{len(received.new) - held:,} applied, {held:,} kept for a decision"
        known = len(received.states) - len(received.new)
        messages.success(request, f"Loaded the file: {counts}, {known:,} already here.")
        if form.left_out:
            damaged = f"Left out as damaged in the file: {entries_in_words(form.left_out)}."
            messages.warning(request, f"{damaged} The device still has its own copy.")
        return back

    return form_page(
        request, form, save, title="Load saved work", prepare=prepare, button="Load", claim=claim, back=back
    )


@require_safe
def entry_file(request: Request, number: str, pk: int) -> HttpResponse:
    file = get_object_or_404(get_claim(request.user, number).orchard_entries, pk=pk).file
    if file is None:
        raise Http404
    return download(read(file), name=file.name, content_type=file.content_type)
