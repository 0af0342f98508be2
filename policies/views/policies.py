"""The policy list, and a policy's own pages."""

from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone

from pecanclaims.core.access import Request
from pecanclaims.core.errors import Refused
from pecanclaims.core.pages import form_page, posted
from pecanclaims.rules.editions import crop_year_of

from .. import services
from ..access import get_policy
from ..forms.policy import InsuredForm, PolicyForm, SearchForm
from ..links import link
from ..models import Policy
from ..selectors.duplicates import why_duplicate
from ..selectors.policies import next_policy, other_years, search_policies, units_with_trees
from ..selectors.tables import PLACE
from ..services.saving import values_of
from .navigation import as_correction, confirm_page, edit_page, paged, policy_context


def policy_list(request: Request) -> HttpResponse:
    form = SearchForm(request.GET)
    form.is_valid()
    words, crop_year = form.cleaned_data.get("q", ""), form.cleaned_data.get("crop_year")
    page = paged(request, search_policies(request.user, words=words, crop_year=crop_year))
    context = {"title": "Policies", "form": form, "page": page, "filtered": words or crop_year}
    return render(request, "policies/list.html", context)


def detail(request: Request, pk: int) -> HttpResponse:
    policy = get_policy(request.user, pk)
    context = policy_context(policy) | {
        "crumbs": [("Policies", link("list"))],
        "title": str(policy),
        "elections": [(row, policy.edition.types.get(row.type_code, "")) for row in policy.elections.all()],
        "units": units_with_trees(policy),
        "other_years": other_years(request.user, policy),
        "rolled": next_policy(policy),
        "duplicate": why_duplicate(policy),
    }
    return render(request, "policies/policy.html", context)


def new(request: Request, like: int | None = None) -> HttpResponse:
    """With `like`, another policy for the same insured."""
    other = get_policy(request.user, like) if like else None
    initial: dict[str, object] = {"crop_year": crop_year_of(timezone.localdate())}
    if other:
        initial |= {"state": other.state, "agency": other.agency}
    form = PolicyForm(with_insured=not other, initial=initial, **posted(request))

    def save(version: int | None) -> str:
        actor = request.user
        insured = other.insured if other else None
        insured = insured or services.save_insured(actor=actor, values=form.only(*InsuredForm.base_fields))
        values = form.only(*PolicyForm.base_fields) | {"insured": insured}
        policy = services.save_policy(actor=actor, values=values)
        _question_duplicate(form, policy)
        return link("coverage", policy.pk)

    return form_page(
        request,
        form,
        save,
        title=f"Another policy for {other.insured}" if other else "New policy",
        intro="Coverage comes next, then the units and their trees.",
        button="Save and choose coverage",
        template="policies/form.html",
        crumbs=[("Policies", link("list"))],
        back=other.get_absolute_url() if other else link("list"),
    )


def _question_duplicate(form: PolicyForm, policy: Policy) -> None:
    """Undoes the save, until the user has said that the policy is no duplicate."""
    if "no_duplicate" not in form.data and (question := why_duplicate(policy)):
        form.ask_if_duplicate()
        raise Refused({"no_duplicate": question})


def edit(request: Request, pk: int) -> HttpResponse:
    policy = get_policy(request.user, pk)
    form = PolicyForm(initial=values_of(policy), **posted(request))

    def save(version: int | None) -> None:
        values = form.only(*PolicyForm.base_fields)
        saved = services.save_policy(
            actor=request.user, policy=policy, values=values, version=version, reason=form.why
        )
        if any(getattr(saved, name) != getattr(policy, name) for name in PLACE):
            _question_duplicate(form, saved)

    return edit_page(
        request,
        form,
        save,
        home=policy.get_absolute_url(),
        title=f"Edit policy {policy.number}",
        record=policy,
        done="The policy is saved.",
        **as_correction(request, form, policy),
        remove=None if policy.units.exists() else ("Remove this policy", link("remove", pk)),
        **policy_context(policy),
    )


def edit_insured(request: Request, pk: int) -> HttpResponse:
    policy = get_policy(request.user, pk)
    insured = policy.insured
    form = InsuredForm(initial=values_of(insured), **posted(request))

    def save(version: int | None) -> None:
        services.save_insured(actor=request.user, insured=insured, values=form.cleaned_data, version=version)

    return edit_page(
        request,
        form,
        save,
        home=policy.get_absolute_url(),
        title="Edit the insured",
        intro="This changes all the insured’s policies. A new name voids signatures on forms not yet frozen.",
        record=insured,
        done="The insured is saved.",
        **policy_context(policy),
    )


def remove(request: Request, pk: int) -> HttpResponse:
    policy = get_policy(request.user, pk)

    def act(version: int | None) -> str:
        services.remove_policy(actor=request.user, policy=policy, version=version)
        return link("list")

    return confirm_page(
        request,
        act,
        title=f"Remove policy {policy.number}?",
        intro="For a policy entered by mistake. It must have no units.",
        button="Remove the policy",
        record=policy,
        done="The policy is removed.",
        back=policy.get_absolute_url(),
        **policy_context(policy),
    )
