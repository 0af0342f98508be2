"""What the tally page shows of a stand or a plot: its trees and the figures that they give."""

from typing import Any

from django.db.models import Case, F, Value, When
from django.middleware.csrf import get_token
from django.template.loader import render_to_string

from pecanclaims.core.access import Request
from pecanclaims.core.formats import factor
from policies.models import StageBlock

from ..models import Claim, Condition, Plot, Stand
from ..orchard.selectors import held_entries
from ..paper.part_three import sample_totals
from ..paper.part_two import part_two_line
from ..selectors import sheet_stage_blocks
from ..selectors.claims import limb_adjustment
from ..selectors.finalized import as_finalized, finalized_stages
from ..selectors.plots import numbers_before
from ..selectors.samples import KINDS, lines_of, stand_samples, trees_of

Home = Stand | Plot


def claim_of(home: Home) -> Claim:
    return home.claim if isinstance(home, Stand) else home.sheet.claim


def stage_blocks_of(home: Home) -> list[StageBlock]:
    blocks = [home.stage_block] if isinstance(home, Stand) else sheet_stage_blocks(home.sheet)
    as_finalized(claim_of(home), blocks)
    return blocks


def tally_state(request: Request, home: Home, **only: object) -> dict[str, Any]:
    columns, stages = ["uid", "version", "condition", "canopy_loss"], {}
    if isinstance(home, Plot):
        columns += ["diameter", "mirage"]
        finalized = finalized_stages(claim_of(home)).items()
        then = (When(stand__stage_block__field_id=name, then=Value(stage)) for name, stage in finalized)
        stages = {"stage": F("reduced_stage"), "staged": Case(*then, default=F("stand__stage_block__stage"))}
    trees = trees_of(home).filter(**only).values(*columns, **stages)
    return {
        "user": request.user.pk,
        "token": get_token(request),
        "trees": [tree | {"canopy_loss": factor(tree["canopy_loss"])} for tree in trees],
        "held": list(held_entries(claim_of(home)).values_list("why_held", flat=True)),
        **_figures(home),
    }


def _figures(home: Home) -> dict[str, Any]:
    """How far the sample has come, and Part II as it now stands."""
    claim, blocks = claim_of(home), stage_blocks_of(home)
    stands = [part for part in stand_samples(claim) if part.stand.stage_block in blocks]
    limb = limb_adjustment(claim)
    if isinstance(home, Stand):
        part = next((part for part in stands if part.stand == home), None)
        count, counted = part.marks.total() if part else 0, []
    else:
        stages = [part for part in stands if part.stand.plot_sheet_id == home.sheet_id]
        part = next(iter(stages), None)
        count, counted = home.trees.count(), [] if home.sheet.layout else stages
    totals = sample_totals(part.first_sample) if part and isinstance(home, Stand) else {}
    by_class = [(c, totals.get(c) or 0) for c in Condition if c in KINDS or c == Condition.UNDAMAGED]
    progress = {"part": part, "counted": counted, "totals": totals, "by_class": by_class}
    rows = [part_two_line(line, limb) for line in lines_of(stands)]
    return {
        "count": count,
        "before": numbers_before(home) if isinstance(home, Plot) else 0,
        "progress": render_to_string("appraisals/_tally_progress.html", progress),
        "figures": render_to_string("appraisals/_part_two.html", {"look": "sheet", "rows": rows}),
    }
