"""Which of a form's signatures still stand."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

from django.urls import reverse

from ..errors import Blocker
from ..models import Document, Freeze, Record, Signature, Signer, User
from .paper import Content, FindHolds, PaperForm, digest, same_facts, version_code

Reading = tuple[Content, FindHolds]


@dataclass(frozen=True)
class SigningStatus:
    form: PaperForm[Any]
    record: Record
    frozen: Freeze | None
    signatures: list[Signature]
    # Put off until it is needed: who is missing from an unsigned form does not depend on what it says.
    read: Callable[[], Reading]

    @cached_property
    def _reading(self) -> Reading:
        return (self.frozen.document.printed["content"], list) if self.frozen else self.read()

    @property
    def latest(self) -> Content:
        """What the records give, in today's wording; for a frozen form, what was frozen."""
        return self._reading[0]

    @cached_property
    def _latest_digest(self) -> str:
        return digest(self.latest)

    @cached_property
    def _last_signature(self) -> Signature | None:
        """The last one whose facts are still the form's."""
        by_digest = {s.digest: s for s in self.signatures if not s.withdrawn}
        for each in sorted(by_digest.values(), key=lambda signature: -signature.pk):
            if each.digest == self._latest_digest or same_facts(each.document, self.latest):
                return each
        return None

    @cached_property
    def content(self) -> Content:
        """What the form shows. While a signature stands, that is the wording which was signed."""
        signature = self._last_signature
        if self.frozen or not signature or signature.digest == self._latest_digest:
            return self.latest
        return self.as_worded_in(signature.document)

    def as_worded_in(self, document: Document) -> Content:
        """The content of a printing with the same facts, with what has since been filled in by hand."""
        printed: Content = document.printed["content"]
        filled = {name: self.latest[name] for name in self.form.handwritten if name in self.latest}
        if filled.items() <= printed.items():
            return printed
        return printed | filled | ({"facts": self.latest["facts"]} if "facts" in self.latest else {})

    @property
    def digest(self) -> str:
        """Names the version shown. It stays that of the signatures for as long as they stand."""
        return self._last_signature.digest if self._last_signature else self._latest_digest

    @cached_property
    def valid(self) -> dict[Signer, Signature]:
        return {Signer(s.signer): s for s in self.signatures if not s.withdrawn and s.digest == self.digest}

    @property
    def void(self) -> list[Signature]:
        return [signature for signature in self.signatures if signature not in self.valid.values()]

    @property
    def missing(self) -> list[Signer]:
        return [signer for signer in self.form.required_signers(self.record) if signer not in self.valid]

    @cached_property
    def code(self) -> str:
        if self.frozen:
            return self.frozen.document.code
        if self._last_signature and self._last_signature.digest != self._latest_digest:
            return self._last_signature.document.code
        return version_code(self.form, self.record, self.latest)

    def is_current(self, document: Document) -> bool:
        """Whether a printing of this form shows today's facts, whatever its wording and version code."""
        return document.record_id == self.record.pk and (
            document.code == self.code or same_facts(document, self.latest, ignore=self.form.handwritten)
        )

    @cached_property
    def retired(self) -> str:
        return self.form.retired(self.record)

    @property
    def is_void(self) -> bool:
        return bool(self.retired) and self.form.is_void(self.record)

    @cached_property
    def holds(self) -> list[Blocker]:
        """Why nobody may sign now."""
        if self.retired:
            return [Blocker("form_retired", self.retired)]
        return self._reading[1]()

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


def signing_status(form: PaperForm[Any], record: Record, content: Content | None = None) -> SigningStatus:
    """The form as it stands now, whatever becomes of the record. Pass `content` when it is at hand."""
    status = deferred_status(form, record, partial(form.read, record))
    if status.frozen:
        return status
    reading = status.read() if content is None else (content, partial(form.holds, record))
    return replace(status, read=lambda: reading)


def deferred_status(form: PaperForm[Any], record: Record, read: Callable[[], Reading]) -> SigningStatus:
    """`read` is called when the form's content or holds are first needed."""
    stored, key = form.stored_signatures(record), (form.key, record.pk)
    return SigningStatus(form, record, stored.freeze_of(*key), stored.on(*key), read)
