"""The printed PAW. It shows no price or coverage, so changing those voids no signature."""

import datetime
from collections.abc import Iterable
from typing import Any

from django.utils import timezone

from pecanclaims.core.errors import Blocker, Refused
from pecanclaims.core.formats import day, factor, number
from pecanclaims.core.models import Signature, Signer, User
from pecanclaims.core.signing.facts import Facts, answer, pick
from pecanclaims.core.signing.paper import BOTH, Content, PaperForm
from pecanclaims.core.signing.stored import StoredSignatures
from pecanclaims.rules.editions import Edition, crop_year_bounds
from pecanclaims.rules.vocabulary import Stage

from ..access import get_paw
from ..links import link
from ..models import PAW_QUESTIONS, Paw
from ..models.ordering import block_key
from ..selectors.paw import (
    StagedBlock,
    StagedGroup,
    current_paw,
    diameter_ranges,
    original_paw,
    staged_blocks,
)
from .base import UNIT_FACTS, YES_NO, lock_for_signing, unit_heading, unit_reference

BLANK_ROWS = 7


class PawPaper(PaperForm[Paw]):
    key = "paw"
    title = "Producer’s Pre-Acceptance Worksheet"
    template = "print/paw.html"
    model = Paw

    def get(self, user: User, pk: int) -> Paw:
        return get_paw(user, pk)

    def content(self, record: Paw, *, blank: bool = False) -> Content:
        if not blank:
            return paw_content(record, staged_blocks(record))
        sizes = diameter_ranges(record.unit.policy.edition)
        return unit_heading(record.unit) | {
            "questions": [{"text": text} for text in PAW_QUESTIONS.values()],
            "blank_rows": [""] * BLANK_ROWS,
            "sizes": "; ".join(f"stage {stage}, {inches}" for stage, inches in sizes.items()),
        }

    def page_url(self, record: Paw) -> str:
        if record == current_paw(record.unit):
            return link("paw", record.unit_id)
        return link("paw_version", record.unit_id, record.revision)

    def reference(self, record: Paw) -> str:
        return unit_reference(record.unit) + (f"-R{record.revision}" if record.revision else "")

    def lock(self, record: Paw, actor: User | None) -> None:
        lock_for_signing(record.unit, actor)
        if record != current_paw(record.unit):
            raise Refused("This PAW has been revised. It is the latest revision that is signed.")

    def stored_signatures(self, record: Paw) -> StoredSignatures:
        return record.unit.policy.prefetched_signatures or super().stored_signatures(record)

    def required_signers(self, record: Paw) -> tuple[Signer, ...]:
        """LASH 13(2) and (3): the adjuster alone verifies an original, and both sign a revision."""
        return BOTH if record.revision else (Signer.ADJUSTER,)

    def check_signing(self, record: Paw, signer: Signer, signed_on: datetime.date) -> None:
        """A PAW is made out during the crop year before its own at the earliest."""
        crop_year = record.unit.policy.crop_year
        if signed_on < min(crop_year_bounds(crop_year - 1)[0], timezone.localdate()):
            raise Refused({"signed_on": f"This is more than a year before crop year {crop_year} begins."})
        revised = record.unit.paws.filter(revision__lt=record.revision)
        signatures = Signature.objects.filter(form=self.key, record_id__in=revised, withdrawn=False)
        if (first := signatures.order_by("signed_on").first()) and signed_on < first.signed_on:
            reason = f"This is before the PAW that it revises was signed, on {day(first.signed_on)}."
            raise Refused({"signed_on": reason})

    def holds(self, record: Paw) -> list[Blocker]:
        if record.blocks.all():
            return []
        return [Blocker("paw_missing", "The PAW has no blocks yet.", "CISH 25(1)", self.page_url(record))]

    def of_claim(self, claim: Any) -> Iterable[Paw]:
        """Only a revision needs the insured's signature."""
        paw = current_paw(claim.unit)
        return [paw] if paw and paw.revision else []

    def in_plain_words(self, content: Content) -> list[str]:
        differences = [
            f"Block {line['block']}, stage {line['stage']}: "
            f"{line['reported']} reported, {line['found']} found."
            for line in content["stage_blocks"]
            if line["reported"] != line["found"]
        ]
        if differences:
            differences.append(
                "If the trees found are worth more than those reported, a payment can be lower."
            )
        return [f"This worksheet shows {content['insurable']} insurable trees on the unit.", *differences]

    def insured(self, record: Paw) -> tuple[str, str]:
        insured = record.unit.policy.insured
        return insured.name, insured.email


