"""The insurer's prices and factors that a case needs. A missing one is named, never guessed."""

from collections.abc import Iterator
from decimal import Decimal

from pecanclaims.rules.appraisal import Appraisal, canopy
from pecanclaims.rules.case import Block, Case, Loss
from pecanclaims.rules.errors import MissingInput, MissingInputs
from pecanclaims.rules.figures import Figure
from pecanclaims.rules.vocabulary import DESTROYED, FULLY_DAMAGED, Kind, PriceBasis

FACTOR_NAMES = {Kind.FDDH: "dehorn_factor", Kind.FDR: "reset_factor"}


def required(block: Block, name: str) -> Decimal:
    value: Decimal | None = getattr(block, name)
    if value is None:
        raise MissingInputs([MissingInput(block.id, name)])
    return value


def adjustment_factor(block: Block, appraisal: Appraisal, kind: Kind) -> Decimal:
    """Item 20. The prune factor is that of the first band whose upper end is at or above item 19."""
    if kind in FACTOR_NAMES or appraisal.canopy is None:
        return required(block, FACTOR_NAMES[kind])
    return _prune_factor(block, appraisal.canopy.loss)


def _prune_factor(block: Block, canopy_loss: Figure) -> Decimal:
    bands = [band for band in block.prune_factors if band.up_to >= canopy_loss.value]
    if not bands:
        raise MissingInputs([MissingInput(block.id, "prune_factors", f"for a canopy loss of {canopy_loss}")])
    return min(bands, key=lambda band: band.up_to).factor


def check_inputs(case: Case) -> None:
    """Raise `MissingInputs` with all that is missing, so that it can be supplied in one go.

    Only an indemnity needs the removal cost factor. While other values are missing nobody can tell
    whether there is one, so the factor is asked for along with them.
    """
    missing = list(_missing(case))
    if any(entry.name != "removal_factor" for entry in missing):
        raise MissingInputs(missing)


def _missing(case: Case) -> Iterator[MissingInput]:
    names = ["price"] if case.cat else ["coverage", "price"]
    if case.price_basis == PriceBasis.RM2:
        names.append("rm2_price")
    for block in case.blocks:
        yield from _absent(block, *names)
    for block in case.ctv_blocks:
        yield from _absent(block, "ctv_max")
    for line in (line for loss in case.losses if isinstance(loss, Loss) for line in loss.lines):
        block = case.block(line.block)
        for kind in line.sample.kinds:
            if kind in FULLY_DAMAGED and block in case.ctv_blocks:
                yield from _absent(block, "ctv_min")
            if kind in DESTROYED and block.native:
                yield from _absent(block, "removal_factor")
            if kind in FACTOR_NAMES:
                yield from _absent(block, FACTOR_NAMES[kind])
        if line.sample.PDP:
            try:
                _prune_factor(block, canopy(line.block, line.sample, case.limb_adjustment).loss)
            except MissingInputs as error:
                yield from error.missing


def _absent(block: Block, *names: str) -> list[MissingInput]:
    return [MissingInput(block.id, name) for name in names if getattr(block, name) is None]
