"""Letters to the insured. Nobody signs them here, and each prints what it copied when it was written."""

from django.http import Http404

from appraisals.models import Claim
from appraisals.paper.base import ClaimPaper
from pecanclaims.core.formats import day
from pecanclaims.core.models import Signer, User
from pecanclaims.core.signing.paper import Content, register

from ..models import Letter


class LetterPaper(ClaimPaper[Letter]):
    template = "print/letter.html"
    route = "workflow:endings"
    model = Letter
    has_blank = False

    def __init__(self, kind: Letter.Kind) -> None:
        self.kind, self.key, self.title = kind, f"{kind.replace('_', '-')}-letter", kind.label

    def get(self, user: User, pk: int) -> Letter:
        letter = super().get(user, pk)
        if letter.kind != self.kind:
            raise Http404
        return letter

    def claim_of(self, record: Letter) -> Claim:
        return record.claim

    def content(self, record: Letter, *, blank: bool = False) -> Content:
        dated = {"kind": str(record.kind), "dated": day(record.dated), "sent_by": record.sent_by}
        return {
            **record.heading,
            **dated,
            "told": record.facts,
            "made_up": record.facts.get("made_up", False),
        }

    def signers(self, record: Letter) -> tuple[Signer, ...]:
        return ()


LETTERS: dict[str, LetterPaper] = {kind: register(LetterPaper(kind)) for kind in Letter.Kind}
