from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import redirect_to_login
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from . import citations, manual
from .topics import CONTENTS, PUBLIC


@require_safe
@login_not_required
def page(request: HttpRequest, name: str = CONTENTS[0]) -> HttpResponse:
    if not (request.user.is_authenticated or name in PUBLIC):
        return redirect_to_login(request.path)
    if name not in manual.files():
        raise Http404
    if not name.endswith(".md"):
        kind = "image/png" if name.endswith(".png") else "text/plain; charset=utf-8"
        return HttpResponse(manual.files()[name].read_bytes(), content_type=kind)
    title, body = manual.page(name)
    contents = [(each, manual.page(each)[0]) for each in CONTENTS]
    return render(request, "help/page.html", {"title": title, "body": body, "contents": contents})


@require_safe
@login_not_required
def citation(request: HttpRequest, text: str) -> HttpResponse:
    if not (explanations := citations.explain(text)):
        raise Http404
    return render(
        request, "help/citation.html", {"title": "What the rule says", "explanations": explanations}
    )
