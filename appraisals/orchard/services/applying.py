"""Turning entries into calls of the appraisal's own services. Runs under the claim's lock."""

import dataclasses
from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import groupby
from typing import Any, TypeVar
from uuid import UUID

from django.db import transaction
from pydantic import BaseModel

from appraisals import services as appraisal
from appraisals.coordinates import why_doubtful
from appraisals.models import Claim, Plot, SampleTree, Stand
from pecanclaims.core.errors import Refused
from pecanclaims.core.models import User

from .. import entries as kinds
from ..clocks import CLOCKS_DIFFER, time_of_entry, time_of_photo
from ..descriptions import centre_in_words, marks_in_words
from ..incoming import IncomingEntry, why_failed
from ..pictures import on_earth
from ..references import References
from ..selectors import held_entries
from .evidence import add_note, add_photo

T = TypeVar("T")


class Applier:
    """With `overrule`, an entry wins over what someone else has entered since. Without, it is held."""

    def __init__(
        self,
        *,
        actor: User,
        made_on: Claim,
        claim: Claim,
        overrule: bool = False,
        spare_stand: Stand | None = None,
    ) -> None:
        self.actor, self.claim, self.overrule, self.spare_stand = actor, claim, overrule, spare_stand
        self.find = References(made_on, claim)
        # Plots that were added without their doubtful center, whose entries are held for that alone.
        self.doubts: dict[UUID, str] = {}

    @cached_property
    def waiting(self) -> set[UUID]:
        """Held entries. Whatever builds on one of them must wait with it."""
        held = (
            held_entries(self.find.made_on).filter(record_id=None).exclude(uid__in=Plot.objects.values("uid"))
        )
        rows = held.values_list("uid", "body")
        return {name for uid, body in rows for name in names_given(uid, kinds.parse(body))}

    def apply(self, arrivals: Sequence[IncomingEntry], *, author: User) -> dict[UUID, str]:
        """Returns why each entry that was not applied must be held."""
        held = {}
        for stand, group in groupby(arrivals, _stand_of_new_tree):
            run = list(group)
            if stand is not None and len(run) > 1 and not self._attempt(run, author):
                continue
            for arrival in run:
                if why := self._attempt([arrival], author):
                    held[arrival.uid] = why
                    if not self.find.begun.get(arrival.uid):
                        self.waiting.update(names_given(arrival.uid, arrival.entry))
        return self.doubts | held

    def _attempt(self, run: list[IncomingEntry], author: User) -> str:
        """One entry, or a run of new trees in one stand, which are saved together."""
        first = run[0]
        if first.fault:
            return first.fault
        if any(
            getattr(first.entry, name, None) in self.waiting for name in ("stand", "sheet", "plot", "tree")
        ):
            return "It builds on an earlier entry that awaits a decision."
        try:
            with transaction.atomic():
                if isinstance(first.entry, kinds.NewTree):
                    self._trees([a.entry for a in run if isinstance(a.entry, kinds.NewTree)])
                elif isinstance(first.entry, kinds.NewNote | kinds.NewPhoto):
                    self._evidence(first, author)
                elif first.entry:
                    ACTIONS[type(first.entry)](self, first.entry)
        except Exception as error:
            return why_failed(error)
        self.waiting.difference_update(*(names_given(arrival.uid, arrival.entry) for arrival in run))
        return ""

    def _conflict(self, sentence: str) -> None:
        if not self.overrule:
            raise Refused(sentence)

    def _stand(self, entry: kinds.NewStand) -> None:
        """Two devices that begin a stand of one name in one stage-block mean the same stand."""
        block = _there(self.claim.unit.stage_blocks.filter(pk=entry.block).first(), "stage-block")
        stands = self.claim.stands.filter(stage_block=block, plot_sheet=None)
        stand = self.find.stand(entry.id) or stands.filter(name__iexact=entry.name).first()
        if stand is None:
            values = entry.model_dump(include={"name", "trees"})
            stand = appraisal.save_stand(actor=self.actor, claim=self.claim, stage_block=block, **values)
        self.find.begun[entry.id] = stand.pk
        if stand.trees != entry.trees:
            self._conflict(f"{stand} was already begun with {stand.trees:,} trees. Both tallies are in it.")
            self._save_stand(stand, stand.name, entry.trees)

    def _stand_change(self, entry: kinds.StandChange) -> None:
        stand = _there(self.find.stand(entry.stand), "stand")
        if _changed(stand, entry.was, entry):
            self._conflict(f"Someone else changed this stand to {stand}, {stand.trees:,} trees.")
        self._save_stand(stand, entry.name, entry.trees)

    def _save_stand(self, stand: Stand, name: str, trees: int) -> None:
        appraisal.save_stand(
            actor=self.actor,
            claim=self.claim,
            stage_block=stand.stage_block,
            trees=trees,
            name=name,
            stand=stand,
            version=stand.version,
        )

    def _trees(self, trees: Sequence[kinds.NewTree]) -> None:
        self._add_to_stand(trees[0].stand, {tree.tree_uid: tree for tree in trees})

    def _add_to_stand(self, reference: UUID | int | None, trees: dict[UUID, kinds.Marks]) -> None:
        stand = _there(self.find.stand(reference) or self.spare_stand, "stand")
        classes = [(tree.condition, tree.canopy_loss) for tree in trees.values()]
        added = appraisal.add_trees(actor=self.actor, stand=stand, trees=classes, uids=list(trees))
        if len(added) < len(trees):
            raise Refused("This tree is already tallied somewhere else.")

    def _plot_tree(self, entry: kinds.NewPlotTree) -> None:
        self._add_to_plot(entry.plot, entry.tree_uid, entry)

    def _add_to_plot(self, reference: UUID | int, uid: UUID, marks: kinds.PlotMarks) -> None:
        plot = _there(self.find.plot(reference), "plot")
        appraisal.add_plot_tree(actor=self.actor, plot=plot, uid=uid, **self._marks(plot, marks))

    def _marks(self, plot: Plot | None, marks: kinds.PlotMarks) -> dict[str, Any]:
        """On a device, a plot uses the mirage method as soon as one of its trees does."""
        if plot and marks.mirage and not plot.mirage:
            appraisal.change_plot(actor=self.actor, plot=plot, version=plot.version, values={"mirage": True})
        return marks.model_dump(include=set(kinds.PlotMarks.model_fields))

    def _correction(self, entry: kinds.Correction) -> None:
        if tree := self.find.tree(entry.tree):
            self._check_unchanged(tree, entry.was, entry)
            appraisal.correct_tree(
                actor=self.actor, tree=tree, version=tree.version, **self._marks(tree.plot, entry)
            )
            return
        self._conflict("Someone else removed this tree.")
        if entry.plot is None:
            self._add_to_stand(entry.stand, {entry.tree: entry})
        else:
            self._add_to_plot(entry.plot, entry.tree, entry)

    def _removal(self, entry: kinds.Removal) -> None:
        if tree := self.find.tree(entry.tree):
            self._check_unchanged(tree, entry.was, entry.was)
            appraisal.remove_tree(actor=self.actor, tree=tree, version=tree.version)

    def _check_unchanged(self, tree: SampleTree, was: kinds.Marks, wanted: kinds.Marks) -> None:
        if _changed(tree, was, wanted):
            self._conflict(f"Someone else changed this tree to “{marks_in_words(tree)}”.")

    def _sheet(self, entry: kinds.NewSheet) -> None:
        sheets = self.claim.plot_sheets.filter(block_number=entry.block)
        sheet = self.find.sheet(entry.id) or sheets.filter(name__iexact=entry.name).first()
        values: dict[str, Any] = {
            "block_number": entry.block,
            "acres": entry.acres,
            "count_all": entry.count_all,
        }
        if sheet is None:
            sheet = appraisal.save_plot_sheet(actor=self.actor, claim=self.claim, name=entry.name, **values)
        # Plots cannot go into a count of every tree, nor the other way round.
        if bool(sheet.layout) != entry.by_plots:
            raise Refused(f"{sheet} was already begun, and by the other method. Rename or remove that one.")
        self.find.begun[entry.id] = sheet.pk
        if sheet.acres != entry.acres:
            self._conflict(f"{sheet} was already begun with {sheet.acres} acres. Both samples are in it.")
            values |= {"name": sheet.name, "in_feet": sheet.in_feet, "sheet": sheet, "version": sheet.version}
            appraisal.save_plot_sheet(actor=self.actor, claim=self.claim, **values)

    def _plot(self, entry: kinds.NewPlot) -> None:
        sheet = _there(self.find.sheet(entry.sheet), "Sample Plot Worksheet")
        centre = entry.model_dump(include=set(kinds.Centre.model_fields))
        if doubt := self._doubt(entry):
            appraisal.add_plot(actor=self.actor, sheet=sheet, uid=entry.id)
            self.doubts[entry.id] = f"{doubt} The plot and its trees are saved, without this center."
            return
        plot = appraisal.add_plot(actor=self.actor, sheet=sheet, uid=entry.id, **centre)
        if self.overrule:
            appraisal.change_plot(actor=self.actor, plot=plot, version=plot.version, values=centre)

    def _doubt(self, entry: kinds.NewPlot | kinds.PlotCentre) -> str:
        confirmed = self.overrule or entry.far_confirmed
        return "" if confirmed else why_doubtful(self.claim.unit.policy, entry.latitude, entry.longitude)

    def _plot_centre(self, entry: kinds.PlotCentre) -> None:
        plot = _there(self.find.plot(entry.plot), "plot")
        if _changed(plot, entry.was, entry):
            self._conflict(f"Someone else moved this plot’s center to {centre_in_words(plot)}.")
        if doubt := self._doubt(entry):
            raise Refused(doubt)
        values = {"latitude": entry.latitude, "longitude": entry.longitude}
        appraisal.change_plot(actor=self.actor, plot=plot, version=plot.version, values=values)

    def _plot_removal(self, entry: kinds.PlotRemoval) -> None:
        if plot := self.find.plot(entry.plot):
            if plot.trees.exists():
                self._conflict(f"Someone else has tallied trees in {plot}.")
            appraisal.remove_plot(actor=self.actor, plot=plot, version=plot.version)

    def _evidence(self, arrival: IncomingEntry, author: User) -> None:
        """If its tree or stand is gone, it belongs to what is left."""
        entry, picture = arrival.entry, arrival.picture
        assert isinstance(entry, kinds.EvidenceEntry)
        about: dict[str, Any] = {"stand": self.find.stand(entry.stand), "tree": self.find.tree(entry.tree)}
        about |= {"actor": self.actor, "author": author, "claim": self.claim}
        if isinstance(entry, kinds.NewNote):
            add_note(
                text=entry.text, written_at=time_of_entry(self.claim, entry.at, arrival.received_at), **about
            )
            return
        assert picture
        own_time = time_of_photo(self.claim, picture.taken_at)
        # Release 0.1.0's app also gave its position to old photos, on an iPhone. Their own time tells.
        is_fresh = not own_time or abs(own_time - entry.at) <= CLOCKS_DIFFER
        place = picture.place or (on_earth(entry.latitude, entry.longitude) if is_fresh else None)
        picture = dataclasses.replace(picture, place=place, taken_at=own_time or entry.taken_at)
        add_photo(picture=picture, caption=entry.caption, **about)


