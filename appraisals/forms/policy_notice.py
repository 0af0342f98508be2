"""One notice of loss for any of a policy's units."""

import re
from typing import Any

from django import forms

from pecanclaims.core.models import User
from policies.models import Policy, Unit

from .notices import NewNoticeForm


class PolicyNoticeForm(NewNoticeForm):
    """With `unit`, the notice is for that unit, and the others can be added to it."""

    def __init__(
        self,
        *,
        user: User,
        policy: Policy,
        unit: Unit | None = None,
        by_telephone: bool = False,
        **kwargs: Any,
    ) -> None:
        units = sorted(policy.units.all(), key=lambda each: each.number)
        given = unit or (units[0] if len(units) == 1 else None)
        super().__init__(user=user, unit=given or Unit(policy=policy), **kwargs)
        self.given = [given] if given else []
        self.offered = {str(each.pk): each for each in units if each != given}
        if by_telephone and "adjuster" in self.fields:
            self.fields["adjuster"].disabled = True
        if self.offered or not given:
            self._ask_for_units()

    def _ask_for_units(self) -> None:
        self.fields["units"] = forms.MultipleChoiceField(
            label="Other units damaged in this loss" if self.given else "Units damaged",
            choices=[(pk, f"{each.number} {each.location}".strip()) for pk, each in self.offered.items()],
            initial=[] if self.given else list(self.offered),
            required=not self.given,
            widget=forms.CheckboxSelectMultiple,
            help_text="Each unit gets a claim of its own.",
            error_messages={"required": "Choose at least one unit."},
        )
        self.fields["number"] = forms.CharField(
            label="Claim numbers",
            max_length=1000,
            required=False,
            help_text="One for each unit, in order of unit number. Leave blank for the next free numbers.",
        )
        self.helper.layout.insert(0, "units")

    @property
    def units(self) -> list[Unit]:
        chosen = [unit for pk, unit in self.offered.items() if pk in self.cleaned_data.get("units", ())]
        return sorted([*self.given, *chosen], key=lambda each: each.number)

    def clean_number(self) -> list[str]:
        numbers = re.findall(r"[^\s,;]+", self.cleaned_data["number"])
        for number in numbers:
            NewNoticeForm.declared_fields["number"].clean(number)
        return numbers

    @property
    def filing(self) -> dict[str, Any]:
        """The arguments of `file_notices`."""
        filing = super().filing
        numbers = filing.pop("number")
        return filing | {"units": self.units, "numbers": numbers}
