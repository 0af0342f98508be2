"""Denying a claim, closing it unpaid, entering it in error, and the company's own correction."""

from collections.abc import Callable
from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils import timezone

from appraisals.access import get_claim, why_locked
from appraisals.forms.notices import WithdrawalForm
from appraisals.models import Claim, Ground
from appraisals.selectors.endings import is_company_correction
from pecanclaims.core.access import Request, only
from pecanclaims.core.forms import ReasonForm
from pecanclaims.core.models import Role
from pecanclaims.core.pages import form_page, posted

from .. import services
from ..ending_blockers import late_blockers
from ..ending_forms import CompanyCorrectionForm, DenialForm, RefusalForm, SendingForm
from ..paper.letters import LETTERS
from ..selectors.settling import ClaimFigures, settle_claim
from ..selectors.timeliness import missed_deadline
from ..services.closing import why_no_last_notice, why_no_refusal, why_not_uncertified, why_not_withdrawn
from ..services.company_correction import why_no_correction_notice
from ..services.in_error import why_not_in_error
from ..summaries.endings import ways_to_end

SEND_IT = "Print the letter and send it to the insured."


def endings(request: Request, number: str) -> HttpResponse:
    claim = get_claim(request.user, number)
    page = {
        "claim": claim,
        "locked": why_locked(request.user, claim),
        "late": list(late_blockers(settle_claim(claim))) if claim.is_editable else [],
        "denials": claim.denials.select_related("proposed_by", "approved_by").reverse(),
        "letters": [(letter, LETTERS[letter.kind].key) for letter in claim.letters.reverse()],
        "ways": ways_to_end(claim, request.user),
    }
    return render(request, "workflow/endings.html", page)


def _page(
    request: Request,
    claim: Claim,
    form: forms.Form,
    act: Callable[[int | None], object],
    obstacle: Callable[[ClaimFigures], str] | None = None,
    **page: Any,
) -> HttpResponse:
    """Says beforehand what the service would refuse for. `act` takes the version that the page showed."""
    back: str = page.pop("back", reverse("workflow:endings", args=[claim.number]))

    def save(version: int | None) -> str:
        act(version)
        return back

    locked = why_locked(request.user, claim) or (obstacle(settle_claim(claim)) if obstacle else "")
    page = {"template": "appraisals/form.html", "button": page["title"], "locked": locked} | page
    return form_page(request, form, save, claim=claim, back=back, **page)


@only(Role.ADJUSTER, Role.SUPERVISOR)
def deny(request: Request, number: str) -> HttpResponse:
    claim, initial = get_claim(request.user, number), dict[str, object]()
    causes = list(claim.causes.all())
    if missed_deadline(settle_claim(claim)):
        initial = {"whole": True, "ground": Ground.LATE_CLAIM}
    elif not all(cause.is_insured for cause in causes):
        initial = {"whole": len(causes) == 1, "ground": Ground.UNINSURED_CAUSE}
    form = DenialForm(initial=initial, **posted(request))
    return _page(
        request,
        claim,
        form,
        lambda _: services.propose_denial(actor=request.user, claim=claim, **form.cleaned_data),
        title="Propose a denial",
        intro="It takes effect when a supervisor who did not work on the claim approves it.",
        button="Propose the denial",
        done="The denial is proposed. A supervisor decides next.",
    )


@only(Role.SUPERVISOR)
def approve_denial(request: Request, number: str, pk: int) -> HttpResponse:
    claim = get_claim(request.user, number)
    denial = get_object_or_404(claim.denials, pk=pk)
    return _page(
        request,
        claim,
        forms.Form(**posted(request)),
        lambda version: services.approve_denial(actor=request.user, denial=denial, version=version),
        lambda _: "" if denial.is_proposed else f"This denial is already {denial.state}.",
        title="Approve the denial",
        template="workflow/approve_denial.html",
        record=denial,
        denial=denial,
        danger=True,
        done=f"The denial is approved. {SEND_IT}",
    )


@only(Role.ADJUSTER, Role.SUPERVISOR)
def drop_denial(request: Request, number: str, pk: int) -> HttpResponse:
    claim, form = get_claim(request.user, number), ReasonForm(**posted(request))
    denial = get_object_or_404(claim.denials, pk=pk)
    return _page(
        request,
        claim,
        form,
        lambda v: services.drop_denial(actor=request.user, denial=denial, version=v, **form.cleaned_data),
        title="Drop the denial",
        intro="The claim goes on without it. The denial stays on record, with any letter that was sent.",
        record=denial,
        done="The denial is dropped.",
    )


@only(Role.ADJUSTER, Role.SUPERVISOR)
def last_notice(request: Request, number: str) -> HttpResponse:
    claim = get_claim(request.user, number)
    form = SendingForm(initial={"sent_on": timezone.localdate()}, **posted(request))
    return _page(
        request,
        claim,
        form,
        lambda _: services.send_last_notice(actor=request.user, claim=claim, **form.cleaned_data),
        why_no_last_notice,
        title="Send a last notice",
        intro="It tells the insured that without the signed certification the claim will close unpaid.",
        button="Write the notice",
        done=f"The last notice is recorded. {SEND_IT}",
    )


