from django import forms
from django.core.exceptions import ValidationError
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from pecanclaims.core.access import Request
from pecanclaims.core.pages import form_page, posted
from pecanclaims.core.tables.problems import Problem, TableError
from pecanclaims.core.tables.writing import CONTENT_TYPES, table_response

from . import selectors, services
from .access import batches_for, get_kind, kinds_for
from .forms import UploadForm
from .kinds import KINDS
from .reading import read_file

MOST_PROBLEMS_SHOWN = 1000


def start(request: Request) -> HttpResponse:
    context = {"kinds": kinds_for(request.user), "recent": selectors.recent_imports(request.user)}
    return render(request, "imports/start.html", {"title": "Import", **context})


def upload(request: Request, key: str) -> HttpResponse:
    """Not a `form_page`: a long file must not be read under a lock, and a repeat only previews again."""
    kind = get_kind(request.user, key)
    form = UploadForm(kind=kind, user=request.user, initial=request.GET.dict(), **posted(request))
    problems: list[Problem] = []
    if form.is_valid():
        options = dict(form.cleaned_data)
        file, claim = options.pop("file"), options.pop("claim", None)
        try:
            table = read_file(kind, file.file, **options)
            return redirect(
                services.preview(user=request.user, kind=kind, table=table, file_name=file.name, claim=claim)
            )
        except TableError as error:
            problems = error.problems
        except ValidationError as error:
            problems = [Problem(sentence) for sentence in error.messages]
    context = {
        "title": kind.title,
        "crumbs": [("Import", reverse("imports:start"))],
        "kind": kind,
        "form": form,
        "problems": problems[:MOST_PROBLEMS_SHOWN],
        "problem_count": len(problems),
        "unconfirmed": selectors.UNCONFIRMED,
    }
    return render(request, "imports/upload.html", context)


def template(request: Request, key: str, file_format: str) -> HttpResponse:
    """Headers only: an example price left in by mistake would be taken for a real one."""
    headers = selectors.template_headers(get_kind(request.user, key))
    if file_format not in CONTENT_TYPES:
        raise Http404
    return table_response(f"{key}-template", file_format, headers, [])


def batch(request: Request, pk: int) -> HttpResponse:
    batch = get_object_or_404(batches_for(request.user), pk=pk)
    kind, effects = KINDS[batch.kind], selectors.effects(batch)
    again = reverse("imports:upload", args=[kind.key]) + (
        f"?claim={batch.claim.number}" if batch.claim else ""
    )

    return form_page(
        request,
        forms.Form(**posted(request)),
        lambda _version: batch.get_absolute_url(),
        # Outside the page's transaction, since a long file takes many. A repeat imports nothing twice.
        prepare=lambda: services.apply_batch(user=request.user, batch=batch),
        title=f"{kind.title}: {'imported' if batch.applied_at else 'preview'}",
        template="imports/batch.html",
        crumbs=[("Import", reverse("imports:start"))],
        claim=batch.claim,
        batch=batch,
        kind=kind,
        again=again,
        effects=effects[: selectors.MOST_SHOWN * 5],
        effect_count=len(effects),
        as_read=selectors.rows_as_read(batch),
        next_page=selectors.next_page(batch) if batch.applied_at else None,
        unconfirmed=selectors.UNCONFIRMED,
    )
