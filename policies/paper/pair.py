"""The printed Pre-Acceptance Inspection Report."""

import datetime

from pecanclaims.core.errors import Blocker, Refused
from pecanclaims.core.formats import day
from pecanclaims.core.models import Signer, User
from pecanclaims.core.signing.facts import answer, pick
from pecanclaims.core.signing.paper import Content, PaperForm

from ..access import get_unit
from ..links import link
from ..models import PAIR_QUESTIONS, Unit
from ..selectors.pair import as_found, pair_for
from .base import UNIT_FACTS, YES_NO, lock_for_signing, unit_heading, unit_reference


class PairPaper(PaperForm[Unit]):
    """Its record is the unit, so that a blank one prints before any inspection."""

    key = "pair"
    title = "Pre-Acceptance Inspection Report"
    template = "print/pair.html"
    model = Unit

    def get(self, user: User, pk: int) -> Unit:
        return get_unit(user, pk)

    def content(self, record: Unit, *, blank: bool = False) -> Content:
        pair = None if blank else pair_for(record)
        questions = [
            {"text": text, "answer": YES_NO[getattr(pair, name, None)]}
            for name, text in PAIR_QUESTIONS.items()
        ]
        content = unit_heading(record) | (pair.found if pair else as_found(record)) | {"questions": questions}
        if pair:
            content |= {
                "reasons": [*content["reasons"], *filter(None, [pair.other_reason])],
                "inspected_on": day(pair.inspected_on),
                "work_done": pair.work_done,
                "records_seen": pair.records_seen,
                "decision": pair.get_decision_display(),
                "remarks": pair.remarks,
            }
        # The reasons were copied into the report when it was written, so no rewording reaches them.
        facts = pick(
            content, *UNIT_FACTS, "reasons", "inspected_on", "work_done", "records_seen", "remarks"
        ) | {
            "lines": {line["field_id"]: line for line in content["lines"]},
            "answers": {name: answer(getattr(pair, name, None)) for name in PAIR_QUESTIONS},
            "decision": pair and pair.decision,
        }
        return content | {"facts": facts}

    def page_url(self, record: Unit) -> str:
        return link("pair", record.pk)

    def reference(self, record: Unit) -> str:
        return unit_reference(record)

    def lock(self, record: Unit, actor: User | None) -> None:
        lock_for_signing(record, actor)

    def signers(self, record: Unit) -> tuple[Signer, ...]:
        return (Signer.ADJUSTER,)

    def check_signing(self, record: Unit, signer: Signer, signed_on: datetime.date) -> None:
        if (pair := pair_for(record)) and signed_on < pair.inspected_on:
            raise Refused({"signed_on": f"This is before the inspection, on {day(pair.inspected_on)}."})

    def holds(self, record: Unit) -> list[Blocker]:
        if pair_for(record):
            return []
        return [
            Blocker("pair_missing", "No inspection is recorded.", "CISH 25(2)", link("edit_pair", record.pk))
        ]
