from collections.abc import Sequence
from typing import Any

from crispy_forms.layout import Column, Row
from django import forms

from appraisals.models import Claim
from pecanclaims.core.fields import DateField, DollarsField, NoteField, YesNoField
from pecanclaims.core.forms import laid_out, side_by_side
from pecanclaims.core.models import User
from pecanclaims.core.names import NAME_LENGTH
from pecanclaims.rules.vocabulary import Stage
from policies.models import StageBlock, Unit

from .models import PaperLoss
from .selectors.doubts import Doubt
from .services import PaperLine
from .submissions import ITEMS, why_not_judge


class ProductionEntriesForm(forms.Form):
    additional_units = forms.CharField(
        label="12. Additional units",
        max_length=1000,
        required=False,
        help_text="The policy’s units that have no Production Worksheet, and no claim on this loss.",
    )
    second_notice_on = DateField(
        label="13. Date of a second notice",
        required=False,
        past=True,
        help_text="Only if the insured gave notice of this same loss again. Put any more in the narrative.",
    )
    companion_policies = forms.CharField(
        label="14. Companion policy(ies)",
        max_length=200,
        help_text="The policy number or insurer of whoever else has a share; or None, or Unknown.",
    )
    period_ended_on = DateField(
        label="18. End of the insurance period",
        help_text="June 30, unless the whole unit was destroyed before then.",
    )
    similar_damage = YesNoField(label="19. Is the damage similar to that of other orchards in the area?")
    transfer = YesNoField(label="21. Is a transfer of right to indemnity in effect?")
    transferee = forms.CharField(
        label="Transferee", max_length=NAME_LENGTH, required=False, help_text="If there is a transfer."
    )
    mailed_on = DateField(label="Date of mailing to the absentee insured", required=False)
    narrative = NoteField(
        label="Narrative",
        max_length=20000,
        rows=6,
        required=False,
        help_text="Printed after the drafted narrative below. Add what the records cannot know: why the "
        "damage differs from nearby orchards, other errors on the Summary of Coverage, other reasons for "
        "signing after the day of inspection, "
        "land put to another use (mark it on the map), and anything unusual or disputed.",
    )

    def __init__(self, *, shared: bool, absentee: bool, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        for name, asked in (("companion_policies", shared), ("mailed_on", absentee)):
            if not asked and not self.initial.get(name):
                del self.fields[name]
            elif not asked:
                self.fields[name].required = False

    def clean(self) -> None:
        if self.cleaned_data.get("similar_damage") is False and self.cleaned_data.get("narrative") == "":
            self.add_error("narrative", "Explain why the damage differs from nearby orchards.")
        if "transferee" not in self.data:
            # A post that leaves the field out does not end the transfer.
            self.cleaned_data.pop("transferee", None)
        elif self.cleaned_data.get("transfer") is False and self.cleaned_data.get("transferee"):
            self.add_error("transferee", "You said there is no transfer. Clear this name, or answer Yes.")


class SubmitForm(forms.Form):
    note = NoteField(label="Note to the supervisor", required=False)


class DoubtsForm(forms.Form):
    """A field for each doubt, named by its key. One that is left empty stays unanswered."""

    def __init__(self, claim: Claim, doubts: Sequence[Doubt], user: User, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        for doubt in doubts:
            self.fields[doubt.key] = NoteField(
                label="What you checked, and why it can stand", rows=2, required=False
            )
        # Whether a user may answer depends on the doubt only through whose word it is.
        by_word = {doubt.raised_by: doubt for doubt in doubts}
        refusals = {who: why_not_judge(user, claim, doubt) for who, doubt in by_word.items()}
        self.rows = [(doubt, refusals[doubt.raised_by]) for doubt in doubts]

    @property
    def items(self) -> list[tuple[Doubt, forms.BoundField, str]]:
        """Each doubt with its field, and why this user cannot answer it."""
        return [(doubt, self[doubt.key], refusal) for doubt, refusal in self.rows]

    @property
    def can_answer(self) -> bool:
        return not all(refusal for _, refusal in self.rows)

    @property
    def answers(self) -> dict[str, str]:
        return {key: answer for key, answer in self.cleaned_data.items() if answer}


class ReturnForm(forms.Form):
    ROWS = range(1, 6)

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        choices = [("", "Choose an item"), *((item, item) for items in ITEMS.values() for item in items)]
        for row in self.ROWS:
            self.fields[f"item_{row}"] = forms.ChoiceField(
                label=f"Comment {row} is about", choices=choices, required=row == 1
            )
            self.fields[f"text_{row}"] = NoteField(label=f"Comment {row}", rows=2, required=row == 1)
        self.helper = laid_out(
            *(Row(Column(f"item_{row}", css_class="col-md-5"), Column(f"text_{row}")) for row in self.ROWS)
        )

    def clean(self) -> None:
        for row in self.ROWS[1:]:
            item, text = self.cleaned_data.get(f"item_{row}"), self.cleaned_data.get(f"text_{row}")
            if text and not item:
                self.add_error(f"item_{row}", "Choose the item that this comment is about.")
            elif item and not text:
                self.add_error(f"text_{row}", "Say what needs to be fixed.")

    def comments(self) -> list[tuple[str, str]]:
        pairs = ((self.cleaned_data[f"item_{row}"], self.cleaned_data[f"text_{row}"]) for row in self.ROWS)
        return [(item, text) for item, text in pairs if item]


class PaperLossForm(forms.Form):
    COLUMNS = {
        "damage": "Damage (column M)",
        "ctv_destroyed": "CTV, destroyed",
        "ctv_fully": "CTV, fully damaged",
    }

    damaged_on = DateField(label="Date of damage", past=True)
    reference = forms.CharField(label="Claim number on the paper", max_length=40, required=False)
    indemnity = DollarsField(label="Indemnity", help_text="With any part still held. 0 for No Indemnity Due.")
    ctv_indemnity = DollarsField(label="CTV indemnity")

    def __init__(self, *, unit: Unit, loss: PaperLoss | None, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        if not unit.policy.ctv:
            del self.fields["ctv_indemnity"]
        self.own = list(self.fields)
        self.cells = {block: self._add_cells(block, ctv=unit.policy.ctv) for block in unit.stage_blocks.all()}
        if loss:
            self.initial = {name: getattr(loss, name) for name in self.own} | {
                f"{column}_{line.stage_block_id}": getattr(line, column)
                for line in loss.lines.all()
                for column in self.COLUMNS
            }
        self.helper = laid_out(
            *self.own,
            *(side_by_side(*names.values()) for names in self.cells.values()),
        )

    def _add_cells(self, block: StageBlock, *, ctv: bool) -> dict[str, str]:
        columns = list(self.COLUMNS) if ctv and block.stage != Stage.I else ["damage"]
        for column in columns:
            label = f"{block}: {self.COLUMNS[column]}"
            self.fields[f"{column}_{block.pk}"] = DollarsField(label=label, required=False)
        return {column: f"{column}_{block.pk}" for column in columns}

    def clean(self) -> None:
        """Blank is never zero: a damaged stage-block needs every one of its columns."""
        for names in self.cells.values():
            if any(self.cleaned_data.get(name) is not None for name in names.values()):
                for name in names.values():
                    if name not in self.errors and self.cleaned_data[name] is None:
                        self.add_error(name, "Enter the amount, or 0.")

    def values(self) -> dict[str, Any]:
        return {name: self.cleaned_data[name] for name in self.own}

    def lines(self) -> dict[StageBlock, PaperLine]:
        return {
            block: PaperLine(**{column: self.cleaned_data[name] for column, name in names.items()})
            for block, names in self.cells.items()
            if self.cleaned_data[names["damage"]] is not None
        }
