"""What the inbox asks: the files, the date received, and what to do with each form or loose page."""

import datetime
from typing import Any

from django import forms
from django.http import QueryDict

from appraisals.access import claims_for
from appraisals.models import Claim
from pecanclaims.core.fields import DateField
from pecanclaims.core.models import Signer, User
from pecanclaims.core.signing.forms import INK_SEEN, RecordersWord
from pecanclaims.core.signing.questions import Questions
from pecanclaims.core.uploads import MAX_SCAN_FILES, SeveralFiles, UploadField

from .services import Received
from .sorting import Item

RECORD, LATER, ATTACH, LEAVE_OUT = "record", "later", "attach", "leave_out"
ON_PAPER, NOW, NOT_YET = "paper", "now", "not_yet"
# The last date typed for each grower's policy and signer.
Carried = dict[tuple[int | None, Signer], datetime.date]


class StackField(UploadField):
    """Cleans to a list of `Received`, taking the memory of one file at a time."""

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.widget = SeveralFiles(self.widget.attrs)

    def clean(self, data: Any, initial: Any = None) -> Any:
        if not data:
            raise forms.ValidationError("Choose the scans or photos.")
        if len(data) > MAX_SCAN_FILES:
            raise forms.ValidationError(f"Send at most {MAX_SCAN_FILES} files at once.")
        return [Received.of(upload) for upload in self.clean_each(data)]


class UploadForm(forms.Form):
    files = StackField()  # type: ignore[assignment]


class ReceivedForm(forms.Form):
    received_on = DateField(label="Date received", past=True)


class ItemForm(forms.Form):
    """Only what the chosen action needs is checked. An item that the page did not show is left for later."""

    use_required_attribute = False
    action = forms.ChoiceField(label="What to do", required=False)

    def __init__(self, item: Item, user: User, items: list[Item], data: QueryDict | None) -> None:
        shown = data if data and f"{item.key}-action" in data else None
        super().__init__(shown, prefix=item.key)
        self.item, self.user = item, user
        self.questions: Questions | None = None
        self.dates: dict[Signer, datetime.date] = {}
        self.initial["action"] = LATER if item.needs_thought else RECORD if item.can_record else LEAVE_OUT
        choices = [(RECORD, "Record it")] if item.can_record else []
        choices += [(LATER, "Keep it in the inbox"), (LEAVE_OUT, "Leave it out")]
        if item.status and item.status.claim:
            choices.append((ATTACH, "Attach it to its claim as a document"))
        elif not item.status:
            choices.append((ATTACH, "Attach it to a claim as a document"))
            lacking = [each for each in items if each.missing and item.may_be_a_sheet]
            choices += [(each.key, f"Make it a sheet of {each.title}") for each in lacking]
            self.fields["claim"] = forms.CharField(
                label="Claim number",
                max_length=40,
                required=False,
                widget=forms.TextInput({"list": "claims"}),
            )
        self._choice("action").choices = choices
        if item.can_record:
            self._add_signers(shown)

    def _choice(self, name: str) -> forms.ChoiceField:
        field = self.fields[name]
        assert isinstance(field, forms.ChoiceField)
        return field

    def _add_signers(self, data: QueryDict | None) -> None:
        item, status = self.item, self.item.status
        assert status
        self.fields["ink_seen"] = RecordersWord(INK_SEEN)
        if status.awaits_insured and (Signer.INSURED in status.missing or item.inked(Signer.INSURED)):
            self._add_date(Signer.INSURED)
            self.fields["name"] = forms.CharField(
                label="Name of who signed", max_length=300, required=False, initial=item.grower
            )
            self.questions = status.form.questions(status.record, guided=False, data=self._also_bare(data))
            if self.questions:
                self.questions.prefix = self.prefix
        if Signer.ADJUSTER in status.open_to:
            is_own = status.signing_adjuster(self.user) == self.user
            ways = [(ON_PAPER, "Signed this paper"), *([(NOW, "I sign it now")] if is_own else [])]
            if "name" in self.fields:
                ways.append((NOT_YET, "Signs later"))
            self.fields["adjuster"] = forms.ChoiceField(
                label="The adjuster",
                choices=ways,
                required=False,
                initial=ON_PAPER
                if item.inked(Signer.ADJUSTER)
                else NOW
                if is_own and status.claim
                else ways[-1][0],
            )
            self._add_date(Signer.ADJUSTER)

    def _add_date(self, signer: Signer) -> None:
        field = DateField(label=f"Date the {signer} signed", past=True, required=False)
        field.widget.attrs["data-signer"] = signer
        self.fields[f"{signer}_signed_on"] = field

    def _also_bare(self, data: QueryDict | None) -> dict[str, Any] | None:
        """A form's questions count their entries as they are made, before they can be given a prefix."""
        if data is None:
            return None
        own = {name: value for name, value in data.dict().items() if name.startswith(f"{self.prefix}-")}
        return own | {name.partition("-")[2]: value for name, value in own.items()}

    @property
    def chosen(self) -> str:
        """Empty unless it is valid."""
        self.is_valid()
        return str(self.cleaned_data.get("action", "")) if self.is_bound else LATER

    @property
    def version(self) -> int | None:
        """Of the record, as the page showed it."""
        text = self.data.get(f"{self.prefix}-version", "")
        return int(text) if text.isascii() and text.isdigit() and len(text) < 10 else None

    def carry_dates(self, carried: Carried) -> None:
        """An empty date is the one above it for the same grower. The adjuster's may be the insured's."""
        assert self.item.status
        policy, values = self.item.status.record.scope().policy_id, self.cleaned_data
        on_paper = {
            Signer.INSURED: "name" in self.fields,
            Signer.ADJUSTER: values.get("adjuster") == ON_PAPER,
        }
        for signer in (signer for signer in Signer if on_paper[signer]):
            name = f"{signer}_signed_on"
            if values.get(name):
                carried[policy, signer] = values[name]
            if name in self.errors:
                carried.pop((policy, signer), None)
            elif date := carried.get((policy, signer)) or self.dates.get(Signer.INSURED):
                self.dates[signer] = date
            else:
                self.add_error(name, "Type the date that stands beside the signature.")

    def claim_to_attach(self) -> Claim | None:
        if self.item.status:
            own: Claim = self.item.status.claim
            return own
        claim = claims_for(self.user).filter(number__iexact=self.cleaned_data.get("claim", "")).first()
        if not claim:
            self.add_error("claim", "Give the number of one of your claims.")
        return claim