@only(Role.SUPERVISOR)
def close_uncertified(request: Request, number: str) -> HttpResponse:
    claim = get_claim(request.user, number)
    return _page(
        request,
        claim,
        forms.Form(**posted(request)),
        lambda version: services.close_uncertified(actor=request.user, claim=claim, version=version),
        why_not_uncertified,
        title="Close the claim unpaid",
        intro="Its certification never came back. It pays nothing and carries no damage forward (R17), and "
        "the unit’s later losses can go on. Only a supervisor can reopen it.",
        record=claim,
        danger=True,
        done=f"The claim is closed unpaid. {SEND_IT}",
    )


@only(Role.ADJUSTER, Role.SUPERVISOR)
def refusal(request: Request, number: str) -> HttpResponse:
    claim = get_claim(request.user, number)
    form = RefusalForm(initial={"refused_on": timezone.localdate()}, **posted(request))
    return _page(
        request,
        claim,
        form,
        lambda v: services.record_refusal(actor=request.user, claim=claim, version=v, **form.cleaned_data),
        why_no_refusal,
        title="Record a refused signature",
        intro="The claim closes unpaid. Its damage carries forward, and no later loss pays it (R17). "
        "Reopen it if the insured agrees to sign.",
        button="Record it and close the claim",
        record=claim,
        danger=True,
        done=f"The claim is closed unpaid. {SEND_IT}",
    )


@only(Role.ADJUSTER, Role.SUPERVISOR)
def withdraw(request: Request, number: str) -> HttpResponse:
    claim = get_claim(request.user, number)
    form = (ReasonForm if claim.corrects_id else WithdrawalForm)(**posted(request))
    return _page(
        request,
        claim,
        form,
        lambda v: services.withdraw(actor=request.user, claim=claim, version=v, **form.cleaned_data),
        lambda _: why_not_withdrawn(request.user, claim),
        back=claim.get_absolute_url(),
        title="Withdraw the correction" if claim.corrects_id else "Withdraw the claim",
        template="workflow/withdraw.html",
        record=claim,
        danger=True,
        done="Withdrawn.",
    )


@only(Role.ADJUSTER, Role.SUPERVISOR)
def in_error(request: Request, number: str) -> HttpResponse:
    claim, form = get_claim(request.user, number), ReasonForm(**posted(request))
    return _page(
        request,
        claim,
        form,
        lambda v: services.enter_in_error(actor=request.user, claim=claim, version=v, **form.cleaned_data),
        title="Mark as entered in error",
        intro="The claim stays on record, but counts as never filed: its trees are not damaged, and nothing "
        "is paid on it. Money that was paid is to be recovered, and a letter tells the insured so.",
        locked=why_not_in_error(request.user, claim),
        advice="This claim was finalized, so this cannot be undone." if claim.is_frozen else "",
        record=claim,
        danger=True,
        done="The claim is marked as entered in error.",
    )


def _why_no_correction(figures: ClaimFigures) -> str:
    return "" if figures.claim.corrects_id else "This claim corrects no other."


@only(Role.SUPERVISOR)
def company_correction(request: Request, number: str) -> HttpResponse:
    claim = get_claim(request.user, number)
    form = CompanyCorrectionForm(claim, **posted(request))
    return _page(
        request,
        claim,
        form,
        lambda version: services.make_company_correction(
            actor=request.user,
            claim=claim,
            version=version,
            reuse=form.cleaned_data["reuse"],
            found=form.found,
        ),
        _why_no_correction,
        title="The company’s correction",
        intro="A correction that pays no more can stand without the insured’s signature. The insured gets a "
        "notice, the adjuster signs the worksheets, and a supervisor approves. If you enter a count here, "
        "that must be another supervisor.",
        template="workflow/company_correction.html",
        button="Make it the company’s correction" if not is_company_correction(claim) else "Save",
        chosen=is_company_correction(claim),
        record=claim,
        done="This is the company’s correction.",
    )


@only(Role.SUPERVISOR)
def undo_company_correction(request: Request, number: str) -> HttpResponse:
    claim = get_claim(request.user, number)
    return _page(
        request,
        claim,
        forms.Form(**posted(request)),
        lambda version: services.undo_company_correction(actor=request.user, claim=claim, version=version),
        _why_no_correction,
        title="Have the insured sign instead",
        intro="The correction then needs a new certification, and the insured’s signature on its worksheets.",
        record=claim,
        done="The insured certifies and signs this correction.",
    )


@only(Role.ADJUSTER, Role.SUPERVISOR)
def correction_notice(request: Request, number: str) -> HttpResponse:
    claim = get_claim(request.user, number)
    form = SendingForm(initial={"sent_on": timezone.localdate()}, **posted(request))
    return _page(
        request,
        claim,
        form,
        lambda _: services.send_correction_notice(actor=request.user, claim=claim, **form.cleaned_data),
        why_no_correction_notice,
        title="Send the Notice of Correction",
        intro="It gives the reason and the figures before and after. If they change, send another.",
        button="Write the notice",
        done=f"The notice is recorded. {SEND_IT}",
    )
