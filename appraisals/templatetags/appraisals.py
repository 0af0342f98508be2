"""The long grids of the printed worksheets, the chart of a sample, and what other apps' pages show."""

from collections.abc import Sequence
from itertools import accumulate, chain, repeat
from typing import Any

from django import template

from pecanclaims.core.models import User
from policies.models import Policy

from ..access import claims_for
from ..coordinates import degrees_and_minutes
from ..models import Claim, Condition
from ..orchard.holds import appraisal_hold
from ..paper.part_three import total_rows
from ..selectors import AppraisedLine
from ..selectors.claims import Losses
from ..selectors.finalized import claim_heading

register = template.Library()

# In points: the advance of 8 pt DejaVu Sans Mono, and the line height set in print/base.css.
CHARACTER = 4.8164
LINE = 12
# Each column's heading and its width in characters.
GRIDS = {
    "trees": (("Tree", 6), ("24", 4), ("25", 4), ("26", 5), ("27", 5), ("28", 6)),
    "plots": (("Tree", 6), ("13", 6), ("14", 5), ("15", 5), ("16", 14), ("17", 14)),
    "totals": (
        ("", 18),
        ("24 Undamaged", 17),
        ("25 Partially Damaged", 23),
        *((f"26 {kind}", 13) for kind in ("DDM", "DDY", "DO")),
        *((f"27 {kind}", 13) for kind in ("DH", "R")),
        ("28 Canopy Loss Percent", 27),
    ),
}
CHARACTERS_A_LINE = 150


@register.inclusion_tag("print/_ruled.html")
def ruled_grid(name: str, rows: Sequence[Sequence[str]]) -> dict[str, Any]:
    """Rows run down each group of columns. Text over one path lays out far faster than a table."""
    headings, widths = [heading for heading, _ in GRIDS[name]], [width for _, width in GRIDS[name]]
    groups = CHARACTERS_A_LINE // sum(widths)
    depth = len(rows) // groups

    def set_in_columns(row: Sequence[str]) -> str:
        return "".join(map(str.center, chain(row, repeat("")), widths))

    width, height = CHARACTERS_A_LINE * CHARACTER, (depth + 1) * LINE
    edges = [f"M{x * CHARACTER:.1f} 0V{height}" for x in accumulate(widths * groups, initial=0)]
    levels = [f"M0 {n * LINE}H{width:.1f}" for n in range(depth + 2)]
    return {
        "heading": set_in_columns(headings) * groups,
        "text": "\n".join("".join(map(set_in_columns, rows[n::depth])).rstrip() for n in range(depth)),
        "width": f"{width:.1f}",
        "height": f"{height}",
        "light": "".join(edges + levels),
        "heavy": "".join([*edges[:: len(widths)], *levels[:2], levels[-1]]),
    }


@register.inclusion_tag("appraisals/_chart.html")
def sample_chart(line: AppraisedLine) -> dict[str, Any]:
    sample = line.sample
    counts = {Condition.UNDAMAGED: sample.undamaged} | {Condition(k): sample.count(k) for k in sample.kinds}
    starts = accumulate(counts.values(), initial=0)
    parts = [
        {
            "condition": name,
            "trees": trees,
            "x": f"{x / sample.size:.2%}",
            "width": f"{trees / sample.size:.2%}",
        }
        for (name, trees), x in zip(counts.items(), starts, strict=False)
        if trees
    ]
    return {"line": line, "parts": parts}


register.simple_tag(claim_heading)
register.filter(total_rows)
register.filter(degrees_and_minutes)


@register.simple_tag
def whole_blocks_serve(claim: Claim) -> bool:
    """Whether a stand can be a whole stage-block, with nothing that its page would ask or warn of."""
    return not (Losses(claim).all_before(claim) or appraisal_hold(claim))


@register.inclusion_tag("appraisals/_policy_claims.html")
def policy_claims(policy: Policy, user: User) -> dict[str, Any]:
    claims = claims_for(user).filter(unit__policy=policy)
    return {"claims": sorted(claims, key=lambda claim: (claim.damaged_on, claim.unit.number, claim.pk))}
