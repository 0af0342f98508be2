"""Filing a notice of loss, changing it, and ending it early."""

from collections.abc import Callable

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse

from pecanclaims.core.access import Request
from pecanclaims.core.forms import ReasonForm
from pecanclaims.core.names import fold
from pecanclaims.core.pages import form_page, posted
from pecanclaims.core.paging import page_number, page_of
from policies.access import get_policy, get_unit
from policies.models import Policy, Unit

from .. import services
from ..access import READ_ONLY, claims_for, get_claim
from ..forms.notices import NoticeForm
from ..forms.policy_notice import PolicyNoticeForm
from ..models import Claim
from ..selectors.claims import find_any_policy, find_units
from ..services.closing import ENDED_BY_SUPERVISOR, NOT_CLOSED
from .pages import claim_page, then_go

NO_WORK_YET = "The insured must not work on or remove damaged trees before the inspection."
SHORTEST_SEARCH, MOST_MATCHES = 3, 12


def start(request: Request) -> HttpResponse:
    query = request.GET.get("q", "").replace("\0", "")[:120]
    page = page_of(find_units(request.user, query), page_number(request))
    return render(request, "appraisals/start.html", {"title": "New notice of loss", "q": query, "page": page})


def new(request: Request, pk: int) -> HttpResponse:
    unit = get_unit(request.user, pk)
    return _new_notice(request, unit.policy, unit, back=reverse("appraisals:start"))


def new_for_policy(request: Request, pk: int) -> HttpResponse:
    policy = get_policy(request.user, pk)
    return _new_notice(request, policy, None, back=policy.get_absolute_url())


def _new_notice(request: Request, policy: Policy, unit: Unit | None, *, back: str) -> HttpResponse:
    form = PolicyNoticeForm(user=request.user, policy=policy, unit=unit, **posted(request))

    def save(version: int | None) -> str:
        first, *more = services.file_notices(actor=request.user, causes=form.causes, **form.filing)
        return reverse("growers:loss", args=[first.number]) if more else first.get_absolute_url()

    return form_page(
        request,
        form,
        save,
        title="Notice of loss",
        intro=" · ".join(str(part) for part in (policy.insured, policy, unit) if part),
        template="appraisals/new_notice.html",
        others=claims_for(request.user).filter(unit__policy=policy).order_by("damaged_on", "pk"),
        button="File the notice",
        back=back,
        done=f"Notice filed. {NO_WORK_YET}",
    )


def find_caller(request: Request) -> HttpResponse:
    """Finds any policy, but is no list of them: a search must narrow it to a few."""
    query = request.GET.get("q", "").replace("\0", "")[:120]
    found = list(find_any_policy(query)[: MOST_MATCHES + 1]) if len(fold(query)) >= SHORTEST_SEARCH else None
    context = {"q": query, "found": found, "too_many": found and len(found) > MOST_MATCHES}
    return render(request, "appraisals/telephone.html", context | {"title": "Notice by telephone"})


def by_telephone(request: Request, pk: int) -> HttpResponse:
    policy = get_object_or_404(Policy.objects.select_related("insured"), pk=pk)
    form = PolicyNoticeForm(user=request.user, policy=policy, by_telephone=True, **posted(request))
    back = reverse("appraisals:find_caller")

    def save(version: int | None) -> str:
        claims = services.file_notices(
            actor=request.user, causes=form.causes, by_telephone=True, **form.filing
        )
        numbers = ", ".join(claim.number for claim in claims)
        messages.success(request, f"Filed as {numbers}, for a supervisor to assign. {NO_WORK_YET}")
        return back

    return form_page(
        request,
        form,
        save,
        title="Notice by telephone",
        intro=f"{policy.insured} · {policy}",
        template="appraisals/form.html",
        button="File the notice",
        back=back,
    )


def notice(request: Request, number: str) -> HttpResponse:
    claim = get_claim(request.user, number)
    form = NoticeForm(claim=claim, **posted(request))

    def save(version: int | None) -> str:
        services.change_notice(
            actor=request.user, claim=claim, version=version, values=form.notice, causes=form.causes
        )
        return claim.get_absolute_url()

    page = {"template": "appraisals/notice.html", "back": claim.get_absolute_url(), "done": "Notice saved."}
    return claim_page(request, claim, form, save, record=claim, title="Notice of loss", **page)


def _change_status(
    request: Request, claim: Claim, form: ReasonForm, service: Callable[..., Claim], **page: object
) -> HttpResponse:
    url = claim.get_absolute_url()
    save = then_go(
        url, lambda version: service(actor=request.user, claim=claim, version=version, **form.cleaned_data)
    )
    return claim_page(request, claim, form, save, record=claim, back=url, button=page["title"], **page)


def no_inspection(request: Request, number: str) -> HttpResponse:
    return _change_status(
        request,
        get_claim(request.user, number),
        ReasonForm(**posted(request)),
        services.close_without_inspection,
        title="Close as No Inspection",
        intro=(
            "For a notice that needs no visit. The insured does not sign. No damage is put on record, so "
            "none carries forward to a later loss (LASH Exhibit 4, narrative)."
        ),
        done="Closed as No Inspection.",
    )


def reopen(request: Request, number: str) -> HttpResponse:
    claim = get_claim(request.user, number)
    locked = READ_ONLY if request.user.is_administrator else "" if claim.can_reopen else NOT_CLOSED
    if request.user.is_adjuster and claim.status in ENDED_BY_SUPERVISOR:
        locked = "Once a claim has ended this way, only a supervisor can reopen it."
    page = {"title": "Reopen the claim", "locked": locked, "done": "Reopened."}
    return _change_status(request, claim, ReasonForm(**posted(request)), services.reopen, **page)
