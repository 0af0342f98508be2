"""Sample Plot Worksheets and their plots. Their stands are derived, and kept in step here."""

import uuid
from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from django.db import transaction
from django.db.models import Max

from pecanclaims.core import records
from pecanclaims.core.errors import Refused
from pecanclaims.core.models import User
from pecanclaims.rules.numbers import round_half_up
from pecanclaims.rules.sampling import MOST_ACRES_FOR_PLOTS
from pecanclaims.rules.staging import stage_by_diameter
from pecanclaims.rules.vocabulary import Stage

from ..access import lock_for_edit
from ..models import Claim, Plot, PlotSheet, SampleTree, Stand
from ..selectors.plots import (
    misstaged_trees,
    native_blocks,
    sheet_stage_blocks,
    stage_block_for,
    stage_counts,
)
from .stands import next_position, refuse_if_reappraised, stand_name

COORDINATE_LIMITS = {"latitude": 90, "longitude": 180}
PLOT_FIELDS = (*COORDINATE_LIMITS, "mirage")


def lock_sheet(sheet: PlotSheet, actor: User) -> PlotSheet:
    return lock_for_edit(sheet.claim, actor).plot_sheets.get(pk=sheet.pk)


def plot_stand(sheet: PlotSheet, diameter: Decimal | None, stage: str, *, insurable: bool = True) -> Stand:
    """The stand of the tree's stage-block, made when its first tree comes. An uninsurable one fits any."""
    blocks, crop_year = sheet_stage_blocks(sheet), sheet.claim.unit.policy.crop_year
    block = stage_block_for(blocks if insurable else blocks[:1], crop_year, diameter, stage)
    if block is None:
        if not (stage := stage or (stage_by_diameter(crop_year, diameter) if diameter else "")):
            raise Refused({"diameter": "This block has several stages, so each tree needs its diameter."})
        reason = f"The PAW has no stage {stage} trees in block {sheet.block_number}. Revise it first."
        raise Refused({"diameter": reason})
    defaults = {"name": sheet.name, "trees": 0}
    return sheet.stands.get_or_create(claim=sheet.claim, stage_block=block, defaults=defaults)[0]


def recount(sheet: PlotSheet) -> None:
    """Carries item 21 to each stand's share of item 8a."""
    counts = stage_counts(sheet)
    sheet.stands.filter(sample__isnull=True).delete()
    for stand in sheet.stands.select_related("stage_block"):
        count = counts.get(Stage(stand.stage_block.stage))
        stand.trees, stand.name = count.trees if count else 0, sheet.name
        stand.save(update_fields=["trees", "name"])


@transaction.atomic
def save_plot_sheet(
    *,
    actor: User,
    claim: Claim,
    block_number: str,
    acres: Decimal,
    name: str = "",
    count_all: bool = False,
    in_feet: bool = False,
    sheet: PlotSheet | None = None,
    version: int | None = None,
) -> PlotSheet:
    claim = lock_for_edit(claim, actor)
    if block_number not in native_blocks(claim):
        raise Refused({"block_number": "Sample plots are for a native block of the claim’s unit."})
    if not 0 < acres <= MOST_ACRES_FOR_PLOTS:
        raise Refused({"acres": f"Enter from 0.1 to {MOST_ACRES_FOR_PLOTS:,} acres; divide a larger stand."})
    others = claim.plot_sheets.filter(block_number=block_number).exclude(pk=sheet.pk if sheet else 0)
    values = {
        "block_number": block_number,
        "name": stand_name(name, set(others.values_list("name", flat=True))),
        "acres": acres,
        "count_all": count_all,
        "in_feet": in_feet,
    }
    if sheet is None:
        saved = records.create(PlotSheet(claim=claim, **values), actor=actor)
    else:
        before = claim.plot_sheets.get(pk=sheet.pk)
        saved = records.update(before, values, actor=actor, version=version)
        _follow_change(actor, before, saved)
    if not saved.layout:
        # Trees hang on a plot, so a full count is kept as one.
        Plot.objects.get_or_create(sheet=saved, number=1)
    return saved


