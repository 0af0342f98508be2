"""The inspection, the questions that a claim raises, and more time."""

from django.http import HttpResponse
from django.utils import timezone

from pecanclaims.core.access import Request, only
from pecanclaims.core.formats import day
from pecanclaims.core.models import Role
from pecanclaims.core.pages import posted
from pecanclaims.rules.deadlines import appraisal_deadline

from .. import services
from ..access import get_claim, why_locked
from ..forms.inspection import ChecksForm, DelayForm, ExtensionForm, InspectionForm, SharedTreesForm
from ..models import Status
from ..selectors import cause_checks, shared_trees, shared_with_later
from ..services.inspection import INSPECTION_FIELDS
from .pages import claim_page, then_go, values_of, worksheet_url


def inspection(request: Request, number: str) -> HttpResponse:
    claim = get_claim(request.user, number)
    today = timezone.localdate() if claim.is_editable else None
    initial = values_of(claim, INSPECTION_FIELDS) | {"inspected_on": claim.inspected_on or today}
    form = InspectionForm(initial=initial, **posted(request))

    def save(version: int | None) -> str:
        services.record_inspection(actor=request.user, claim=claim, version=version, values=form.cleaned_data)
        return worksheet_url(claim)

    return claim_page(request, claim, form, save, record=claim, title="Inspection", done="Inspection saved.")


def checks(request: Request, number: str) -> HttpResponse:
    claim = get_claim(request.user, number)
    found = cause_checks(claim)
    form = ChecksForm(checks=found, **posted(request))

    def save(version: int | None) -> str:
        services.answer_checks(actor=request.user, claim=claim, version=version, answers=form.cleaned_data)
        return worksheet_url(claim)

    return claim_page(
        request,
        claim,
        form,
        save,
        record=claim,
        title="Is the cause insured?",
        intro="Freeze, drought, fire and irrigation failure are insured only on conditions (CP 11).",
        template="appraisals/checks.html",
        decided=[check for check in found if not check.asked],
        locked=why_locked(request.user, claim) or ("" if form.fields else "There is nothing to answer."),
        done="Answers saved.",
    )


def shared(request: Request, number: str) -> HttpResponse:
    claim = get_claim(request.user, number)
    form = SharedTreesForm(questions=[*shared_trees(claim), *shared_with_later(claim)], **posted(request))
    nothing = "" if form.fields else "No other claim has a stand in this claim’s stage-blocks."

    def save(version: int | None) -> str:
        services.answer_overlaps(actor=request.user, claim=claim, version=version, answers=form.answers)
        return worksheet_url(claim)

    return claim_page(
        request,
        claim,
        form,
        save,
        record=claim,
        title="Trees shared with another loss",
        intro=(
            "No tree is paid above 100% in a crop year (CP 13(f)). Count the trees of this stand that were "
            "also in the other stand, damaged or not. A tree destroyed by one loss is in no later stand."
        ),
        locked=why_locked(request.user, claim) or nothing,
        done="Shared trees saved.",
    )


def delay(request: Request, number: str) -> HttpResponse:
    claim = get_claim(request.user, number)
    initial = {"reason": claim.delay_reason, "advised_on": claim.delay_advised_on}
    form = DelayForm(initial=initial, **posted(request))
    due = appraisal_deadline(claim.unit.policy.crop_year, claim.claim_extended_to).due

    def save(version: int | None) -> str:
        services.delay_appraisal(actor=request.user, claim=claim, version=version, **form.cleaned_data)
        return worksheet_url(claim)

    advice = (
        "Advise the insured not to remove, replace, prune, dehorn or reset any tree until the appraisal is "
        f"made. It must be made by {day(due)} (LASH 37(8)(a))."
    )
    return claim_page(request, claim, form, save, record=claim, title="Delay the appraisal", advice=advice)


@only(Role.SUPERVISOR)
def extension(request: Request, number: str) -> HttpResponse:
    claim = get_claim(request.user, number)
    initial = values_of(claim, ["claim_extended_to", "set_out_extended_to"])
    form = ExtensionForm(initial=initial | {"authority": claim.extension_authority}, **posted(request))
    finalized = claim.status == Status.FINALIZED
    if finalized:
        del form.fields["claim_extended_to"]
    save = then_go(
        claim.get_absolute_url(),
        lambda v: services.record_extension(actor=request.user, claim=claim, version=v, **form.cleaned_data),
    )
    return claim_page(
        request,
        claim,
        form,
        save,
        record=claim,
        title="Extension by FCIC",
        intro="Only FCIC can extend the twelve months that follow the crop year (CP 12(e), 13(h)(3)).",
        locked="" if finalized else why_locked(request.user, claim),
        done="Extension recorded.",
    )
