"""What adjusters and supervisors enter."""

from collections.abc import Sequence
from typing import Any

from django import forms

from pecanclaims.core.fields import CountField, DateField, NoteField, YesNoField
from pecanclaims.rules.editions import STATES
from pecanclaims.rules.vocabulary import Kind

from ..answers import entry_name
from ..models import Bulletin, CertificationLine


class IssueForm(forms.Form):
    issued_on = DateField(label="3. Date originated", past=True)
    return_to = NoteField(max_length=500, help_text="The person or office, and the address.")
    before_work = forms.BooleanField(required=False)

    def __init__(self, *, return_item: int, bulletin: Bulletin | None = None, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.fields["return_to"].label = f"{return_item}. Return to"
        self.fields[
            "before_work"
        ].label = f"Under emergency bulletin {bulletin}, the insured signs before the work"
        self.fields["before_work"].help_text = "A follow-up then stays open until you verify the work."
        if not bulletin:
            del self.fields["before_work"]


class NoneLeftForm(forms.Form):
    note = NoteField(label="How you checked", help_text="An orchard visit and its date, or photos.")

    def __init__(self, lines: Sequence[CertificationLine], **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.lines = lines
        for line in lines:
            self.fields[entry_name(line, "any_left")] = YesNoField(
                label=f"Field {line}: is any such tree left?",
                help_text=f"The insured removed {line.certified:,} of an estimated {line.intended:,}.",
                initial=None if line.none_left_found is None else not line.none_left_found,
            )
        self.order_fields([entry_name(line, "any_left") for line in lines])

    @property
    def found(self) -> dict[tuple[int, Kind], bool]:
        return {line.key: not self.cleaned_data[entry_name(line, "any_left")] for line in self.lines}


class BulletinForm(forms.Form):
    reference = forms.CharField(label="Bulletin number", max_length=40, help_text="As RMA prints it.")
    event = forms.CharField(max_length=80, required=False, help_text="The storm’s name, for example.")
    states = forms.MultipleChoiceField(choices=list(STATES.items()), widget=forms.CheckboxSelectMultiple)
    damaged_from = DateField(label="First date of damage it covers")
    damaged_to = DateField(label="Last date of damage it covers")
    in_force = forms.BooleanField(
        label="In force",
        required=False,
        initial=True,
        help_text="Forms already issued under it stay as they are.",
    )

    def clean_states(self) -> str:
        return " ".join(self.cleaned_data["states"])


class FollowUpForm(forms.Form):
    verified_on = DateField(label="Date verified", past=True)
    note = NoteField(label="How the work was verified", help_text="An orchard visit, invoices, photos.")

    def __init__(self, lines: Sequence[CertificationLine], **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.lines = lines
        for line in lines:
            self.fields[entry_name(line, "trees")] = CountField(
                label=f"Field {line}: trees found done",
                help_text=f"The insured certified {line.stated:,}.",
            )
            if line.is_destroyed:
                self.fields[entry_name(line, "any_left")] = YesNoField(
                    label=f"Field {line}: is any such tree left?",
                    required=False,
                    help_text="It matters only if fewer were removed. Missing trees count as removed.",
                )
        self.order_fields([entry_name(line, item) for line in lines for item in ("trees", "any_left")])

    @property
    def none_left(self) -> list[tuple[int, Kind]]:
        return [
            line.key for line in self.lines if self.cleaned_data.get(entry_name(line, "any_left")) is False
        ]

    @property
    def trees(self) -> dict[tuple[int, Kind], int]:
        return {line.key: self.cleaned_data[entry_name(line, "trees")] for line in self.lines}


class FollowUpCorrectionForm(FollowUpForm):
    reason = NoteField(label="Reason for the correction")


class ReplantingForm(forms.Form):
    trees = CountField(label="Trees planted", help_text="All that have been planted so far.")
    crop = forms.CharField(label="Fruit or nut crop", max_length=80, help_text="It need not be pecans.")
    state = forms.RegexField(
        r"^[A-Za-z]{2}$", strip=True, error_messages={"invalid": "Enter the state’s two letters, such as GA."}
    )
    location = forms.CharField(label="Where they are planted", max_length=200)
    planted_on = DateField(label="Date planting was completed", past=True)
    for_food = YesNoField(label="Are they grown for fruit or nuts to be sold as food?")
    good_practice = YesNoField(label="Were they planted by good farming practices, in a suitable area?")
    removed_on = DateField(
        label="Date the lost trees were removed or destroyed",
        past=True,
        help_text="The four years run from it.",
    )
    extended_to = DateField(label="Later deadline, if the Special Provisions give one", required=False)
    note = NoteField(label="How the planting was verified", required=False)

    def clean_state(self) -> str:
        return str(self.cleaned_data["state"]).upper()


class VerifyForm(forms.Form):
    verified_on = DateField(label="Date verified", past=True)