def _follow_change(actor: User, before: PlotSheet, after: PlotSheet) -> None:
    has_trees = SampleTree.objects.filter(plot__sheet=after).exists()
    if has_trees and before.block_number != after.block_number:
        raise Refused({"block_number": "Trees are already counted in this block. Start another worksheet."})
    if bool(before.layout) != bool(after.layout):
        if has_trees:
            reason = "This would switch between plots and a count of every tree. Start another worksheet."
            raise Refused({"acres": reason})
        after.plots.all().delete()
    for tree in misstaged_trees(after):
        stand = plot_stand(after, tree.diameter, tree.reduced_stage)
        refuse_if_reappraised(tree.stand)
        moved = {"stand": stand, "position": next_position(stand, adding=1)}
        records.update(tree, moved, actor=actor, version=tree.version, action="Restaged a sample tree")
    recount(after)


@transaction.atomic
def remove_plot_sheet(*, actor: User, sheet: PlotSheet, version: int | None) -> None:
    sheet = lock_sheet(sheet, actor)
    trees = SampleTree.objects.filter(plot__sheet=sheet).count()
    action = f"Removed a Sample Plot Worksheet and its {trees:,} trees"
    records.delete(sheet, actor=actor, version=version, action=action)


@transaction.atomic
def add_plot(
    *,
    actor: User,
    sheet: PlotSheet,
    uid: uuid.UUID | None = None,
    latitude: Decimal | None = None,
    longitude: Decimal | None = None,
    mirage: bool = False,
) -> Plot:
    """An empty plot counts too: it lowers the trees per acre."""
    sheet = lock_sheet(sheet, actor)
    if uid and (known := sheet.plots.filter(uid=uid).first()):
        return known
    if not sheet.layout:
        raise Refused("Every tree of this stand is counted, so it has no plots.")
    number = (sheet.plots.aggregate(last=Max("number"))["last"] or 0) + 1
    center = _coordinates({"latitude": latitude, "longitude": longitude})
    plot = Plot(sheet=sheet, uid=uid or uuid.uuid4(), number=number, mirage=mirage, **center)
    records.create(plot, actor=actor)
    recount(sheet)
    return plot


@transaction.atomic
def change_plot(*, actor: User, plot: Plot, version: int | None, values: Mapping[str, Any]) -> Plot:
    lock_sheet(plot.sheet, actor)
    changes = {name: values[name] for name in PLOT_FIELDS if name in values}
    plot = records.update(plot, changes | _coordinates(changes), actor=actor, version=version)
    if not plot.mirage and plot.trees.filter(mirage=True).exists():
        raise Refused({"mirage": "Some trees of this plot are counted twice. Correct them first."})
    return plot


@transaction.atomic
def remove_plot(*, actor: User, plot: Plot, version: int | None) -> None:
    sheet = lock_sheet(plot.sheet, actor)
    if not sheet.layout:
        raise Refused("Every tree of this stand is counted, so it has no plots.")
    for stand in sheet.stands.filter(sample__plot=plot).distinct():
        refuse_if_reappraised(stand)
    action = f"Removed a plot and its {plot.trees.count():,} trees"
    records.delete(plot, actor=actor, version=version, action=action)
    recount(sheet)


def _coordinates(values: Mapping[str, Any]) -> dict[str, Decimal]:
    given = {name: values[name] for name in COORDINATE_LIMITS if values.get(name) is not None}
    for name, degrees in given.items():
        if not 0 <= degrees <= COORDINATE_LIMITS[name]:
            raise Refused({name: f"A {name} is from 0 to {COORDINATE_LIMITS[name]} degrees."})
    return {name: round_half_up(degrees, 6) for name, degrees in given.items()}
