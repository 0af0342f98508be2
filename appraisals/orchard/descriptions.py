"""Entries in words, for the people who decide on them."""

from collections.abc import Callable
from functools import cache
from uuid import UUID

from appraisals.models import Claim, Condition, Plot, PlotSheet, SampleTree
from appraisals.selectors.plots import numbered_trees
from pecanclaims.rules.numbers import format_percent

from . import entries as kinds
from .models.evidence import tree_name
from .references import References


def entries_in_words(count: int) -> str:
    return "1 entry" if count == 1 else f"{count:,} entries"


def marks_in_words(tree: SampleTree | kinds.Marks) -> str:
    words = [Condition(tree.condition).with_code]
    if tree.canopy_loss:
        words.append(f"canopy loss {format_percent(tree.canopy_loss)}")
    if tree.diameter:
        words.append(f"{tree.diameter} inches")
    return ", ".join(words)


def centre_in_words(plot: Plot | kinds.Centre) -> str:
    return "no coordinates" if plot.latitude is None else f"{plot.latitude}° N, {plot.longitude}° W"


def describer(claim: Claim, held: list[kinds.AnyEntry | None]) -> Callable[[kinds.AnyEntry | None], str]:
    """`held` gives names to the stands that are not on the claim yet."""
    find = References(claim, claim)
    blocks = dict(claim.unit.stage_blocks.values_list("pk", "field_id"))
    begun = {e.id: f"{blocks.get(e.block, '?')}, {e.name}" for e in held if isinstance(e, kinds.NewStand)}

    @cache
    def stand(reference: UUID | int) -> str:
        named = begun.get(reference) if isinstance(reference, UUID) else None
        return str(named or find.stand(reference) or "a stand that is gone")

    @cache
    def plot(reference: UUID | int) -> str:
        found = find.plot(reference)
        return f"plot {found.number} ({found.sheet})" if found else "a plot that is not on the claim"

    @cache
    def numbers(sheet: PlotSheet) -> dict[int, int]:
        return {row.tree.pk: row.number for row in numbered_trees(sheet)}

    def tree(uid: UUID) -> str:
        found = find.tree(uid)
        if found and found.plot and (number := numbers(found.plot.sheet).get(found.pk)):
            return f"Tree {number} of {found.plot.sheet}"
        return tree_name(found) if found else "A tree that is not on the worksheet"

    def describe(entry: kinds.AnyEntry | None) -> str:
        match entry:
            case kinds.NewStand():
                return f"New stand {stand(entry.id)}, with {entry.trees:,} trees"
            case kinds.StandChange():
                return f"{stand(entry.stand)}: change to {entry.name}, with {entry.trees:,} trees"
            case kinds.NewTree():
                return f"Tree in {stand(entry.stand)}: {marks_in_words(entry)}"
            case kinds.NewPlotTree():
                return f"Tree in {plot(entry.plot)}: {marks_in_words(entry)}"
            case kinds.Correction():
                return (
                    f"{tree(entry.tree)}: change “{marks_in_words(entry.was)}” to “{marks_in_words(entry)}”"
                )
            case kinds.Removal():
                return f"{tree(entry.tree)}: remove (it was “{marks_in_words(entry.was)}”)"
            case kinds.NewSheet():
                return f"New Sample Plot Worksheet: block {entry.block}, {entry.name}, {entry.acres} acres"
            case kinds.NewPlot():
                return f"New plot: {centre_in_words(entry)}"
            case kinds.PlotCentre():
                return f"Center of {plot(entry.plot)}: {centre_in_words(entry)}"
            case kinds.PlotRemoval():
                return f"Remove {plot(entry.plot)}"
            case kinds.NewNote():
                return f"Note: {entry.text}"
            case kinds.NewPhoto():
                return f"Photo: {entry.caption or entry.name}"
        return ""

    return describe
