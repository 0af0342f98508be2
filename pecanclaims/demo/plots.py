"""A native grove with the 39 trees of LASH Exhibit 9. Its counts, prices, places and damage are made up."""

import datetime
import uuid
from dataclasses import replace
from decimal import Decimal
from itertools import cycle

from appraisals import services as appraisals
from appraisals.models import Claim, Condition
from pecanclaims.rules.case import Case, Loss

from .published import DEHORN, block, native, pruned_at, wind
from .records import Staff

ACRES = Decimal("14.4")
DIAMETERS_BY_PLOT = (
    "34.9 29.4 18.1 20.3 29.0 28.5 26.8 27.0 12.5 24.5 19.0 20.2 33.2 18.9 25.1 19.6 20.8 19.5",
    "22.8 28.4 30.5 32.1 34.1 31.3",
    "41.8 31.0 27.0 33.2 24.6 23.9 33.5 47.3 20.3",
    "30.8 24.3 25.2 36.8 31.3 37.1",
)
CONDITIONS = (
    Condition.DO,
    Condition.PDP,
    Condition.DO,
    Condition.UNDAMAGED,
    Condition.DO,
    Condition.FDDH,
    Condition.DO,
)

SET_OUT = {"001-IV": 10, "001-V": 60}

GROVE = Case(
    crop_year=2018,
    blocks=tuple(
        replace(
            native(pruned_at(block(f"001-{stage}", stage, trees, price), "0.069"), "0.30"),
            dehorn_factor=DEHORN,
        )
        for stage, trees, price in (("III", 20, 290), ("IV", 50, 345), ("V", 170, 400))
    ),
    losses=(wind(datetime.date(2017, 9, 19)),),
)


def sample_plots(staff: Staff, claim: Claim, loss: Loss) -> None:
    actor, conditions = staff.adjuster, cycle(CONDITIONS)
    sheet = appraisals.save_plot_sheet(actor=actor, claim=claim, block_number="001", acres=ACRES)
    for index, diameters in enumerate(DIAMETERS_BY_PLOT):
        latitude = Decimal("35.6200") + index * Decimal("0.0009")
        plot = appraisals.add_plot(actor=actor, sheet=sheet, latitude=latitude, longitude=Decimal("95.9600"))
        for diameter, condition in zip(diameters.split(), conditions, strict=False):
            appraisals.add_plot_tree(
                actor=actor,
                plot=plot,
                uid=uuid.uuid4(),
                condition=condition,
                canopy_loss=Decimal("0.350") if condition == Condition.PDP else None,
                diameter=Decimal(diameter),
            )
