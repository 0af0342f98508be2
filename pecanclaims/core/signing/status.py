"""Which of a form's signatures still stand."""

from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

from django.urls import reverse

from ..errors import Blocker
from ..models import Freeze, Record, Signature, Signer, User
from .paper import Content, FindHolds, PaperForm, digest, version_code


@dataclass(frozen=True)
class SigningStatus:
    form: PaperForm[Any]
    record: Record
    content: Content
    digest: str
    frozen: Freeze | None
    valid: dict[Signer, Signature]
    void: list[Signature]
    find_holds: FindHolds

    @property
    def missing(self) -> list[Signer]:
        return [signer for signer in self.form.required_signers(self.record) if signer not in self.valid]

    @property
    def code(self) -> str:
        return (
            self.frozen.document.code if self.frozen else version_code(self.form, self.record, self.content)
        )

    @cached_property
    def retired(self) -> str:
        return self.form.retired(self.record)

    @cached_property
    def holds(self) -> list[Blocker]:
        """Why nobody may sign now."""
        if self.retired:
            return [Blocker("form_retired", self.retired)]
        return [] if self.frozen else self.find_holds()

    @cached_property
    def blocks(self) -> list[tuple[Signer, Signature | None]]:
        """Each signature block in order, with the signature that stands in it."""
        return [(signer, self.valid.get(signer)) for signer in self.form.signers(self.record)]

    @property
    def open_to(self) -> list[Signer]:
        """Who could still sign, in order."""
        if self.frozen or self.holds:
            return []
        return [signer for signer, signature in self.blocks if not signature]

    @property
    def awaits_insured(self) -> bool:
        return Signer.INSURED in self.open_to

    @property
    def ready_for_insured(self) -> bool:
        """Nothing is left for the insured to do but sign."""
        return self.awaits_insured and self.form.is_answered(self.record)

    @property
    def awaits_adjuster(self) -> bool:
        return Signer.ADJUSTER in self.open_to and Signer.INSURED not in self.missing

    @property
    def voided(self) -> list[Signer]:
        """Who must sign again because the form changed under their signature."""
        signed = {signature.signer for signature in self.void if not signature.withdrawn}
        return [signer for signer in self.missing if signer in signed]

    @property
    def url(self) -> str:
        return reverse("signing:form", args=[self.form.key, self.record.pk])

    @property
    def claim(self) -> Any:
        return self.form.claim_of(self.record)

    def signing_adjuster(self, user: User) -> User | None:
        """Whose name goes in the adjuster's block: the claim's own adjuster, or with no claim, this user."""
        if self.claim:
            adjuster: User | None = self.claim.adjuster
            return adjuster
        return None if user.is_administrator else user

    def blockers(self) -> list[Blocker]:
        name, source = self.form.title, "LASH Exhibits 3 to 6"
        found = [
            Blocker("signature_void", f"The {name} changed after the {signer} signed it.", source, self.url)
            if signer in self.voided
            else Blocker("signature_missing", f"The {signer} has not signed the {name}.", source, self.url)
            for signer in self.missing
        ]
        insured, adjuster = self.valid.get(Signer.INSURED), self.valid.get(Signer.ADJUSTER)
        in_turn = Signer.INSURED in self.form.required_signers(self.record)
        if in_turn and insured and adjuster and adjuster.signed_on < insured.signed_on:
            reason = f"The adjuster signed the {name} before the insured did."
            found.append(Blocker("signature_order", reason, source, self.url))
        return found


def signing_status(
    form: PaperForm[Any], record: Record, content: Content | None = None, find_holds: FindHolds | None = None
) -> SigningStatus:
    """Pass `content` and `find_holds` when they are already at hand."""
    of_form = {"form": form.key, "record_id": record.pk}
    frozen = Freeze.objects.filter(**of_form).select_related("document__pdf").first()
    if frozen:
        content = frozen.document.printed["content"]
    elif content is None:
        content, find_holds = form.read(record)
    assert content is not None
    now = digest(content)
    signatures = list(Signature.objects.filter(**of_form))
    valid = {Signer(s.signer): s for s in signatures if s.digest == now and not s.withdrawn}
    void = [s for s in signatures if s not in valid.values()]
    return SigningStatus(
        form, record, content, now, frozen, valid, void, find_holds or partial(form.holds, record)
    )
