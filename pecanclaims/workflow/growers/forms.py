"""What is asked once for several units."""

import copy
from collections.abc import Callable, Sequence
from typing import Any, Generic, TypeVar

from django import forms
from django.utils import timezone

from appraisals.forms.inspection import InspectionForm
from certifications.forms.staff import IssueForm
from pecanclaims.core.fields import NoteField
from pecanclaims.core.forms import laid_out, side_by_side
from pecanclaims.core.signing.forms import InviteForm

from ..forms import ProductionEntriesForm, SubmitForm
from ..payments.parties import transferee_of
from .selectors import UnitClaim, UnitForm

T = TypeVar("T")


class Chosen(forms.MultipleChoiceField, Generic[T]):
    """A checkbox for each thing. Its value holds the thing's version, so one that has changed is refused."""

    widget = forms.CheckboxSelectMultiple
    default_error_messages = {
        "required": "Choose at least one.",
        "invalid_choice": "One of these changed after you opened the page. Check, and choose again.",
    }

    def __init__(
        self, things: Sequence[T], key: Callable[[T], str], name: Callable[[T], str], **kwargs: Any
    ) -> None:
        self.things = {key(thing): thing for thing in things}
        kwargs.setdefault("initial", list(self.things))
        super().__init__(choices=[(value, name(thing)) for value, thing in self.things.items()], **kwargs)

    def clean(self, value: Any) -> list[T]:
        checked = super().clean(value)
        return [thing for key, thing in self.things.items() if key in checked]


def unit_key(unit: UnitClaim) -> str:
    entries = unit.figures.production
    return f"{unit.claim.number}/{unit.claim.version}/{entries.version if entries else 0}"


def chosen_units(units: Sequence[UnitClaim], **kwargs: Any) -> "Chosen[UnitClaim]":
    def name(unit: UnitClaim) -> str:
        return f"Unit {unit.claim.unit.number}, claim {unit.claim.number}"

    return Chosen(units, unit_key, name, label="For these units", **kwargs)


class InspectionsForm(forms.Form):
    """Starts with the units that lack answers, and with the answers of the first that has them."""

    FACTS = ("inspected_on", "accompanied_by", "early_work", "absentee")
    ITEMS = ("similar_damage", "transfer")

    def __init__(self, units: Sequence[UnitClaim], **kwargs: Any) -> None:
        super().__init__(**kwargs)
        lacking = [unit for unit in units if unit.lacks_answers]
        model = next((unit for unit in (*lacking, *units) if unit.claim.inspected_on), units[0])
        shown = self._answers(model)
        # A unit that was answered differently keeps its answers, unless the user ticks it.
        alike = [
            unit for unit in lacking or units if not unit.claim.inspected_on or self._answers(unit) == shown
        ]
        self.initial = shown | {"inspected_on": shown["inspected_on"] or timezone.localdate()}
        inspection, entries = (
            InspectionForm().fields,
            ProductionEntriesForm(shared=True, absentee=False).fields,
        )
        self.fields = {
            "units": chosen_units(
                units,
                initial=[unit_key(unit) for unit in alike],
                help_text="Where a unit’s answers differ, leave it out now and answer for it next.",
            ),
            **{name: inspection[name] for name in self.FACTS},
            **{name: entries[name] for name in self.ITEMS},
            "transferee": entries["transferee"],
            "narrative": NoteField(
                label="If the damage is not similar, why?", rows=2, help_text="Added to the narrative."
            ),
        }
        self.fields["transferee"].help_text += " Left blank, a name entered before stays."
        if any(unit.figures.is_shared for unit in units):
            self.fields["companion_policies"] = entries["companion_policies"]
        for name in self.fields.keys() - {"units", "inspected_on", "early_work"}:
            self.fields[name].required = False
        self.helper = laid_out("units", side_by_side(*self.FACTS[:2]), *list(self.fields)[3:])

    def _answers(self, unit: UnitClaim) -> dict[str, Any]:
        facts = {name: getattr(unit.claim, name) for name in self.FACTS}
        return facts | {name: getattr(unit.figures.production, name, None) for name in self.ITEMS}

    def clean(self) -> None:
        data = self.cleaned_data
        explained = all(getattr(unit.figures.production, "narrative", "") for unit in data.get("units", ()))
        if data.get("similar_damage") is False and data.get("narrative") == "" and not explained:
            self.add_error("narrative", "Explain why the damage differs from nearby orchards.")
        if data.get("transfer") is False:
            if data.get("transferee"):
                self.add_error("transferee", "You said there is no transfer. Clear this name, or answer Yes.")
            for unit in (each.claim.unit for each in data.get("units", ())):
                if name := transferee_of(unit):
                    self.add_error("transfer", f"Unit {unit.number} is transferred to {name}. Leave it out.")


class IssueAllForm(IssueForm):
    def __init__(self, units: Sequence[UnitClaim], **kwargs: Any) -> None:
        super().__init__(return_item=10, **kwargs)
        self.fields = {"units": chosen_units(units)} | self.fields


class SubmitAllForm(SubmitForm):
    def __init__(self, units: Sequence[UnitClaim], **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.fields = {"units": chosen_units(units)} | self.fields


class SignAllForm(forms.Form):
    def __init__(self, offered: Sequence[UnitForm], **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.fields["forms"] = Chosen(
            offered, lambda each: f"{each.key}/{each.status.digest}", str, label="Forms to sign"
        )


class InviteAllForm(forms.Form):
    def __init__(self, offered: Sequence[UnitForm], *, by_email: bool, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        if by_email:
            self.fields["email"] = copy.deepcopy(InviteForm.base_fields["email"])
        self.fields["forms"] = Chosen(
            offered,
            lambda each: each.key,
            str,
            label="Forms, in the order of signing",
            help_text="A unit’s worksheets follow its certification only if all is certified as intended.",
        )
