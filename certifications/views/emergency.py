from django.contrib import messages
from django.forms.models import model_to_dict
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone

from appraisals.access import claims_for, get_claim
from pecanclaims.core.access import Request, only
from pecanclaims.core.models import Role
from pecanclaims.core.pages import form_page, posted

from .. import selectors, services
from ..answers import entry_name
from ..forms.staff import BulletinForm, FollowUpCorrectionForm, FollowUpForm
from ..models import Bulletin
from ..selectors.emergency import recorded_follow_up, why_follow_up_stands
from .shared import url_of


def bulletins(request: Request) -> HttpResponse:
    lists = {
        "Work that fell short": selectors.short_follow_ups(),
        "Work still to verify": selectors.open_follow_ups(),
    }
    page = {
        "title": "Emergency bulletins",
        "bulletins": Bulletin.objects.all(),
        "follow_ups": {
            heading: forms.filter(claim__in=claims_for(request.user)).select_related(
                "bulletin", "claim__adjuster"
            )
            for heading, forms in lists.items()
        },
    }
    return render(request, "certifications/bulletins.html", page)


@only(Role.SUPERVISOR)
def edit_bulletin(request: Request, pk: int | None = None) -> HttpResponse:
    bulletin = None if pk is None else get_object_or_404(Bulletin, pk=pk)
    initial = model_to_dict(bulletin) | {"states": bulletin.states.split()} if bulletin else {}
    form, back = BulletinForm(initial=initial, **posted(request)), reverse("certifications:bulletins")

    def save(version: int | None) -> str:
        services.save_bulletin(
            actor=request.user, values=form.cleaned_data, bulletin=bulletin, version=version
        )
        return back

    return form_page(
        request,
        form,
        save,
        title=f"Emergency bulletin {bulletin}" if bulletin else "Record an emergency bulletin",
        intro="Only for a bulletin from RMA that lets the insured certify before the work is done.",
        record=bulletin,
        done="The bulletin is saved.",
        crumbs=[("Emergency bulletins", back)],
        back=back,
    )


@only(Role.ADJUSTER, Role.SUPERVISOR)
def follow_up(request: Request, number: str) -> HttpResponse:
    claim = get_claim(request.user, number)
    certification, back = selectors.open_follow_up(claim), url_of("certification", claim)
    if not certification:
        return redirect(back)
    lines = list(certification.lines.all())
    form = FollowUpForm(lines, initial={"verified_on": timezone.localdate()}, **posted(request))

    def save(_version: int | None) -> str:
        values = {name: form.cleaned_data[name] for name in ("verified_on", "note")}
        services.verify_follow_up(
            actor=request.user, claim=claim, trees=form.trees, none_left=form.none_left, **values
        )
        return back

    return form_page(
        request,
        form,
        save,
        title="Verify the work",
        intro=f"The insured signed before the work, under bulletin {certification.bulletin}. "
        "Record what was done once all of it is over.",
        done="The follow-up is closed.",
        button="Record and close the follow-up",
        claim=claim,
        back=back,
    )


@only(Role.ADJUSTER, Role.SUPERVISOR)
def correct_follow_up(request: Request, number: str) -> HttpResponse:
    claim = get_claim(request.user, number)
    recorded, back = recorded_follow_up(claim), url_of("certification", claim)
    if not recorded:
        return redirect(back)
    if request.method == "GET" and (refusal := why_follow_up_stands(request.user, claim, recorded)):
        messages.warning(request, refusal)
        return redirect(back)
    found = list(recorded.lines.select_related("line"))
    initial = model_to_dict(recorded) | {entry_name(each.line, "trees"): each.trees for each in found}
    initial |= {entry_name(each.line, "any_left"): False for each in found if each.none_left}
    form = FollowUpCorrectionForm([each.line for each in found], initial=initial, **posted(request))

    def save(version: int | None) -> str:
        values = {name: form.cleaned_data[name] for name in ("verified_on", "note", "reason")}
        services.correct_follow_up(
            actor=request.user,
            claim=claim,
            version=version,
            trees=form.trees,
            none_left=form.none_left,
            **values,
        )
        return back

    return form_page(
        request,
        form,
        save,
        title="Correct the follow-up",
        intro="The history keeps the earlier entries, with your reason. The signed form does not change.",
        record=recorded,
        done="The follow-up is corrected.",
        button="Save the correction",
        claim=claim,
        back=back,
    )
