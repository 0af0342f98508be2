"""What the signing pages ask."""

import datetime
from typing import Any

from django import forms
from django.core import signing

from ..errors import Refused
from ..fields import DateField
from ..models import Signer, StoredFile
from ..uploads import ScanField
from .links import CONSENT
from .selectors import scan_to_keep
from .signed_copies import code_on, completed, copy_of, own_part
from .status import SigningStatus
from .versions import check_code

EXACTLY = {"autocomplete": "off", "autocapitalize": "characters", "spellcheck": "false"}


class RecordersWord(forms.BooleanField):
    """For what the recorder sees on a scan and the app does not. It is offered only once that is so."""

    def __init__(self, label: str) -> None:
        super().__init__(label=label, required=False, help_text="Another person must then confirm it.")


INK_SEEN = "I see the signature on the paper, although the app found no ink"


class CodeForm(forms.Form):
    code = forms.CharField(
        label="Version code",
        max_length=20,
        help_text="Eight letters and digits, at the top of the first page and the foot of every page.",
        widget=forms.TextInput(EXACTLY),
    )


class PaperSignatures(CodeForm):
    """A scan that came with a refused page is kept, since a browser cannot be made to send it again."""

    handwritten = forms.BooleanField(
        label="It has no code: it is a blank form filled in by hand, and I checked it against this one",
        required=False,
    )
    name = forms.CharField(
        label="Name of the insured, or of the person who signed for them", max_length=200, required=False
    )
    scan = ScanField(label="Signed copy", required=False, help_text="A PDF, or a photo of each page.")
    ink_seen = RecordersWord(INK_SEEN)
    sheets_seen = RecordersWord("Every sheet is in the scan, although not every code can be read")

    def __init__(self, status: SigningStatus, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.status = status
        self.fields["code"].required = False
        self.fields["code"].help_text = "Needed only if it cannot be read on the scan."
        self.initial["name"] = status.form.insured(status.record)[0]
        if not status.awaits_insured:
            del self.fields["name"]
        for signer in status.open_to:
            item = status.form.signature_items.get(signer)
            needed = len(status.open_to) == 1 or (signer == Signer.INSURED and signer in status.missing)
            self.fields[f"{signer}_signed_on"] = DateField(
                label=f"{f'{item}. ' if item else ''}Date of the {signer}’s signature",
                past=True,
                required=needed,
                help_text="" if needed else f"Leave empty if the {signer} has not signed this copy.",
            )
        self.order_fields(
            ["scan", "sheets_seen", "ink_seen", "name", *(f"{signer}_signed_on" for signer in Signer)]
        )
        self.signer = signing.Signer(salt=f"scan {status.form.key} {status.record.pk}")
        self.kept = self._sent_before() if self.is_bound else scan_to_keep(status)

    @property
    def kept_token(self) -> str:
        return self.signer.sign(str(self.kept.pk)) if self.kept else ""

    @property
    def shown_fields(self) -> list[forms.BoundField]:
        return [f for f in self if not isinstance(f.field, RecordersWord) or f.errors or f.value()]

    @property
    def awaits_sheets(self) -> bool:
        return bool(self.kept and copy_of(self.status, self.kept).missing)

    @property
    def dates(self) -> dict[Signer, datetime.date]:
        return {signer: date for signer in Signer if (date := self.cleaned_data.get(f"{signer}_signed_on"))}

    def clean_scan(self) -> StoredFile:
        if upload := self.cleaned_data["scan"]:
            try:
                self.kept = completed(self.kept, own_part(upload, self.status), self.status)
            except Refused as error:
                raise forms.ValidationError(error.messages) from error
        if not self.kept:
            raise forms.ValidationError("Attach the signed copy.")
        # Said before a code is asked for, which a blank page has none of.
        if not (copy := copy_of(self.status, self.kept)).sheets and copy.fault:
            self.kept = None
            raise forms.ValidationError(f"{copy.fault} Attach the signed copy.")
        return self.kept

    def clean(self) -> None:
        scan = self.cleaned_data.get("scan")
        if self.cleaned_data.get("code") == "" and (scan or "scan" in self.errors):
            self.cleaned_data["code"] = scan and code_on(scan, self.status)
        if code := self.cleaned_data.get("code"):
            # Said at once: the other entries of an outdated copy are not worth correcting.
            check_code(self.status, code)
        elif code == "" and not self.cleaned_data["handwritten"]:
            self.add_error("code", "No code could be read on the scan. Copy it from the signed form.")
        elif code == "" and self.data.get("seen") != self.status.code:
            self.add_error("handwritten", "The form changed while this page was open. Check the copy again.")

    def _sent_before(self) -> StoredFile | None:
        try:
            return StoredFile.objects.filter(pk=self.signer.unsign(self.data.get("kept", ""))).first()
        except signing.BadSignature:
            return None


class InviteForm(forms.Form):
    email = forms.EmailField(
        label="Email the link to",
        max_length=254,
        required=False,
        help_text="Leave empty to copy the link and send it yourself. Unless it is emailed to the address on "
        "file, a supervisor confirms the signature at review.",
    )
    also = forms.MultipleChoiceField(
        label="Then go on to", required=False, widget=forms.CheckboxSelectMultiple
    )

    def __init__(
        self, status: SigningStatus, ready: list[SigningStatus], *, by_email: bool, **kwargs: Any
    ) -> None:
        super().__init__(**kwargs)
        self.status, self.ready = status, {f"{each.form.key}/{each.record.pk}": each for each in ready}
        self.initial = {"email": status.form.insured(status.record)[1], "also": list(self.ready)}
        also = self.fields["also"]
        assert isinstance(also, forms.MultipleChoiceField)
        also.choices = [(key, each.form.title) for key, each in self.ready.items()]
        if not ready:
            del self.fields["also"]
        if not by_email:
            del self.fields["email"]

    @property
    def chosen(self) -> list[SigningStatus]:
        also = self.cleaned_data.get("also", [])
        return [self.status, *(each for key, each in self.ready.items() if key in also)]


class AdjusterSignature(forms.Form):
    """Each further form is chosen by its digest, so one that has changed since it was read is refused."""

    def __init__(self, others: list[SigningStatus], **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.others = {f"{each.form.key}/{each.digest}": each for each in others}
        self.fields["also"] = forms.MultipleChoiceField(
            label="Also sign",
            choices=[(key, each.form.title) for key, each in self.others.items()],
            initial=list(self.others),
            required=False,
            widget=forms.CheckboxSelectMultiple,
            error_messages={"invalid_choice": "A form changed after you opened this page. Read it again."},
        )

    @property
    def chosen(self) -> list[SigningStatus]:
        return [self.others[key] for key in dict.fromkeys(self.cleaned_data["also"])]


class InsuredSignature(forms.Form):
    name = forms.CharField(
        label="Type your full name",
        max_length=200,
        help_text="Your own name, also when you sign for a business or for someone else.",
        widget=forms.TextInput({"autocomplete": "name"}),
        error_messages={"required": "Type your name to sign."},
    )
    consent = forms.BooleanField(label=CONSENT, required=False)
