"""What becomes of a page that outlived its log-in."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect, JsonResponse
from django.middleware.csrf import get_token
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from ...access import Request
from .. import unsent
from ..middleware import to_login, wants_json

# Pages of the log-in itself have nothing worth keeping, and are simply shown again.
SHOWN_AFRESH = {"accounts:login", "accounts:code", "accounts:logout"}


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    """Every log-in changes the CSRF token, so this is where a form from before one arrives."""
    match = request.resolver_match
    if match and match.view_name in SHOWN_AFRESH and "csrftoken" in request.COOKIES:
        if match.view_name != "accounts:logout":
            messages.warning(request, "That page had expired. Try again.")
        return HttpResponseRedirect(request.get_full_path())
    if match and getattr(match.func, "login_required", True):
        if not request.user.is_authenticated:
            return to_login(request)
        if wants_json(request):
            return JsonResponse({"detail": "This page is from an earlier log-in. Reload it."}, status=403)
        if kept := unsent.keep(request):
            if kept.owner != request.user:
                page = {"title": "That page was opened by someone else"}
                return render(request, "accounts/not_yours.html", page, status=403)
            return redirect("accounts:unsent")
        if unsent.RESEND in request.POST:
            return redirect("accounts:unsent")
    return render(request, "403_csrf.html", status=403)


def fresh_token(request: Request) -> HttpResponse:
    """Lets an open page carry on after its own user, and no other, has logged in again in another tab."""
    owner, _title = unsent.read_mark(request.headers.get("X-Drawn-For", ""))
    return JsonResponse({"token": get_token(request) if owner == request.user else None})


def waiting(request: Request) -> HttpResponse:
    forms = [
        (form, unsent.typed(form), form.files.defer("data")) for form in unsent.waiting_for(request.user)
    ]
    if not forms:
        return HttpResponseRedirect("/")
    page = {"title": "Nothing you typed is lost", "forms": forms, "days": unsent.KEPT_FOR.days}
    return render(request, "accounts/unsent.html", page)


@require_POST
def discard(request: Request, pk: int) -> HttpResponse:
    unsent.waiting_for(request.user).filter(pk=pk).delete()
    messages.success(request, "The form was discarded.")
    return redirect("accounts:unsent")
