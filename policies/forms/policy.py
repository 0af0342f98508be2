"""The insured, the policy and its units."""

from typing import Any

from crispy_forms.layout import Fieldset
from django import forms

from pecanclaims.core.counties import all_counties, county_named, find_county
from pecanclaims.core.fields import CodeField, DateField, FactorField, NoteField, YearField
from pecanclaims.core.forms import side_by_side
from pecanclaims.core.names import NAME_LENGTH

from ..models import Unit
from .base import STATE_CHOICES, PageForm


class SearchForm(forms.Form):
    q = forms.CharField(
        label="Insured, policy, unit, county or agency", required=False, max_length=NAME_LENGTH
    )
    crop_year = YearField(required=False)


class InsuredForm(PageForm):
    name = forms.CharField(label="Name of insured", max_length=NAME_LENGTH)
    address = NoteField(max_length=300, rows=2, required=False)
    phone = forms.CharField(max_length=30, required=False)
    email = forms.EmailField(max_length=254, required=False, help_text="For signing links and reminders.")

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.lay_out(*self.parts())

    @staticmethod
    def parts() -> list[Any]:
        return ["name", "address", side_by_side("phone", "email")]


class PolicyForm(PageForm):
    number = forms.CharField(label="Policy number", max_length=20)
    crop_year = YearField(help_text="July 1 to June 30, named for the year it ends in.")
    state = forms.ChoiceField(choices=STATE_CHOICES)
    county = forms.CharField(max_length=60, required=False, help_text="The name or the code gives the other.")
    county_code = CodeField(digits=3, required=False, help_text="Three digits. It picks the prices.")
    agency = forms.CharField(max_length=NAME_LENGTH, required=False)
    assignee = forms.CharField(label="Assignee of indemnity", max_length=NAME_LENGTH, required=False)
    first_crop_year = YearField(
        label="First crop year of coverage", required=False, help_text="Drought and the PAIR depend on it."
    )
    premium_adjustment = FactorField(
        label="Premium adjustment factor",
        required=False,
        help_text="Only if the actuarial documents give one.",
    )
    transferred = forms.BooleanField(label="Transferred from another insurer this crop year", required=False)

    def __init__(self, *, with_insured: bool = False, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        parts = [
            side_by_side("number", "crop_year"),
            side_by_side("state", "county", "county_code"),
            side_by_side("agency", "assignee"),
            side_by_side("first_crop_year", "premium_adjustment"),
            "transferred",
        ]
        if with_insured:
            self.fields.update(InsuredForm().fields)
            parts = [Fieldset("Insured", *InsuredForm.parts()), Fieldset("Policy", *parts)]
        self.lay_out(*parts)
        if "no_duplicate" in self.data:
            self.ask_if_duplicate()

    def clean(self) -> None:
        values = self.cleaned_data
        if any(name not in values for name in ("state", "county", "county_code")):
            return
        state, name, code = values["state"], values["county"], values["county_code"]
        if name and code:
            return
        if county := county_named(state, name) if name else find_county(state, code or ""):
            values.update(county=name or county.short_name, county_code=county.code)
        elif name:
            self.add_error("county_code", f"No county of this name is known in {state}. Enter its code too.")
        else:
            self.add_error("county", "Enter the county’s name.")

    @staticmethod
    def counties() -> dict[str, dict[str, str]]:
        """Names by state and code, which the page suggests."""
        names: dict[str, dict[str, str]] = {}
        for county in all_counties():
            names.setdefault(county.state, {})[county.code] = county.short_name
        return names

    def ask_if_duplicate(self) -> None:
        self.fields["no_duplicate"] = forms.BooleanField(
            label="This is no duplicate: it insures another person, or other trees", required=False
        )
        self.helper.layout.insert(0, "no_duplicate")


class UnitForm(PageForm):
    number = forms.CharField(label="Unit number", max_length=10, help_text="Such as 00010000BU.")
    structure = forms.ChoiceField(
        label="Unit structure", choices=[("", "As the number ends"), *Unit.Structure.choices], required=False
    )
    location = forms.CharField(
        label="Location description",
        max_length=200,
        required=False,
        help_text="Section, township and range, FSA farm number, or another legal description.",
    )
    division = forms.ChoiceField(
        label="For an optional unit: why it qualifies",
        choices=[("", "Not an optional unit"), *Unit.Division.choices],
        required=False,
        help_text="CP 2(b). An enterprise unit is checked from the acres and parcels on its PAW.",
    )
    tenant = forms.BooleanField(label="The insured is a tenant or operator", required=False)
    lease_ends = DateField(
        label="For a tenant: the lease on file runs to",
        required=False,
        help_text="With CTV it must run five years beyond this crop year. A shorter one costs the CTV.",
    )

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.lay_out(side_by_side("number", "structure"), "location", "division", "tenant", "lease_ends")
