"""The Sample Plot Worksheet (LASH Exhibit 9)."""

from collections.abc import Iterable, Iterator
from decimal import Decimal

from django.db.models import Prefetch

from pecanclaims.core.errors import Blocker
from pecanclaims.core.models import Signer
from pecanclaims.core.signing.facts import Facts, pick
from pecanclaims.core.signing.paper import Content, register
from pecanclaims.rules.editions import NATIVE_TYPE, Edition, edition_for
from pecanclaims.rules.vocabulary import Stage

from ..blockers import empty_sheet_blocker, short_sample_blockers
from ..coordinates import degrees_and_minutes
from ..models import Claim, Condition, Plot, PlotSheet, SampleTree
from ..selectors import stage_counts, stand_samples
from ..selectors.plots import StageCount
from .base import ClaimPaper
from .heading import HEADING_FACTS, heading

FIRST_PAGE_ROWS = 48
CONTINUATION_ROWS = 96


class SamplePlotWorksheet(ClaimPaper[PlotSheet]):
    key = "plots"
    title = "Sample Plot Worksheet"
    template = "print/plots.html"
    model = PlotSheet
    signature_items = {Signer.ADJUSTER: "24"}

    def claim_of(self, record: PlotSheet) -> Claim:
        return record.claim

    def content(self, record: PlotSheet, *, blank: bool = False) -> Content:
        edition = edition_for(record.claim.unit.policy.crop_year)
        counts = {} if blank else stage_counts(record)
        rows = [] if blank else list(_rows(record))
        content: Content = {
            "heading": heading(record.claim, [NATIVE_TYPE]) | {"block": record.block_number},
            "stand": record.name,
            "layout": {} if blank else _layout(record),
            "stage_key": _stage_key(edition),
            "stages": [_stage(stage, counts.get(stage), blank) for stage in edition.stages],
            "pages": _pages(rows, at_least=2 if blank else 1),
        }
        return content if blank else content | {"facts": _facts(content, rows)}

    def page_url(self, record: PlotSheet) -> str:
        return record.get_absolute_url()

    def signers(self, record: PlotSheet) -> tuple[Signer, ...]:
        return (Signer.ADJUSTER,)

    def of_claim(self, claim: Claim) -> Iterable[PlotSheet]:
        return claim.plot_sheets.all()

    def holds(self, record: PlotSheet) -> list[Blocker]:
        stands = [p for p in stand_samples(record.claim) if p.stand.plot_sheet_id == record.pk and p.sampled]
        return list(short_sample_blockers(stands[:1])) if stands else [empty_sheet_blocker(record)]


PLOTS = register(SamplePlotWorksheet())


def _facts(content: Content, rows: list[list[str]]) -> Facts:
    return pick(content["heading"], *HEADING_FACTS, "block") | {
        "stand": content["stand"],
        "acres": content["layout"]["acres"],
        "stages": {row["stage"]: pick(row, "counted", "per_acre", "trees") for row in content["stages"]},
        "trees": [[diameter if stage else "", stage, *plot] for diameter, stage, *plot in rows],
    }


def _layout(sheet: PlotSheet) -> dict[str, str]:
    acres = {"acres": f"{sheet.acres:,.1f}"}
    if not (layout := sheet.layout):
        return acres | {"plots": "None: every tree is counted"}
    between_plots, between_lines, unit = (
        (layout.feet_between_plots, layout.feet_between_lines, "feet")
        if sheet.in_feet
        else (layout.chains_between_plots, layout.chains_between_lines, "chains")
    )
    sampled = sheet.plots.count()
    return acres | {
        "plots": f"{layout.plots}" if sampled == layout.plots else f"{layout.plots} ({sampled} sampled)",
        "between_plots": f"{between_plots:,} {unit}",
        "between_lines": f"{between_lines:,} {unit}",
    }


def _stage_key(edition: Edition) -> str:
    limits = {stage: rule.largest_diameter for stage, rule in edition.stage_rules.items()}
    return "; ".join(
        f"{stage} up to {most} in." if most else f"{stage} above that" for stage, most in limits.items()
    )


def _stage(stage: Stage, count: StageCount | None, blank: bool) -> dict[str, str]:
    if count is None:
        return {"stage": stage.value, "counted": "" if blank else "0"}
    per_acre = count.per_acre.text if count.per_acre else ""
    return {
        "stage": stage.value,
        "counted": f"{count.counted:,}",
        "per_acre": per_acre,
        "trees": f"{count.trees:,}",
    }


def _rows(sheet: PlotSheet) -> Iterator[list[str]]:
    """Items 13 to 17. A plot's number and center stand beside its first tree, as in the exhibit."""
    insurable = SampleTree.objects.exclude(condition=Condition.UNINSURABLE).order_by("pk")
    trees = Prefetch("trees", insurable.select_related("stand__stage_block"))
    for plot in sheet.plots.prefetch_related(trees):
        counted = [_measured(tree.diameter, tree.stand.stage_block.stage) for tree in plot.trees.all()]
        again = [row for row, tree in zip(counted, plot.trees.all(), strict=True) if tree.mirage]
        if not sheet.layout:
            yield from counted
            continue
        first, *others = counted or [["none", ""]]
        yield [*first, *_center(plot)]
        yield from others
        yield from ([*row, f"{plot.number}M"] for row in again)


def _measured(diameter: Decimal | None, stage: str) -> list[str]:
    return [f"{diameter:.1f}" if diameter else "", stage]


def _center(plot: Plot) -> list[str]:
    return [str(plot.number), degrees_and_minutes(plot.latitude), degrees_and_minutes(plot.longitude)]


def _pages(rows: list[list[str]], *, at_least: int) -> list[list[list[str]]]:
    """Fills each page with numbered lines. An empty plot's line has no stage, and takes no tree number."""
    more = max(at_least - 1, -((FIRST_PAGE_ROWS - len(rows)) // CONTINUATION_ROWS))
    ends = [FIRST_PAGE_ROWS + page * CONTINUATION_ROWS for page in range(more + 1)]
    numbers = iter(range(1, ends[-1] + 1))
    padded = rows + [[]] * (ends[-1] - len(rows))
    numbered = [["" if row and not row[1] else str(next(numbers)), *row] for row in padded]
    return [numbered[start:end] for start, end in zip([0, *ends], ends, strict=False)]
