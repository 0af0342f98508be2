"""The pages of a unit or a policy that need its claims: paper losses, the next crop year, voiding."""

from django import forms
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse

from appraisals.models import Claim
from appraisals.models.claim import UNDER_WAY
from pecanclaims.core.access import Request, only
from pecanclaims.core.forms import ReasonForm
from pecanclaims.core.models import Role
from pecanclaims.core.pages import form_page, posted
from policies.access import get_policy, get_unit
from policies.models import StageBlock
from policies.services import roll_over as roll_policy
from policies.views.navigation import unit_context, unit_page_context

from .. import services
from ..forms import PaperLossForm
from ..selectors.rolling import tree_losses
from ..services.in_error import claims_to_void


def paper_losses(request: Request, pk: int) -> HttpResponse:
    unit = get_unit(request.user, pk)
    losses = unit.paper_losses.prefetch_related("lines__stage_block")
    return render(
        request, "workflow/paper_losses.html", unit_page_context(request, unit) | {"losses": losses}
    )


def paper_loss(request: Request, pk: int, loss_pk: int | None = None) -> HttpResponse:
    unit = get_unit(request.user, pk)
    loss = get_object_or_404(unit.paper_losses, pk=loss_pk) if loss_pk else None
    form = PaperLossForm(unit=unit, loss=loss, **posted(request))
    back = reverse("workflow:paper_losses", args=[pk])

    def save(version: int | None) -> str:
        services.save_paper_loss(
            actor=request.user,
            unit=unit,
            values=form.values(),
            lines=form.lines(),
            loss=loss,
            version=version,
        )
        return back

    intro = "Copy the figures from its Production Worksheet. Leave an undamaged stage-block blank."
    return form_page(
        request,
        form,
        save,
        title="Loss settled on paper",
        intro=intro,
        record=loss,
        back=back,
        crumbs=unit_context(unit)["crumbs"],
    )


def remove_paper_loss(request: Request, pk: int, loss_pk: int) -> HttpResponse:
    unit = get_unit(request.user, pk)
    loss, form = get_object_or_404(unit.paper_losses, pk=loss_pk), ReasonForm(**posted(request))
    back = reverse("workflow:paper_losses", args=[pk])

    def save(version: int | None) -> str:
        services.remove_paper_loss(actor=request.user, loss=loss, version=version, **form.cleaned_data)
        return back

    return form_page(
        request,
        form,
        save,
        title="Remove a loss settled on paper",
        intro=f"{loss}. The claims on this unit will no longer count it.",
        record=loss,
        button="Remove the loss",
        danger=True,
        back=back,
        crumbs=unit_context(unit)["crumbs"],
    )


def roll_over(request: Request, pk: int) -> HttpResponse:
    policy = get_policy(request.user, pk)
    losses, back = tree_losses(policy), reverse("policies:detail", args=[pk])

    def save(version: int | None) -> str:
        return reverse(
            "policies:detail", args=[roll_policy(actor=request.user, policy=policy, losses=losses).pk]
        )

    blocks = StageBlock.objects.filter(pk__in=losses).select_related("unit")
    return form_page(
        request,
        forms.Form(**posted(request)),
        save,
        title=f"Roll into crop year {policy.crop_year + 1}",
        intro="Copies the policy, its coverage and its units, and starts each PAW from this year’s trees.",
        button="Roll the policy over",
        done="Rolled over. Check each PAW’s diameters, and have it verified.",
        template="workflow/roll_over.html",
        back=back,
        crumbs=[(policy, back)],
        losses=[(block, losses[block.pk].within(block.actual)) for block in blocks],
        unfinished=Claim.objects.filter(unit__policy=policy, status__in=UNDER_WAY).count(),
        on_paper=policy.units.filter(paper_losses__isnull=False).exists(),
    )


@only(Role.SUPERVISOR)
def void_policy(request: Request, pk: int) -> HttpResponse:
    """Or puts a void one back in force."""
    policy, form = get_policy(request.user, pk), ReasonForm(**posted(request))
    back, numbers = policy.get_absolute_url(), [claim.number for claim in claims_to_void(policy)]
    service, title = services.void_policy, "Void the policy"
    intro = "For a duplicate, or another policy entered in error. It stays on record, but takes no claims."
    if policy.voided_on:
        service, title = services.restore_policy, "Put the policy back in force"
        intro = "Its claims stay marked as entered in error."

    def save(version: int | None) -> str:
        service(actor=request.user, policy=policy, version=version, **form.cleaned_data)
        return back

    advice = f"These claims are entered in error with it, and any payment is recovered: {', '.join(numbers)}."
    return form_page(
        request,
        form,
        save,
        title=title,
        intro=intro,
        template="appraisals/form.html",
        advice=advice if numbers else "",
        record=policy,
        button=title,
        danger=not policy.voided_on,
        back=back,
        crumbs=[(policy, back)],
    )
