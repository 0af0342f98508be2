"""The forms of denying a claim, closing it unpaid, and making a correction the company's."""

from typing import Any

from django import forms

from appraisals.models import Claim, Ground
from certifications.answers import entry_name
from certifications.selectors import certification_state
from certifications.selectors.certification import why_not_reusable
from certifications.selectors.reuse import reused_lines
from pecanclaims.core.fields import CountField, DateField, NoteField, YesNoField
from pecanclaims.rules.vocabulary import Kind


class DenialForm(forms.Form):
    whole = YesNoField(
        label="What is denied",
        choices=[("yes", "The whole claim"), ("no", "Part of it")],
        help_text="Denying a part changes no figure: tally those trees as uninsured or uninsurable.",
    )
    ground = forms.ChoiceField(label="Reason", choices=Ground, widget=forms.RadioSelect)
    explanation = NoteField(label="What was found", help_text="The letter to the insured quotes this.")
    paragraph = forms.CharField(
        label="Paragraph of the policy",
        max_length=200,
        required=False,
        help_text="If blank, the first three reasons cite Crop Provisions 11, 10 and 12(b).",
    )


class SendingForm(forms.Form):
    sent_on = DateField(label="Date sent", past=True)
    sent_by = forms.CharField(
        label="How it is sent",
        max_length=200,
        required=False,
        help_text="Such as certified mail, with its number. You print and send the letter.",
    )


class RefusalForm(forms.Form):
    refused_on = DateField(label="Date of the refusal", past=True)
    reason = NoteField(label="The insured’s reason", max_length=1900, help_text="Or say that they gave none.")


class CompanyCorrectionForm(forms.Form):
    reuse = forms.BooleanField(label="Reuse the certification that the insured signed", required=False)

    def __init__(self, claim: Claim, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        reused, obstacle = reused_lines(claim), why_not_reusable(claim)
        self.initial["reuse"] = bool(reused)
        self.fields["reuse"].help_text = obstacle or (
            "Each line counts at the lesser of what was certified and what was found. A line that the form "
            "lacks earns nothing. Otherwise the insured must sign a new certification."
        )
        self.lines = certification_state(claim.corrects).lines if claim.corrects and not obstacle else []
        for line in self.lines:
            self.fields[entry_name(line, "trees")] = CountField(
                label=f"Field {line}: trees found done",
                required=False,
                initial=reused[line.key].found if reused else None,
                help_text=f"The insured certified {line.certified:,}. Leave blank unless you found fewer "
                "than the appraisal and any follow-up already show.",
            )

    def clean(self) -> None:
        if not self.cleaned_data["reuse"] and any(trees is not None for trees in self.found.values()):
            self.add_error("reuse", "The counts below apply only to a reused form. Check this or clear them.")

    @property
    def found(self) -> dict[tuple[int, Kind], int | None]:
        return {line.key: self.cleaned_data.get(entry_name(line, "trees")) for line in self.lines}
