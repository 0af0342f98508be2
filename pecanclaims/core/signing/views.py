from django.http import Http404, HttpResponse

from ..access import Request
from ..files import download, serve
from .documents import blank_pdf, current_document, file_name
from .paper import paper_form


def pdf(request: Request, key: str, pk: int) -> HttpResponse:
    form = paper_form(key)
    return serve(current_document(form, form.get(request.user, pk)).pdf)


def blank(request: Request, key: str, pk: int) -> HttpResponse:
    form = paper_form(key)
    record = form.get(request.user, pk)
    if not form.has_blank:
        raise Http404
    name = f"blank-{file_name(form, record)}"
    return download(blank_pdf(form, record), name=name, content_type="application/pdf", attach=False)
