"""What the holder of a link sees: each form in turn, to fill in, read, sign and keep."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial, wraps
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache

from ...files import download, read, serve
from ...models import Company, Signature, Signer
from ...pages import AfterCommit, form_page, posted
from .. import links
from ..documents import current_document
from ..forms import InsuredSignature
from ..models import SigningLink
from ..pdf import merge
from ..screen import sheet
from ..status import SigningStatus

# The session's key for the signatures that were given in this browser.
SIGNED_HERE = "signed here"


@dataclass(frozen=True)
class LinkAccess:
    token: str
    link: SigningLink
    status: SigningStatus

    @property
    def context(self) -> dict[str, Any]:
        form, record = self.status.form, self.status.record
        sitting = list(SigningLink.objects.filter(sitting=self.link.sitting))
        place = f" · form {sitting.index(self.link) + 1} of {len(sitting)}" if sitting[1:] else ""
        return vars(self) | {
            "insured": form.insured(record)[0],
            "reference": _reference(self.status) + place,
            "company": Company.current(),
            "more_follow": self.link != sitting[-1],
        }


def by_link(view: Callable[[HttpRequest, LinkAccess], HttpResponse]) -> Callable[..., HttpResponse]:
    @login_not_required
    @never_cache
    @wraps(view)
    def opened(request: HttpRequest, token: str) -> HttpResponse:
        if not (found := links.open_link(token)):
            page = {"title": "This link no longer works", "company": Company.current()}
            response: HttpResponse = render(request, "signing/insured/closed.html", page, status=404)
        elif request.user.is_authenticated:
            page = {"title": "Only the insured signs here", "company": Company.current()}
            response = render(request, "signing/insured/staff.html", page, status=403)
        else:
            response = view(request, LinkAccess(token, *found))
        # The address is the secret. "no-referrer" would also blank the Origin that the CSRF check reads.
        response["Referrer-Policy"] = "strict-origin"
        response["X-Robots-Tag"] = "noindex, nofollow"
        return response

    return opened


@by_link
def answers(request: HttpRequest, visit: LinkAccess) -> HttpResponse:
    status = visit.status
    questions = status.form.questions(status.record, guided=True, data=posted(request).get("data"))
    if not (can_sign := links.can_sign(visit.link, status)) and request.method == "POST":
        return _finished(request, visit)
    if not (questions and can_sign):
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
def review(request: HttpRequest, visit: LinkAccess) -> HttpResponse:
    status = visit.status
    if "skip" in request.GET and (following := links.next_to_sign(visit.token)):
        return redirect("signing:link", following[0])
    if "skip" in request.GET or not links.can_sign(visit.link, status):
        return _finished(request, visit)
    if not status.form.is_answered(status.record):
        another = "?another" if "another" in request.GET else ""
        return redirect(reverse("signing:link_answers", args=[visit.token]) + another)
    # Kept in the session, so that another browser with the same link is asked again.
    key = f"consent {visit.link.sitting}"
    agreed = links.Consent(*request.session[key]) if key in request.session else None
    form = InsuredSignature(initial={"name": agreed and agreed.name}, **posted(request))
    form.fields["consent"].label = asked = links.consent_asked(visit.link)
    if agreed and agreed.is_of(request.POST.get("name", agreed.name)):
        del form.fields["consent"]

    def go_on(signature: Signature) -> HttpResponse | None:
        request.session[SIGNED_HERE] = [*request.session.get(SIGNED_HERE, []), signature.pk]
        if form.cleaned_data.get("consent") and asked == links.CONSENT_TO_ALL:
            request.session[key] = form.cleaned_data["name"], f"{status.form.title} ({_reference(status)})"
        following = links.next_to_sign(visit.token)
        return redirect(f"{reverse('signing:link', args=[following[0]])}?another") if following else None

    def save(_version: int | None) -> AfterCommit:
        signature = links.sign_by_link(
            link=visit.link,
            name=form.cleaned_data["name"],
            consent=form.cleaned_data.get("consent", False),
            agreed=agreed,
            seen=request.POST.get("seen", ""),
        )
        return AfterCommit("./", partial(go_on, signature))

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
def pdf(request: HttpRequest, visit: LinkAccess) -> HttpResponse:
    status = visit.status
    if not (_signature(status) or links.can_sign(visit.link, status)):
        return redirect("signing:link", visit.token)
    return serve(current_document(status.form, status.record, status).pdf)


@by_link
def copies(request: HttpRequest, visit: LinkAccess) -> HttpResponse:
    """Every form of the sitting that the insured has signed, as one PDF."""
    signed = [status for _, status in links.sitting_of(visit.link) if _signature(status)]
    if not signed:
        return redirect("signing:link", visit.token)
    parts = [(_name(each), read(current_document(each.form, each.record, each).pdf)) for each in signed]
    return download(merge(parts), name="signed-forms.pdf", content_type="application/pdf")


def _reference(status: SigningStatus) -> str:
    reference = status.form.reference(status.record)
    return f"unit {status.claim.unit.number}, claim {reference}" if status.claim else reference


def _name(status: SigningStatus) -> str:
    return f"{status.form.title}, {_reference(status)}"


def _signature(status: SigningStatus) -> Signature | None:
    return None if status.holds else status.valid.get(Signer.INSURED)


def _is_own(request: HttpRequest, signature: Signature) -> bool:
    """Two owners may share a link, or a browser. A repeat of the same press has the same name."""
    if request.method == "POST":
        same_name = request.POST.get("name", "").split() == signature.name.split()
        return same_name and signature.method != Signature.Method.PAPER
    return signature.pk in request.session.get(SIGNED_HERE, [])


def _finished(request: HttpRequest, visit: LinkAccess) -> HttpResponse:
    signature = _signature(visit.status)
    sitting = [
        {"name": _name(status), "signed": bool(_signature(status)), "to_sign": links.can_sign(link, status)}
        for link, status in links.sitting_of(visit.link)
    ]
    page = {
        "signature": signature,
        "title": "This form cannot be signed now",
        "why_not": links.why_not_signable(visit.link, visit.status),
        "sitting": sitting if sitting[1:] else [],
        "signed": sum(bool(each["signed"]) for each in sitting),
        "left": sum(bool(each["to_sign"]) for each in sitting),
        "with_adjuster": any(not (each["signed"] or each["to_sign"]) for each in sitting),
        "skipped": links.can_sign(visit.link, visit.status),
    }
    if page["skipped"]:
        page["title"] = "That is all for now"
    elif signature and _is_own(request, signature):
        page["title"] = "Thank you. It is signed."
    elif signature:
        is_dropped = request.method == "POST"
        page |= {"title": "Your signature was not added" if is_dropped else "This form is already signed"}
        page["by_another"] = True
    if following := links.next_to_sign(visit.token):
        page |= {"next_token": following[0], "next_title": following[1].form.title}
    return render(request, "signing/insured/finished.html", visit.context | page)
