"""Files in Safari and in the installed iPhone app, which has no address bar and no back button."""

import base64
from collections.abc import Callable
from itertools import islice

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.http import parse_header_parameters

from .. import pdfs, pictures

Handler = Callable[[HttpRequest], HttpResponse]
# Set by static/core/installed.js. The installed app does not share its cookies with Safari.
COOKIE = "installed"
MOST_PAGES = 60
PAGE_PIXELS = 1700
# A browser shows a PDF or a picture in a page of its own, which needs inline styles and a plug-in.
FILE_POLICY = "script-src 'none'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"


def file_viewer(get_response: Handler) -> Handler:
    """In the installed app, a link to a file opens a page that shows it and leads back."""

    def answer(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        kind = response.get("Content-Type", "")
        is_picture = kind in ("image/jpeg", "image/png", "image/gif", "image/webp")
        if kind == "application/pdf" or is_picture:
            response["Content-Security-Policy"] = FILE_POLICY
        elif "Content-Disposition" not in response:
            return response
        is_link = request.method == "GET" and request.headers.get("Accept", "").startswith("text/html")
        if not (COOKIE in request.COOKIES and is_link and response.status_code == 200):
            return response
        name = parse_header_parameters(response.get("Content-Disposition", ""))[1].get("filename", "file")
        pages, count = _drawn(response.getvalue()) if kind == "application/pdf" else ([], 0)
        shown = [request.get_full_path()] if is_picture else pages
        context = {"title": name, "pages": shown, "more": count - len(pages)}
        return render(request, "operations/viewer.html", context)

    return answer


def _drawn(pdf: bytes) -> tuple[list[str], int]:
    """As pictures, since an iPhone shows only the first page of a PDF inside a page."""
    drawn = (
        pictures.as_jpeg(page, quality=70) for page in islice(pdfs.drawn_pages(pdf, PAGE_PIXELS), MOST_PAGES)
    )
    return [f"data:image/jpeg;base64,{base64.b64encode(page).decode()}" for page in drawn], pdfs.page_count(
        pdf
    )
