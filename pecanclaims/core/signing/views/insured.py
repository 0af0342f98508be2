"""What the holder of a link sees: one form, to fill in, read, sign and keep."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache

from ...files import serve
from ...models import Company, Signer, User
from ...pages import Then, form_page, posted
from .. import links
from ..documents import current_document
from ..forms import InsuredSignature
from ..models import SigningLink
from ..screen import sheet
from ..status import SigningStatus


@dataclass(frozen=True)
class Visit:
    token: str
    link: SigningLink
    status: SigningStatus

    @property
    def context(self) -> dict[str, Any]:
        form, record = self.status.form, self.status.record
        about = {"insured": form.insured(record)[0], "reference": form.reference(record)}
        return vars(self) | about | {"company": Company.current()}


def by_link(view: Callable[[HttpRequest, Visit], HttpResponse]) -> Callable[..., HttpResponse]:
    @login_not_required
    @never_cache
    @wraps(view)
    def opened(request: HttpRequest, token: str) -> HttpResponse:
        if found := links.open_link(token):
            response = view(request, Visit(token, *found))
        else:
            page = {"title": "This link no longer works", "company": Company.current()}
            response = render(request, "signing/insured/closed.html", page, status=404)
        # The address is the secret. "no-referrer" would also blank the Origin that the CSRF check reads.
        response["Referrer-Policy"] = "strict-origin"
        response["X-Robots-Tag"] = "noindex, nofollow"
        return response

    return opened


@by_link
def answers(request: HttpRequest, visit: Visit) -> HttpResponse:
    status = visit.status
    questions = status.form.questions(status.record, guided=True, data=posted(request).get("data"))
    if not (questions and status.awaits_insured):
        return redirect("signing:link", visit.token)

    def save(version: int | None) -> str:
        links.answer_by_link(link=visit.link, questions=questions, version=version)
        return "../"  # Relative, because the address is stored and the token must not be.

    template = "signing/insured/answers.html"
    return form_page(
        request,
        questions,
        save,
        title=status.form.title,
        record=status.record,
        template=template,
        **visit.context,
    )


@by_link
def review(request: HttpRequest, visit: Visit) -> HttpResponse:
    status = visit.status
    if not status.awaits_insured:
        return _finished(request, visit)
    if not status.form.is_answered(status.record):
        return redirect("signing:link_answers", visit.token)
    form = InsuredSignature(initial={"name": request.session.get(_name_key(visit.link))}, **posted(request))

    def go_on() -> HttpResponse | None:
        """The next form of the sitting gets the name. On a borrowed device there is no copy to stop for."""
        token = links.next_token(visit.token)
        if not (following := links.open_link(token)):
            return None
        request.session[_name_key(following[0])] = form.cleaned_data["name"]
        if not visit.link.is_on_staff_device:
            return None
        return redirect(f"{reverse('signing:link', args=[token])}?another")

    def save(_version: int | None) -> Then:
        logged_in = request.user if isinstance(request.user, User) else None
        seen = request.POST.get("seen", "")
        links.sign_by_link(link=visit.link, seen=seen, logged_in=logged_in, **form.cleaned_data)
        return Then("./", go_on)

    return form_page(
        request,
        form,
        save,
        title=status.form.title,
        prepare=lambda: current_document(status.form, status.record, status),
        template="signing/insured/review.html",
        sheet=sheet(status),
        sentences=status.form.in_plain_words(status.content),
        **visit.context,
    )


@by_link
def pdf(request: HttpRequest, visit: Visit) -> HttpResponse:
    status = visit.status
    if status.holds:
        return redirect("signing:link", visit.token)
    return serve(current_document(status.form, status.record, status).pdf)


def _name_key(link: SigningLink) -> str:
    return f"signer {link.pk}"


def _finished(request: HttpRequest, visit: Visit) -> HttpResponse:
    signature = None if visit.status.holds else visit.status.valid.get(Signer.INSURED)
    page = {
        "signature": signature,
        "title": "Thank you. It is signed." if signature else "This form cannot be signed now",
    }
    token = links.next_token(visit.token)
    following = links.open_link(token)
    onward = {"next_token": token, "next_title": following[1].form.title} if following else {}
    return render(request, "signing/insured/finished.html", visit.context | page | onward)
