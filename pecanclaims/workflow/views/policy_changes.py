"""The page where a supervisor confirms what was raised on the policy since a claim's date of damage."""

from django import forms
from django.http import HttpResponse

from appraisals.access import get_claim
from pecanclaims.core.access import Request
from pecanclaims.core.fields import NoteField
from pecanclaims.core.pages import form_page, posted
from policies.services import confirm_changes

from ..selectors.policy_changes import policy_changes


class ConfirmChangesForm(forms.Form):
    reason = NoteField(
        label="Why are these the terms that the policy had before the loss?",
        help_text="Name the application or the report that shows them.",
    )
    through = forms.IntegerField(widget=forms.HiddenInput)


def changes(request: Request, number: str) -> HttpResponse:
    claim = get_claim(request.user, number)
    terms = policy_changes(claim)
    waiting = [step.pk for term in terms for step in term.unconfirmed]
    form = ConfirmChangesForm(initial={"through": max(waiting, default=0)}, **posted(request))

    def save(version: int | None) -> str:
        confirm_changes(actor=request.user, unit=claim.unit, damaged_on=claim.damaged_on, **form.cleaned_data)
        return claim.get_absolute_url()

    return form_page(
        request,
        form,
        save,
        title="Policy changes since the loss",
        intro="A claim is settled on the policy as it stood on the day of the loss (CP 3(c), (d)).",
        template="workflow/policy_changes.html",
        button="Confirm as corrections",
        done="The changes are confirmed.",
        back=claim.get_absolute_url(),
        claim=claim,
        terms=terms,
        waiting=bool(waiting),
    )
