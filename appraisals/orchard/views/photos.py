"""A claim's photos and notes."""

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.views.decorators.http import require_safe

from appraisals.access import LOCKS, get_claim
from appraisals.models import Claim
from pecanclaims.core.access import Request, only
from pecanclaims.core.files import serve
from pecanclaims.core.models import Role
from pecanclaims.core.pages import form_page, posted

from .. import services
from ..access import may_work
from ..blockers import orchard_blockers
from ..forms import CaptionForm, NoteForm, NoteTextForm, PhotosForm, RemovalForm
from ..models import Photo
from ..models.evidence import Evidence
from ..pictures import Picture, store_picture
from ..selectors import notes_of, photos_of

claim_work = only(Role.ADJUSTER, Role.SUPERVISOR)


def _photos_url(claim: Claim) -> str:
    return reverse("orchard:photos", args=[claim.number])


@require_safe
def photos(request: Request, number: str) -> HttpResponse:
    claim = get_claim(request.user, number)
    context = {
        "title": "Photos and notes",
        "claim": claim,
        "photos": photos_of(claim),
        "notes": notes_of(claim),
        "blockers": orchard_blockers(claim),
        "lock": LOCKS.get(claim.status),
        "may_edit": claim.is_editable and may_work(request.user, claim),
    }
    return render(request, "orchard/photos.html", context)


@require_safe
def picture(request: Request, number: str, pk: int, copy: str) -> HttpResponse:
    photo = get_object_or_404(get_claim(request.user, number).photos, pk=pk)
    if copy not in ("original", "preview", "thumbnail"):
        raise Http404
    return serve(getattr(photo, copy))


@claim_work
def add_photos(request: Request, number: str) -> HttpResponse:
    claim = get_claim(request.user, number)
    form, back = PhotosForm(claim, **posted(request)), _photos_url(claim)
    pictures: list[Picture] = []

    def prepare() -> None:
        pictures.extend(map(store_picture, form.cleaned_data.pop("photos")))

    def save(_version: int | None) -> str:
        for one in pictures:
            services.add_photo(actor=request.user, claim=claim, picture=one, **form.cleaned_data)
        return back

    return form_page(
        request, form, save, title="Add photos", prepare=prepare, button="Add", claim=claim, back=back
    )


@claim_work
def add_note(request: Request, number: str) -> HttpResponse:
    claim = get_claim(request.user, number)
    form, back = NoteForm(claim, **posted(request)), _photos_url(claim)

    def save(_version: int | None) -> str:
        services.add_note(actor=request.user, claim=claim, **form.cleaned_data)
        return back

    return form_page(request, form, save, title="Add a note", button="Add", claim=claim, back=back)


@claim_work
def change(request: Request, number: str, pk: int, model: type[Evidence]) -> HttpResponse:
    claim = get_claim(request.user, number)
    item = get_object_or_404(model, claim=claim, pk=pk)
    form_class = CaptionForm if isinstance(item, Photo) else NoteTextForm
    form, back = form_class(initial=vars(item), **posted(request)), _photos_url(claim)

    def save(version: int | None) -> str:
        services.change_evidence(actor=request.user, item=item, version=version, values=form.cleaned_data)
        return back

    title = "Change the caption" if isinstance(item, Photo) else "Change the note"
    return form_page(
        request, form, save, title=title, intro=item.subject, record=item, claim=claim, back=back
    )


@claim_work
def remove(request: Request, number: str, pk: int, model: type[Evidence]) -> HttpResponse:
    claim = get_claim(request.user, number)
    item = get_object_or_404(model, claim=claim, pk=pk)
    form, back = RemovalForm(**posted(request)), _photos_url(claim)

    def save(version: int | None) -> str:
        services.remove_evidence(actor=request.user, item=item, version=version, **form.cleaned_data)
        return back

    title = f"Remove this {item._meta.verbose_name}?"
    intro = f"{item}. The history keeps a record of it."
    return form_page(
        request,
        form,
        save,
        title=title,
        intro=intro,
        record=item,
        button="Remove",
        danger=True,
        claim=claim,
        back=back,
    )
