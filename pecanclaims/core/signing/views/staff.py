"""A form's signatures: seeing them, recording them from paper, signing as adjuster, withdrawing one."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.text import get_text_list

from ...access import Request, only
from ...forms import ReasonForm
from ...models import Role, Signature, Signer
from ...pages import came_from, form_page, posted
from .. import selectors, services
from ..documents import document_to_sign
from ..forms import AdjusterSignature, PaperSignatures
from ..screen import sheet
from ..signed_copies import evidence_of
from ..status import SigningStatus, signing_status
from .invitations import take_new_link
from .lookups import frame, get_signature, get_status, turn_back

HANDWRITTEN = (
    "Signed on a blank form filled in by hand, which has no version code; checked against the record."
)
TO_CONFIRM = "Work can go on, but nothing is paid until a supervisor other than you has confirmed this scan."


def overview(request: Request, key: str, pk: int) -> HttpResponse:
    status = get_status(request, key, pk)
    page = frame(status)
    page |= {
        "crumbs": page["crumbs"][:1],
        "title": f"Signatures: {status.form.title}",
        "adjuster": status.signing_adjuster(request.user),
        "locked": services.why_locked(status, request.user),
        "void": selectors.void_signatures(status),
        "links": selectors.links_to(status),
        "new_link": take_new_link(request, status),
        "others": [each for each in selectors.other_forms(status) if each.blocks],
    }
    return render(request, "signing/overview.html", page)


@only(Role.ADJUSTER, Role.SUPERVISOR)
def record_paper(request: Request, key: str, pk: int) -> HttpResponse:
    status = get_status(request, key, pk)
    if not status.open_to and request.method != "POST":
        return turn_back(request, status)
    paper, record, sent = status.form, status.record, posted(request)
    form = PaperSignatures(status, initial={"code": request.GET.get("code", "")}, **sent)
    questions = (
        None
        if Signer.INSURED in status.valid
        else paper.questions(record, guided=False, data=sent.get("data"))
    )

    def save(version: int | None) -> str:
        values = form.cleaned_data
        if questions:
            questions.save_beside(request.user, version)
        signatures = services.sign_on_paper(
            actor=request.user,
            form=paper,
            record=record,
            code=values["code"] or status.code,
            scan=values["scan"],
            dates=form.dates,
            name=values.get("name", ""),
            reason="" if values["code"] else HANDWRITTEN,
            ink_seen=values["ink_seen"],
            sheets_seen=values["sheets_seen"],
        )
        if (copy := evidence_of(signatures)[0].copy).no_code or copy.no_ink:
            messages.info(request, TO_CONFIRM)
        return _next_paper(status) or _next_step(request, status)

    return form_page(
        request,
        form,
        save,
        title=f"Record the signed {paper.title}",
        record=record if questions else None,
        rows=[questions] if questions else [],
        done=f"The signed {paper.title} is recorded.",
        template="signing/paper.html",
        button="Record the signed form",
        **frame(status),
    )


@only(Role.ADJUSTER, Role.SUPERVISOR)
def sign_as_adjuster(request: Request, key: str, pk: int) -> HttpResponse:
    status = get_status(request, key, pk)
    if request.method != "POST" and not _is_own_turn(request, status):
        return turn_back(request, status)

    others = [each for each in selectors.other_forms(status) if _goes_along(request, each, status)]
    form = AdjusterSignature(others, **posted(request))

    def save(_version: int | None) -> str:
        read = [(status, request.POST.get("seen", "")), *((each, each.digest) for each in form.chosen)]
        for each, seen in read:
            services.sign(
                actor=request.user,
                form=each.form,
                record=each.record,
                signer=Signer.ADJUSTER,
                method=Signature.Method.SCREEN,
                code=each.code,
                seen=seen,
            )
        titles = get_text_list([each.form.title for each, _ in read], "and")
        messages.success(request, f"You signed the {titles}.")
        return came_from(request) or _next_step(request, status)

    return form_page(
        request,
        form,
        save,
        title=f"Sign {len(others) + 1} forms" if others else f"Sign the {status.form.title}",
        prepare=lambda: [document_to_sign(each, None) for each in (status, *form.chosen)],
        template="signing/adjuster.html",
        button="Sign as adjuster",
        sheets=[(each, sheet(each)) for each in (status, *others)],
        **frame(status),
    )


@only(Role.ADJUSTER, Role.SUPERVISOR)
def withdraw(request: Request, key: str, pk: int, signature_pk: int) -> HttpResponse:
    status, signature = get_status(request, key, pk), get_signature(request, key, pk, signature_pk)
    form = ReasonForm(**posted(request))

    def save(version: int | None) -> str:
        reason = form.cleaned_data["reason"]
        services.withdraw_signature(
            actor=request.user,
            signature=signature,
            version=version,
            reason=reason,
            form=status.form,
            record=status.record,
        )
        return status.url

    both = signature.signer == Signer.INSURED and Signer.ADJUSTER in status.valid
    return form_page(
        request,
        form,
        save,
        title=f"Withdraw the {signature.signer}’s signature",
        intro="For a signature recorded in error. It stays on record, with your reason."
        + (" The adjuster’s is withdrawn with it." if both else ""),
        record=signature,
        done="The signature is withdrawn.",
        button="Withdraw the signature",
        danger=True,
        **frame(status),
    )


def _is_own_turn(request: Request, status: SigningStatus) -> bool:
    return status.awaits_adjuster and status.signing_adjuster(request.user) == request.user


def _follows_insured(request: Request, status: SigningStatus) -> bool:
    return Signer.INSURED in status.valid and _is_own_turn(request, status)


def _goes_along(request: Request, other: SigningStatus, status: SigningStatus) -> bool:
    """A form for the adjuster alone goes with the worksheets, and not with an earlier certification."""
    if Signer.INSURED in other.form.signers(other.record):
        return _follows_insured(request, other)
    return _is_own_turn(request, other) and not status.form.handwritten


def _owed(others: list[SigningStatus]) -> list[SigningStatus]:
    return [each for each in others if each.ready_for_insured and Signer.INSURED in each.missing]


def _next_paper(status: SigningStatus) -> str:
    """Worksheets come back from the insured together, so they are recorded one after another."""
    owed = [] if status.form.handwritten else _owed(selectors.other_forms(status))
    return reverse("signing:paper", args=[owed[0].form.key, owed[0].record.pk]) if owed else ""


def _next_step(request: Request, before: SigningStatus) -> str:
    """On to the adjuster's own signatures, then to those the insured still owes, then back to the work."""
    form = before.form
    status = signing_status(form, form.get(request.user, before.record.pk))
    others, claim = selectors.other_forms(status), status.claim
    for each in (status, *others):
        if _follows_insured(request, each):
            return reverse("signing:adjuster", args=[each.form.key, each.record.pk])
    # A form that the insured filled in has a page that shows what follows from their answers.
    if form.handwritten or not claim or Signer.INSURED not in status.valid:
        return form.page_url(status.record)
    return next((each.url for each in _owed(others)), str(claim.get_absolute_url()))