ACTIONS: dict[type, Callable[[Applier, Any], None]] = {
    kinds.NewStand: Applier._stand,
    kinds.StandChange: Applier._stand_change,
    kinds.NewPlotTree: Applier._plot_tree,
    kinds.Correction: Applier._correction,
    kinds.Removal: Applier._removal,
    kinds.NewSheet: Applier._sheet,
    kinds.NewPlot: Applier._plot,
    kinds.PlotCentre: Applier._plot_centre,
    kinds.PlotRemoval: Applier._plot_removal,
}


def names_given(uid: UUID, entry: kinds.AnyEntry | None) -> set[UUID]:
    """What later entries call the thing that this one begins."""
    return {uid, entry.tree_uid} if isinstance(entry, kinds.TreeAddition) else {uid}


def _stand_of_new_tree(arrival: IncomingEntry) -> UUID | int | None:
    return arrival.entry.stand if isinstance(arrival.entry, kinds.NewTree) and not arrival.fault else None


def _there(record: T | None, name: str) -> T:
    if record is None:
        raise Refused(f"Its {name} is no longer on the claim.")
    return record


def _changed(record: object, was: BaseModel, wanted: BaseModel) -> bool:
    """Whether the record is neither as the device last saw it nor as the device wants it."""
    names = type(was).model_fields
    return all(
        any(getattr(record, name) != getattr(known, name) for name in names) for known in (was, wanted)
    )
