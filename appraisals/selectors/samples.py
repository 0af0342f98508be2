"""The sample trees, counted by stand and by stage-block."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property

from django.db.models import Count, QuerySet, Sum, prefetch_related_objects

from pecanclaims.rules.appraisal import Appraisal, appraise
from pecanclaims.rules.case import Sample
from pecanclaims.rules.editions import edition_for
from pecanclaims.rules.sampling import PlotLayout, minimum_sample, sampled_unevenly
from pecanclaims.rules.vocabulary import Cause, Kind, Stage
from policies.models import StageBlock

from ..models import Claim, Condition, Plot, SampleTree, Stand
from .finalized import as_finalized

# How many trees were given each condition and canopy loss.
Marks = Counter[tuple[str, Decimal | None]]
KINDS: dict[str, Kind] = {kind.value: kind for kind in Kind}


def sample_of(marks: Marks) -> Sample:
    """Uninsured damage counts as undamaged; uninsurable trees are no part of the sample."""
    sampled = ((mark, loss, trees) for (mark, loss), trees in marks.items() if mark != Condition.UNINSURABLE)
    return Sample.tally((KINDS.get(mark), loss, trees) for mark, loss, trees in sampled)


def _reappraised(first: Sample, stands: Collection[Stand]) -> Sample:
    """Trees that have since died come out of the undamaged and dying, so the sample keeps its size."""
    undamaged, dying = sum(s.died_undamaged for s in stands), sum(s.died_dying for s in stands)
    return replace(
        first, undamaged=first.undamaged - undamaged, DDY=first.DDY - dying, DDM=first.DDM + undamaged + dying
    )


@dataclass(frozen=True)
class StandSample:
    stand: Stand
    marks: Marks
    plots: int

    @cached_property
    def first_sample(self) -> Sample:
        return sample_of(self.marks)

    @property
    def sample(self) -> Sample:
        return _reappraised(self.first_sample, [self.stand])

    @property
    def sampled(self) -> int:
        return self.first_sample.size

    @property
    def uninsured(self) -> int:
        return self.marks[Condition.UNINSURED, None]

    @property
    def layout(self) -> PlotLayout | None:
        return self.stand.plot_sheet.layout if self.stand.plot_sheet else None

    @property
    def minimum(self) -> int:
        """Table A. Plots follow Table C instead."""
        return 0 if self.stand.plot_sheet_id else minimum_sample(self.stand.trees)

    @property
    def done(self) -> int:
        return self.plots if self.layout else self.sampled

    @property
    def needed(self) -> int:
        return self.layout.plots if self.layout else self.minimum

    @property
    def to_go(self) -> int:
        return self.needed - self.done

    @property
    def is_short(self) -> bool:
        return bool(self.stand.trees) and self.done < self.needed

    @property
    def progress(self) -> str:
        if self.stand.plot_sheet and self.layout:
            return f"{self.plots:,} of the {self.needed} plots needed for {self.stand.plot_sheet.acres} acres"
        if self.stand.plot_sheet:
            return f"all {self.sampled:,} trees counted"
        return f"{self.sampled:,} of the {self.needed:,} sample trees needed for {self.stand.trees:,} trees"

    @property
    def counts(self) -> tuple[int, int, Decimal]:
        """Trees or plots done, how many are needed, and the trees or acres that they stand for."""
        sheet = self.stand.plot_sheet
        return self.done, self.needed, sheet.acres if sheet else Decimal(self.stand.trees)

    @property
    def is_accepted(self) -> bool:
        accepted = self.stand.accepted_done, self.stand.accepted_needed, self.stand.accepted_size
        return self.is_short and accepted == self.counts


@dataclass(frozen=True)
class AppraisedLine:
    """A stage-block's stands together: one line of Part II."""

    stage_block: StageBlock
    stands: list[StandSample]

    @property
    def trees(self) -> int:
        return sum(part.stand.trees for part in self.stands)

    @property
    def uneven_warning(self) -> str:
        """Empty unless the stands were sampled at rates so different that pooling skews the percents."""
        if not sampled_unevenly((part.stand.trees, part.sampled) for part in self.stands):
            return ""
        rates = "; ".join(
            f"{part.stand.name}, {part.sampled:,} of {part.stand.trees:,}" for part in self.stands
        )
        return (
            f"Field {self.stage_block.field_id}’s stands were sampled at very different rates ({rates}). "
            "Their samples are pooled, which skews the percents. Sample more trees where the rate is low."
        )

    @cached_property
    def marks(self) -> Marks:
        return sum((part.marks for part in self.stands), Counter())

    @cached_property
    def first_sample(self) -> Sample:
        return sample_of(self.marks)

    @cached_property
    def sample(self) -> Sample:
        return _reappraised(self.first_sample, [part.stand for part in self.stands])

    @property
    def uninsurable(self) -> int:
        return self.marks[Condition.UNINSURABLE, None]

    @property
    def uninsured(self) -> int:
        return self.marks[Condition.UNINSURED, None]

    @cached_property
    def appraisal(self) -> Appraisal:
        return appraise(self.stage_block.field_id, self.trees, self.sample)

    @property
    def intended(self) -> dict[Kind, int]:
        return {kind: int(trees) for kind, trees in self.appraisal.intended.items()}


