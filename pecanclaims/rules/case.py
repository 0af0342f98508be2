"""One unit's crop year: all that a settlement needs. The names are the case file's keys."""

from __future__ import annotations

import datetime
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal

from pecanclaims.rules.editions import LIMB_ADJUSTMENT, UNDAMAGED_CANOPY_LOSS, Edition, edition_for
from pecanclaims.rules.vocabulary import Cause, Kind, PriceBasis, Stage


@dataclass(frozen=True)
class PruneBand:
    up_to: Decimal
    factor: Decimal


@dataclass(frozen=True, kw_only=True)
class Block:
    """A stage-block. A price or factor that the insurer has not supplied is None, never zero."""

    id: str
    stage: Stage
    reported: int
    actual: int
    coverage: Decimal | None = None
    price: Decimal | None = None
    share: Decimal = Decimal(1)
    price_percent: Decimal = Decimal(1)
    native: bool = False
    rm2_price: Decimal | None = None
    ctv_min: Decimal | None = None
    ctv_max: Decimal | None = None
    dehorn_factor: Decimal | None = None
    reset_factor: Decimal | None = None
    removal_factor: Decimal | None = None
    prune_factors: tuple[PruneBand, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Sample:
    """Sample trees by kind. `PDP` holds the canopy loss of each tree to be pruned."""

    undamaged: int = 0
    DDM: int = 0
    DDY: int = 0
    DO: int = 0
    FDDH: int = 0
    FDR: int = 0
    PDP: tuple[Decimal, ...] = ()

    @classmethod
    def tally(cls, alike: Iterable[tuple[Kind | None, Decimal | None, int]]) -> Sample:
        """Add up (kind, canopy loss, trees). No kind, or a canopy loss of .100 or less, is undamaged."""
        counts: Counter[str] = Counter()
        canopy_losses = []
        for kind, canopy_loss, trees in alike:
            if kind != Kind.PDP:
                counts[str(kind or "undamaged")] += trees
            elif canopy_loss is None:
                raise ValueError("a tree to be pruned needs its canopy loss")
            elif canopy_loss > UNDAMAGED_CANOPY_LOSS:
                canopy_losses += [canopy_loss] * trees
            else:
                counts["undamaged"] += trees
        return cls(**counts, PDP=tuple(canopy_losses))

    def count(self, kind: Kind) -> int:
        return len(self.PDP) if kind == Kind.PDP else int(getattr(self, kind))

    @property
    def kinds(self) -> tuple[Kind, ...]:
        """The kinds of damage found, in the forms' order."""
        return tuple(kind for kind in Kind if self.count(kind))

    @property
    def size(self) -> int:
        return self.undamaged + sum(self.count(kind) for kind in Kind)


@dataclass(frozen=True)
class Overlap:
    """Trees of this stand that were also in the stand of an earlier loss, counted from 1."""

    loss: int
    trees: int


@dataclass(frozen=True, kw_only=True)
class Line:
    """A stage-block's part of the stand of damaged trees. A kind not in `certified` was done in full."""

    block: str
    trees: int
    sample: Sample = Sample()
    certified: Mapping[Kind, int] = field(default_factory=dict)
    none_left: tuple[Kind, ...] = ()
    overlaps: tuple[Overlap, ...] = ()
    set_out: int = 0
    # How many of the trees certified as pruned were dehorned (R13). For the working; not in a case file.
    dehorned_instead: int = field(default=0, compare=False)


@dataclass(frozen=True)
class Paid:
    """What was determined on a loss at the time. Later losses subtract this, not the recomputed amounts."""

    indemnity: int
    ctv_indemnity: int = 0


@dataclass(frozen=True, kw_only=True)
class Loss:
    """`shares` gives, by field ID, a share at this loss that is not the block's (R18).

    `later_elsewhere` are later losses that were settled on paper without counting this one.
    """

    date: datetime.date
    causes: tuple[Cause, ...]
    lines: tuple[Line, ...]
    paid: Paid | None = None
    shares: Mapping[str, Decimal] = field(default_factory=dict)
    later_elsewhere: tuple[SettledElsewhere, ...] = ()


@dataclass(frozen=True)
class CtvDamage:
    destroyed: int = 0
    fully: int = 0

    @property
    def total(self) -> int:
        return self.destroyed + self.fully


@dataclass(frozen=True, kw_only=True)
class SettledElsewhere:
    """A loss settled on paper: its column M by stage-block, and what it paid."""

    date: datetime.date
    damage: Mapping[str, int]
    indemnity: int
    ctv_damage: Mapping[str, CtvDamage] = field(default_factory=dict)
    ctv_indemnity: int = 0


@dataclass(frozen=True, kw_only=True)
class Case:
    note: str = ""
    crop_year: int
    olo: bool = False
    ctv: bool = False
    cat: bool = False
    price_basis: PriceBasis = PriceBasis.RM1
    limb_adjustment: Decimal = LIMB_ADJUSTMENT
    olo_trigger: Decimal | None = None
    blocks: tuple[Block, ...]
    losses: tuple[Loss | SettledElsewhere, ...] = ()

    @property
    def edition(self) -> Edition:
        return edition_for(self.crop_year)

    @property
    def ctv_blocks(self) -> tuple[Block, ...]:
        """CTVE 8: the endorsement leaves out stage I."""
        return tuple(block for block in self.blocks if self.ctv and block.stage != Stage.I)

    def block(self, field_id: str) -> Block:
        return next(block for block in self.blocks if block.id == field_id)

    def with_shares(self, shares: Mapping[str, Decimal]) -> Case:
        blocks = (replace(block, share=shares.get(block.id, block.share)) for block in self.blocks)
        return replace(self, blocks=tuple(blocks))
