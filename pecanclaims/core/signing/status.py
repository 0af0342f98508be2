"""Which of a form's signatures still stand."""

from dataclasses import dataclass
from typing import Any

from django.urls import reverse

from ..errors import Blocker
from ..models import Freeze, Record, Signature, Signer
from .paper import Content, PaperForm, digest


@dataclass(frozen=True)
class SigningStatus:
    form: PaperForm[Any]
    record: Record
    content: Content
    digest: str
    frozen: Freeze | None
    valid: dict[Signer, Signature]
    void: list[Signature]

    @property
    def missing(self) -> list[Signer]:
        return [signer for signer in self.form.required_signers(self.record) if signer not in self.valid]

    @property
    def url(self) -> str:
        return reverse("signing:form", args=[self.form.key, self.record.pk])

    def blockers(self) -> list[Blocker]:
        name, source = self.form.title, "LASH Exhibits 3 to 6"
        voided = {signature.signer for signature in self.void if not signature.withdrawn}
        found = [
            Blocker("signature_void", f"The {name} changed after the {signer} signed it.", source, self.url)
            if signer in voided
            else Blocker("signature_missing", f"The {signer} has not signed the {name}.", source, self.url)
            for signer in self.missing
        ]
        insured, adjuster = self.valid.get(Signer.INSURED), self.valid.get(Signer.ADJUSTER)
        if insured and adjuster and adjuster.signed_on < insured.signed_on:
            reason = f"The adjuster signed the {name} before the insured did."
            found.append(Blocker("signature_order", reason, source, self.url))
        return found


def signing_status(form: PaperForm[Any], record: Record, content: Content | None = None) -> SigningStatus:
    """Pass `content` when it is already at hand."""
    of_form = {"form": form.key, "record_id": record.pk}
    frozen = Freeze.objects.filter(**of_form).select_related("document__pdf").first()
    if frozen:
        content = frozen.document.printed["content"]
    elif content is None:
        content = form.content(record)
    assert content is not None
    now = digest(content)
    signatures = list(Signature.objects.filter(**of_form))
    valid = {Signer(s.signer): s for s in signatures if s.digest == now and not s.withdrawn}
    void = [s for s in signatures if s not in valid.values()]
    return SigningStatus(form, record, content, now, frozen, valid, void)