def _counted(claim: Claim) -> QuerySet[SampleTree, tuple[int, str, Decimal | None, int]]:
    columns = ("stand_id", "condition", "canopy_loss")
    trees = SampleTree.objects.filter(stand__claim=claim)
    return trees.values_list(*columns).annotate(Count("pk")).order_by(*columns)


def stand_samples(claim: Claim) -> list[StandSample]:
    """Two queries however many trees, and two more if there are plots."""
    stands = claim.stands.select_related("stage_block").order_by("stage_block", "pk")
    if plotted := [stand for stand in stands if stand.plot_sheet_id]:
        prefetch_related_objects(plotted, "plot_sheet__plots")
    as_finalized(claim, (stand.stage_block for stand in stands))
    marks: dict[int, Marks] = defaultdict(Counter)
    for stand_id, condition, canopy_loss, trees in _counted(claim):
        marks[stand_id][condition, canopy_loss] = trees
    return [StandSample(s, marks[s.pk], s.plot_sheet.plots.count() if s.plot_sheet else 0) for s in stands]


def stand_sample(stand: Stand) -> StandSample:
    [part] = (part for part in stand_samples(stand.claim) if part.stand == stand)
    return part


def lines_of(stands: Iterable[StandSample]) -> list[AppraisedLine]:
    """A stand whose plots hold only uninsurable trees has no trees, and makes no line."""
    by_block: dict[StageBlock, list[StandSample]] = defaultdict(list)
    for part in stands:
        by_block[part.stand.stage_block].append(part)
    return [line for block, parts in by_block.items() if (line := AppraisedLine(block, parts)).trees]


def appraised_lines(claim: Claim) -> list[AppraisedLine]:
    return lines_of(stand_samples(claim))


def intended_counts(
    claim: Claim, lines: Iterable[AppraisedLine] | None = None
) -> dict[tuple[int, Kind], int]:
    return {
        (line.stage_block.pk, kind): trees
        for line in (appraised_lines(claim) if lines is None else lines)
        for kind, trees in line.intended.items()
        if trees
    }


def short_stands(claim: Claim) -> list[StandSample]:
    """Whether or not a supervisor has accepted them."""
    return [part for line in appraised_lines(claim) for part in line.stands if part.is_short]


def conditions_allowed(crop_year: int, stage: str, causes: Collection[Cause]) -> list[Condition]:
    kinds = edition_for(crop_year).kinds_allowed(Stage(stage), causes)
    return [condition for condition in Condition if condition not in KINDS or KINDS[condition] in kinds]


def trees_of(home: Stand | Plot) -> QuerySet[SampleTree]:
    """In the order tallied."""
    return home.trees.order_by("pk") if isinstance(home, Plot) else home.sample.all()


def trees_left(claim: Claim, block: StageBlock) -> int:
    """The stage-block's trees that are in none of this claim's stands."""
    in_stands: int = claim.stands.filter(stage_block=block).aggregate(trees=Sum("trees", default=0))["trees"]
    return max(block.actual - in_stands, 0)
