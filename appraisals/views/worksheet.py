"""The Appraisal Worksheet's page."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import render

from pecanclaims.core.access import Request
from pecanclaims.core.signing.paper import paper_form
from pecanclaims.core.signing.status import signing_status

from ..access import get_claim, prefetched, why_locked
from ..blockers import appraisal_blockers
from ..models import Claim
from ..selectors import AppraisedLine, appraised_lines, cause_checks, shared_trees, shared_with_later
from ..selectors.checks import answers_given
from ..selectors.finalized import stage_blocks_of


def worksheet(request: Request, number: str) -> HttpResponse:
    claim = prefetched(get_claim(request.user, number))
    lines = appraised_lines(claim)
    stands = [part for line in lines for part in line.stands]
    blocks = _stage_blocks(claim, lines)
    context = {
        "title": "Appraisal Worksheet",
        "claim": claim,
        "locked": why_locked(request.user, claim),
        # The workflow app registers this form, since items 20 to 23 need the certification.
        "status": signing_status(paper_form("appraisal"), claim),
        "lines": lines,
        "blocks": blocks,
        "sheets": claim.plot_sheets.all(),
        "has_native": any(row["native"] for row in blocks),
        "has_damage": any(line.sample.kinds for line in lines),
        "unfinished": next((p.stand for p in stands if p.is_short and not p.is_accepted), None),
        "sampled": [part.stand for part in stands if part.sampled],
        "blockers": appraisal_blockers(claim, lines) if claim.is_editable else [],
        "checks": answers_given(claim) if claim.is_frozen else cause_checks(claim, lines),
        "shared": [*shared_trees(claim), *(shared_with_later(claim) if not claim.is_frozen else [])],
    }
    return render(request, "appraisals/worksheet.html", context)


def _stage_blocks(claim: Claim, lines: list[AppraisedLine]) -> list[dict[str, Any]]:
    appraised = {line.stage_block.pk: line for line in lines}
    return [
        {"block": block, "line": appraised.get(block.pk), "native": block.native}
        for block in stage_blocks_of(claim)
        if block.actual or block.pk in appraised
    ]
