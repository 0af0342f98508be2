"""The notice of loss, and the ways of ending one early."""

from decimal import Decimal
from typing import Any

from crispy_forms.layout import Div, Fieldset
from django import forms
from django.utils import timezone

from pecanclaims.core import fields
from pecanclaims.core.forms import ReasonForm, laid_out, side_by_side
from pecanclaims.core.models import Role, User
from pecanclaims.rules.vocabulary import CAUSE_NAMES, Cause
from policies.models import Unit

from ..models import Claim
from ..models.claim import UNINSURED
from ..selectors import same_day_claims
from ..services import CauseEntry
from ..services.notices import NOTICE_FIELDS

CAUSE_PARTS = ("name", "percent", "damaged_on")


class NoticeForm(forms.Form):
    damaged_on = fields.DateField(label="Date of damage", past=True)
    discovered_on = fields.DateField(
        label="Date discovered", past=True, required=False, help_text="If not the day of the damage."
    )
    notice_on = fields.DateField(label="Date of notice", past=True)
    company_inspection = forms.BooleanField(
        label="The company began this inspection, with no notice from the insured", required=False
    )
    late_notice_reason = fields.NoteField(
        label="Why the notice was late",
        required=False,
        rows=2,
        help_text="Needed for the narrative if it came more than 72 hours after the damage was discovered.",
    )

    uninsured_name = forms.CharField(
        label="A cause that is not insured",
        max_length=40,
        required=False,
        help_text="Name it, such as hail or disease. The claim is then denied, whole or for that part.",
    )

    def __init__(self, *, claim: Claim | None = None, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        for cause in Cause:
            self._add_cause(cause)
        if claim:
            self._start_from(claim)
        causes = (
            Div(f"cause_{c}", side_by_side(*(f"{c}_{part}" for part in CAUSE_PARTS)), css_class="cause")
            for c in Cause
        )
        self.helper = laid_out(
            side_by_side("damaged_on", "discovered_on", "notice_on"),
            Fieldset("Cause of damage", *causes, "uninsured_name", css_id="id_causes"),
            Fieldset("If the notice is unusual", "late_notice_reason", "company_inspection"),
        )

    def _add_cause(self, cause: Cause) -> None:
        self.fields |= {
            f"cause_{cause}": forms.BooleanField(
                label=CAUSE_NAMES[cause],
                required=False,
                help_text="A hurricane or tornado too." if cause is Cause.WIND else "",
            ),
            f"{cause}_name": forms.CharField(
                label="Event",
                max_length=40,
                required=False,
                help_text="Such as Hurricane.",
            ),
            f"{cause}_percent": fields.PercentField(
                label="Insured cause %",
                places=2,
                min_value=Decimal(".01"),
                required=False,
                help_text="Only with several causes.",
            ),
            f"{cause}_damaged_on": fields.DateField(
                label="Its own date", past=True, required=False, help_text="If not the date above."
            ),
        }

    def _start_from(self, claim: Claim) -> None:
        initial = {name: getattr(claim, name) for name in NOTICE_FIELDS}
        for row in claim.causes.all():
            initial |= {
                f"cause_{row.cause}": True,
                f"{row.cause}_name": row.name,
                f"{row.cause}_percent": f"{row.percent}%" if row.percent else "",
                f"{row.cause}_damaged_on": row.damaged_on,
            }
        self.initial = initial

    def clean(self) -> None:
        data = self.cleaned_data
        data["discovered_on"] = data.get("discovered_on") or data.get("damaged_on")
        if not (any(data[f"cause_{cause}"] for cause in Cause) or data.get("uninsured_name")):
            self.add_error(f"cause_{Cause.WIND}", "Choose at least one cause of damage.")

    @property
    def notice(self) -> dict[str, Any]:
        return {name: self.cleaned_data[name] for name in NOTICE_FIELDS}

    @property
    def causes(self) -> list[CauseEntry]:
        insured = [self._cause(cause) for cause in Cause if self.cleaned_data[f"cause_{cause}"]]
        name = self.cleaned_data["uninsured_name"]
        return [*insured, CauseEntry(UNINSURED, name=name)] if name else insured

    def _cause(self, cause: Cause) -> CauseEntry:
        name, fraction, damaged_on = (self.cleaned_data[f"{cause}_{part}"] for part in CAUSE_PARTS)
        return CauseEntry(cause.value, fraction and int(fraction.scaleb(2)), name, damaged_on)


class NewNoticeForm(NoticeForm):
    number = forms.SlugField(
        label="Claim number",
        max_length=24,
        required=False,
        help_text="Leave blank for the next free number.",
        error_messages={"invalid": "Use only letters, digits and hyphens."},
    )
    adjuster = forms.ModelChoiceField(
        User.objects.filter(is_active=True).exclude(role=Role.ADMINISTRATOR),
        required=False,
        empty_label="Not assigned yet",
    )
    second_notice = forms.BooleanField(label="This is a separate loss on the same day", required=False)

    def __init__(self, *, user: User, unit: Unit, **kwargs: Any) -> None:
        super().__init__(initial={"notice_on": timezone.localdate()}, **kwargs)
        if user.is_adjuster:
            del self.fields["adjuster"]
        self.helper.layout.insert(2, side_by_side(*(n for n in ("number", "adjuster") if n in self.fields)))
        self.unit = unit

    @property
    def units(self) -> list[Unit]:
        return [self.unit]

    def clean(self) -> None:
        super().clean()
        damaged_on = self.cleaned_data.get("damaged_on")
        if damaged_on and any(same_day_claims(unit, damaged_on).exists() for unit in self.units):
            self.helper.layout.insert(1, "second_notice")

    @property
    def filing(self) -> dict[str, Any]:
        names = self.declared_fields.keys() - {"uninsured_name"}
        return {name: value for name, value in self.cleaned_data.items() if name in names}


class WithdrawalForm(ReasonForm):
    warned = forms.BooleanField(
        label="I have told the insured this, and they still wish to withdraw",
        error_messages={"required": "The insured must be told this before the claim is withdrawn."},
    )
