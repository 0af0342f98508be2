"""The printed forms: LASH Exhibits 5 and 6, and our own record of a CTV replanting."""

import datetime
from abc import abstractmethod
from collections.abc import Iterable
from typing import Any, TypeVar

from django.db.models import Q

from appraisals.access import lock_for_edit
from appraisals.models import Claim
from appraisals.paper.base import ClaimPaper, whom_to_call
from pecanclaims.core.errors import Refused
from pecanclaims.core.formats import day
from pecanclaims.core.models import Signer, Statement, User
from pecanclaims.core.signing.documents import freeze
from pecanclaims.core.signing.paper import Content, register
from pecanclaims.core.signing.questions import Questions
from pecanclaims.core.statements import statements_in_force
from pecanclaims.rules.deadlines import claim_deadline

from . import content
from .access import lock_live
from .forms.answers import CertificationAnswers, SetOutAnswers
from .models import Certification, Replanting, SetOutCertification
from .models.issued import STANDING
from .plain_words import certification_in_words, set_out_in_words
from .selectors import certification_state, replanting_state, set_out_state
from .services.issued import note_receipt

R = TypeVar("R", Certification, SetOutCertification, Replanting)
F = TypeVar("F", Certification, SetOutCertification)


class LivePaper(ClaimPaper[R]):
    """A form that can still be signed once its claim is finalized."""

    def claim_of(self, record: R) -> Claim:
        return record.claim

    def lock(self, record: R, actor: User | None) -> None:
        lock_live(record.claim, actor)


class IssuedPaper(LivePaper[F]):
    handwritten = content.HANDWRITTEN
    # The `Statement.Topic` that says when to return the form.
    returning: str

    @abstractmethod
    def is_current(self, record: F) -> bool: ...

    def is_planned(self, record: F) -> bool:
        """Whether the insured signs before the work."""
        return False

    def instructions(self, record: F) -> dict[str, str]:
        return {"returning": statements_in_force()[self.returning], "contact": whom_to_call(record.claim)}

    def retired(self, record: F) -> str:
        if record.withdrawn:
            return f"This form was withdrawn: {record.withdrawal_reason}"
        if record.superseded or not self.is_current(record):
            return f"This form was superseded, because {record.what_changed} after it was issued."
        return ""

    def insured(self, record: F) -> tuple[str, str]:
        return record.insured_name, record.claim.unit.policy.insured.email

    def of_claim(self, claim: Claim) -> Iterable[F]:
        return self.model.objects.filter(STANDING, claim=claim)

    def is_answered(self, record: F) -> bool:
        return not record.lines.filter(trees=None).exists()

    def check_signing(self, record: F, signer: Signer, signed_on: datetime.date) -> None:
        if signed_on < record.issued_on:
            raise Refused({"signed_on": f"This is before the form was issued, on {day(record.issued_on)}."})
        later = Q(completed_on__gt=signed_on) | Q(more__completed_on__gt=signed_on)
        if not self.is_planned(record) and record.lines.filter(later).exists():
            raise Refused({"signed_on": "The form was signed before some of the work on it was finished."})

    def signed(self, record: F, signer: Signer, actor: User | str) -> None:
        if signer == Signer.INSURED:
            note_receipt(record, actor=actor, received=True)

    def signature_withdrawn(self, record: F, signer: Signer, actor: User) -> None:
        if signer == Signer.INSURED:
            note_receipt(record, actor=actor, received=False)


class CertificationPaper(IssuedPaper[Certification]):
    key = "certification"
    title = "PCT Certification Form"
    template = "print/certification.html"
    route = "certifications:certification"
    model = Certification
    statement = Statement.Topic.PCT_CERTIFICATION
    returning = Statement.Topic.PCT_RETURN
    signature_items = {Signer.INSURED: "20", Signer.ADJUSTER: "21"}

    def content(self, record: Certification, *, blank: bool = False) -> Content:
        return content.certification_content(record, [] if blank else record.lines_with_work())

    def instructions(self, record: Certification) -> dict[str, str]:
        claim, policy = record.claim, record.claim.unit.policy
        last = claim_deadline(policy.crop_year, delayed=True, extended_to=claim.claim_extended_to)
        replaced = ""
        if any(policy.edition.may_replace(block.type_code) for block in claim.unit.stage_blocks.all()):
            replaced = "Replaced (native trees only)" if policy.edition.only_native_replaced else "Replaced"
        return super().instructions(record) | {"last_day": day(last.due), "replaced": replaced}

    def lock(self, record: Certification, actor: User | None) -> None:
        lock_for_edit(record.claim, actor)

    def is_current(self, record: Certification) -> bool:
        return certification_state(record.claim).current == record

    def is_planned(self, record: Certification) -> bool:
        return record.bulletin_id is not None

    def questions(self, record: Certification, *, guided: bool, data: Any = None) -> Questions:
        return CertificationAnswers(record, guided=guided, data=data)

    def in_plain_words(self, content: Content) -> list[str]:
        return certification_in_words(content)


class SetOutPaper(IssuedPaper[SetOutCertification]):
    key = "set-out"
    title = "Set Out Certification Form"
    template = "print/set_out.html"
    route = "certifications:set_out"
    model = SetOutCertification
    statement = Statement.Topic.SET_OUT
    returning = Statement.Topic.SET_OUT_RETURN
    signature_items = {Signer.INSURED: "19", Signer.ADJUSTER: "20"}

    def content(self, record: SetOutCertification, *, blank: bool = False) -> Content:
        return content.set_out_content(record, [] if blank else record.lines_with_work())

    def is_current(self, record: SetOutCertification) -> bool:
        return set_out_state(record.claim).current == record

    def questions(self, record: SetOutCertification, *, guided: bool, data: Any = None) -> Questions:
        return SetOutAnswers(record, guided=guided, data=data)

    def in_plain_words(self, content: Content) -> list[str]:
        return set_out_in_words(content)

    def signed(self, record: SetOutCertification, signer: Signer, actor: User | str) -> None:
        super().signed(record, signer, actor)
        if signer == Signer.ADJUSTER:
            freeze(self, record)


class ReplantingPaper(LivePaper[Replanting]):
    key = "replanting"
    title = "CTV Replanting Verification"
    template = "print/replanting.html"
    route = "certifications:replanting"
    model = Replanting

    def content(self, record: Replanting, *, blank: bool = False) -> Content:
        state = replanting_state(record.claim)
        return content.replanting_content(record, state.required_trees, state.deadline.due, blank=blank)

    def signers(self, record: Replanting) -> tuple[Signer, ...]:
        return ()


CERTIFICATION = register(CertificationPaper())
SET_OUT = register(SetOutPaper())
REPLANTING = register(ReplantingPaper())
