"""A form's PDFs and scans, and finding a form by its version code."""

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render

from ...access import Request
from ...files import download, serve
from ...models import Record
from ...uploads import show
from ..documents import blank_pdf, current_document, file_name, signed_copy
from ..forms import CodeForm
from ..paper import PaperForm, R, paper_form
from ..selectors import find_printing
from ..versions import changes_since
from .lookups import frame, get_signature


def pdf(request: Request, key: str, pk: int) -> HttpResponse:
    form = paper_form(key)
    record = form.get(request.user, pk)
    form.prefetch(record)
    return serve(current_document(form, record).pdf)


def blank(request: Request, key: str, pk: int) -> HttpResponse:
    form = paper_form(key)
    record: Record = form.get(request.user, pk)
    if not form.has_blank:
        raise Http404
    return serve_blank(form, record)


def serve_blank(form: PaperForm[R], record: R) -> HttpResponse:
    name = f"blank-{file_name(form, record)}"
    return download(blank_pdf(form, record), name=name, content_type="application/pdf", attach=False)


def scan(request: Request, key: str, pk: int, signature_pk: int) -> HttpResponse:
    signature = get_signature(request, key, pk, signature_pk)
    if not signature.scan:
        raise Http404
    return show(signature.scan)


def copy(request: Request, key: str, pk: int, signature_pk: int) -> HttpResponse:
    return serve(signed_copy(get_signature(request, key, pk, signature_pk)).pdf)


def look_up(request: Request, code: str = "") -> HttpResponse:
    """Where a form's QR code leads, and where its code can be typed."""
    typed = code or request.GET.get("code")
    form = CodeForm(None if typed is None else {"code": typed})
    found = find_printing(request.user, form.cleaned_data["code"]) if form.is_valid() else None
    if not found:
        if form.is_valid():
            form.add_error("code", "None of your forms was printed with this code. Check each character.")
        page = {"form": form, "title": "Find a form by its version code"}
        return render(request, "signing/look_up.html", page, status=404 if code else 200)
    document, status = found
    if status.is_current(document) and not status.retired:
        if status.holds:
            messages.warning(request, f"Copy {document.code} is a draft, and cannot be signed yet.")
        else:
            messages.success(request, f"Copy {document.code} is the current version of this form.")
        return redirect(f"{status.url}?code={document.code}")
    page = {
        "title": "This copy is out of date",
        "document": document,
        "changes": changes_since(document, status),
    }
    return render(request, "signing/outdated.html", frame(status) | page)
