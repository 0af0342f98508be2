"""The app's own files. They hold nothing of any user's, so an expired log-in cannot stop an upgrade."""

from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from .. import icons, shell


@login_not_required
@require_safe
def app(request: HttpRequest) -> HttpResponse:
    return HttpResponse(shell.page())


@login_not_required
@require_safe
def worker(request: HttpRequest) -> HttpResponse:
    return HttpResponse(shell.worker(), content_type="text/javascript; charset=utf-8")


@login_not_required
@require_safe
def manifest(request: HttpRequest) -> HttpResponse:
    return HttpResponse(shell.manifest(), content_type="application/manifest+json")


@login_not_required
@require_safe
def icon(request: HttpRequest, size: int) -> HttpResponse:
    if size not in icons.SIZES:
        raise Http404
    return HttpResponse(icons.icon_png(size), content_type="image/png")