def paw_content(paw: Paw, blocks: list[StagedBlock]) -> Content:
    found = _stage_blocks(blocks)
    reported = _stage_blocks(staged_blocks(original_paw(paw.unit))) if paw.revision else found
    edition = paw.unit.policy.edition
    content = unit_heading(paw.unit) | {
        "revision": paw.revision,
        "revision_reason": paw.revision_reason,
        "blocks": [block_content(staged, edition) for staged in blocks],
        "insurable": number(sum(staged.insurable for staged in blocks)),
        "uninsurable": number(sum(staged.uninsurable for staged in blocks)),
        "stage_blocks": [
            {
                "block": block,
                "stage": stage.value,
                "reported": number(reported.get((block, stage), 0)),
                "found": number(found.get((block, stage), 0)),
            }
            for block, stage in sorted({*reported, *found}, key=lambda line: (block_key(line[0]), line[1]))
        ],
        "questions": [
            {"text": text, "answer": YES_NO[getattr(paw, name)]} for name, text in PAW_QUESTIONS.items()
        ],
        "remarks": paw.remarks,
    }
    return content | {"facts": _facts(paw, blocks, content)}


def _facts(paw: Paw, blocks: list[StagedBlock], content: Content) -> Facts:
    return pick(content, *UNIT_FACTS, "revision", "revision_reason", "remarks") | {
        "blocks": {
            shown["number"]: pick(shown, "parcel", "type", "practice", "share", "acres", "spacing")
            | {"groups": list(map(_group_facts, staged.groups, shown["groups"]))}
            for staged, shown in zip(blocks, content["blocks"], strict=True)
        },
        "stage_blocks": {
            f"{line['block']}, stage {line['stage']}": pick(line, "reported", "found")
            for line in content["stage_blocks"]
        },
        "answers": {name: answer(getattr(paw, name)) for name in PAW_QUESTIONS},
    }


def _group_facts(staged: StagedGroup, shown: Content) -> Facts:
    group = staged.group
    stages = {"pruned": group.pruned_stage, "dehorned": group.dehorned_stage}
    return pick(shown, "set_out", "stage", "insurable", "uninsurable") | {
        "diameter": f"{group.diameter.normalize():f}" if group.diameter else "",
        "diameter_stage": group.diameter_stage,
        "pruned": group.pruned_year,
        "dehorned": group.dehorned_year,
        "stage_when": {work: stage for work, stage in stages.items() if stage != group.diameter_stage},
        "exclusion": staged.exclusion and staged.exclusion.value,
    }


def block_content(staged: StagedBlock, edition: Edition) -> Content:
    block = staged.block
    spacings = (block.row_spacing, block.tree_spacing)
    return {
        "number": block.number,
        "parcel": block.parcel,
        "type": block.type_code,
        "practice": block.practice_code,
        "share": factor(block.share),
        "acres": number(block.acres),
        "spacing": " × ".join(f"{feet.normalize():f}" for feet in spacings if feet),
        "per_acre": number(staged.trees_per_acre),
        "groups": [_group(each, edition) for each in staged.groups],
    }


def _work(year: int | None, stage_then: str, stage_now: str) -> int | str:
    return year or "" if stage_then in ("", stage_now) else f"{year} at {stage_then}"


def _group(staged: StagedGroup, edition: Edition) -> Content:
    group = staged.group
    size = diameter_ranges(edition)[Stage(group.diameter_stage)]
    return {
        "set_out": staged.set_out_year or "",
        "diameter": f"{group.diameter.normalize():f} in" if group.diameter else size,
        "pruned": _work(group.pruned_year, group.pruned_stage, group.diameter_stage),
        "dehorned": _work(group.dehorned_year, group.dehorned_stage, group.diameter_stage),
        "stage": staged.stage.value,
        "reduced_from": "" if staged.stage == group.diameter_stage else group.diameter_stage,
        "insurable": "" if staged.exclusion else number(group.trees),
        "uninsurable": number(group.trees) if staged.exclusion else "",
        "why": staged.exclusion.label if staged.exclusion else "",
    }


def _stage_blocks(blocks: list[StagedBlock]) -> dict[tuple[str, Stage], int]:
    return {(b.block.number, stage): trees for b in blocks for stage, trees in b.stage_blocks().items()}
