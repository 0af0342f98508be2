"""Photos, notes, decisions and saved work."""

from typing import Any

from django import forms
from django.core.exceptions import ValidationError

from appraisals.models import Claim, Stand
from pecanclaims.core.fields import CountField, NoteField
from pecanclaims.core.uploads import SeveralFiles, UploadField

from .incoming import MOST_FILE_BYTES, SavedWork, read_json
from .models import Entry
from .models.evidence import numbered
from .selectors import claim_to_change, held_entries

MOST_PHOTOS_AT_ONCE = 20


class PhotosField(UploadField):
    """Cleans to a list of `Upload`s."""

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(allow_pdf=False, **kwargs)
        self.widget = SeveralFiles(self.widget.attrs)

    def clean(self, data: Any, initial: Any = None) -> Any:
        if not 0 < len(data or []) <= MOST_PHOTOS_AT_ONCE:
            raise ValidationError(f"Choose from 1 to {MOST_PHOTOS_AT_ONCE} photos.")
        return list(self.clean_each(data))


class SubjectForm(forms.Form):
    """What a photo or note is about. Cleans `tree` to a sample tree."""

    stand = forms.ModelChoiceField(
        Stand.objects.none(), label="About", required=False, empty_label="The whole claim"
    )
    tree = CountField(
        label="Sample tree number",
        required=False,
        help_text="Only if it is about one tree of that stand. As in Part III of the Appraisal Worksheet.",
    )

    def __init__(self, claim: Claim, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        _offer(self.fields["stand"], claim.stands.select_related("stage_block"))

    def clean(self) -> None:
        stand, number = self.cleaned_data.get("stand"), self.cleaned_data.get("tree")
        if number is None:
            return
        if stand is None:
            raise ValidationError({"stand": "Choose the tree’s stand."})
        trees = numbered(stand.sample.all())
        sampled = trees.count()
        if not 0 < number <= sampled:
            raise ValidationError({"tree": f"This stand has {sampled:,} sample trees."})
        self.cleaned_data["tree"] = trees[number - 1]


class CaptionForm(forms.Form):
    caption = forms.CharField(max_length=200, required=False)


class PhotosForm(CaptionForm, SubjectForm):
    field_order = ["photos", "caption"]
    photos = PhotosField(help_text="The originals are kept.")


class NoteTextForm(forms.Form):
    text = NoteField(label="Note", max_length=4000, required=True)


class NoteForm(NoteTextForm, SubjectForm):
    field_order = ["text"]


class RemovalForm(forms.Form):
    reason = forms.CharField(label="Why it is removed", max_length=500)


class DecisionForm(forms.Form):
    entries = forms.ModelMultipleChoiceField(
        Entry.objects.none(),
        error_messages={
            "required": "Select at least one entry.",
            "invalid_choice": "Someone has already decided on some of these entries. Check the list again.",
        },
    )
    spare_stand = forms.ModelChoiceField(
        Stand.objects.none(),
        label="Stand for trees whose own stand is gone",
        required=False,
        empty_label="None",
    )
    reason = forms.CharField(
        max_length=500, required=False, help_text="Needed to set entries aside. It goes in the history."
    )
    decision = forms.ChoiceField(choices=[("apply", "Apply"), ("set_aside", "Set aside")])

    def __init__(self, claim: Claim, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        _offer(self.fields["entries"], held_entries(claim).select_related("file"))
        stands = (claim_to_change(claim) or claim).stands
        _offer(self.fields["spare_stand"], stands.filter(plot_sheet=None).select_related("stage_block"))


class SavedWorkForm(forms.Form):
    """Cleans `file` to its entries and its photos' bytes."""

    file = forms.FileField(
        label="File of saved work", widget=forms.FileInput({"accept": ".json,application/json"})
    )

    def __init__(self, claim: Claim, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.claim = claim
        self.left_out = 0

    def clean_file(self) -> Any:
        file = self.cleaned_data["file"]
        if file.size > MOST_FILE_BYTES:
            raise ValidationError(f"The file is larger than {MOST_FILE_BYTES // 2**20} MB.")
        try:
            work = read_json(SavedWork, file.read())
            photos = work.photo_bytes()
        except ValueError as error:
            raise ValidationError("This is not a whole file of work saved by the orchard app.") from error
        if work.claim != self.claim.number:
            raise ValidationError(
                f"This work is for claim {work.claim[:24]!a}. Load it on that claim’s page."
            )
        # With a receipt, the device would drop the only whole copy of a photo that the file lacks.
        entries = [e for e in work.entries if getattr(e, "kind", "") != "photo" or photos.get(e.id)]
        self.left_out = work.nameless + len(work.entries) - len(entries)
        return entries, photos


def _offer(field: forms.Field, records: Any) -> None:
    assert isinstance(field, forms.ModelChoiceField)
    field.queryset = records
