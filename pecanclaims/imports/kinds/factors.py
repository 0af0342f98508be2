"""Adjustment factors by stage, prune bands, and the values of a county's Special Provisions."""

from collections.abc import Iterator

from pecanclaims.core import fields
from pecanclaims.core.tables.layout import Column, Layout
from pecanclaims.core.tables.problems import Problem
from pecanclaims.core.tables.reading import Row
from policies import services
from policies.models import Factors, SpecialProvisions

from ..run import Run
from . import columns
from .base import CODE_COLUMNS, Kind, counted, disagreements, given, grouped, in_words, unknown_codes
from .prices import KEY, stage_key

FACTOR_NAMES = ("dehorn_factor", "reset_factor", "removal_factor", "ctv_stage_factor")
BAND = ("prune_up_to", "prune_factor")
COUNTY = ("crop_year", "state", "county_code")
PROVISIONS = ("limb_adjustment", "olo_trigger", "drought_insured")


def _factor(name: str, about: str, *aliases: str) -> Column:
    return Column(name, fields.FactorField(max_value=1, required=False), about, aliases)


LAYOUT = Layout(
    (
        *columns.place(),
        columns.stage(),
        _factor("dehorn_factor", "To three places.", "dehorn"),
        _factor("reset_factor", "To three places.", "reset"),
        _factor("removal_factor", "Removal cost factor, for native trees.", "removal_cost_factor"),
        Column("ctv_stage_factor", fields.FactorField(required=False), "For actual CTV prices."),
        Column(
            "prune_up_to",
            fields.PercentField(min_value="0.001", required=False),
            "The upper end of one band of canopy loss.",
            ("up_to", "canopy_loss_up_to"),
        ),
        _factor("prune_factor", "The factor of that band.", "prune"),
        Column("limb_adjustment", fields.PercentField(required=False), "For the whole county."),
        Column("olo_trigger", fields.PercentField(required=False), "For the whole county."),
        Column("drought_insured", fields.YesNoField(required=False), "Yes or no, for the whole county."),
    )
)


def check(rows: list[Row]) -> Iterator[Problem]:
    yield from unknown_codes(rows)
    yield from disagreements(grouped(rows, *KEY), FACTOR_NAMES, "county, type, practice and stage")
    yield from disagreements(grouped(rows, *KEY, "prune_up_to"), ["prune_factor"], "prune band")
    yield from disagreements(grouped(rows, *COUNTY), PROVISIONS, "county")
    for row in rows:
        blank = [name for name in BAND if row[name] is None]
        if len(blank) == 1:
            yield row.problem(blank[0], "A prune band needs both its upper end and its factor.")
        elif not given([row], *FACTOR_NAMES, *BAND, *PROVISIONS):
            yield row.problem("", "The row has no factor. Check the names in the header.")


def load(run: Run, rows: list[Row]) -> None:
    for group in grouped(rows, *KEY):
        if given(group, *FACTOR_NAMES, *BAND):
            _save_factors(run, group)
    for group in grouped((row for row in rows if given([row], *PROVISIONS)), *COUNTY):
        _save_provisions(run, group)


def _save_factors(run: Run, rows: list[Row]) -> None:
    key, values = stage_key(rows[0]), given(rows, *FACTOR_NAMES)
    bands = {row["prune_up_to"]: row["prune_factor"] for row in rows if row["prune_up_to"]}
    factors = Factors.objects.filter(**key).first()
    summary = ", ".join(
        filter(None, [in_words(LAYOUT, values), counted(len(bands), "prune band") if bands else ""])
    )
    with (
        run.change(rows[0], f"Factors, {Factors(**key)}", summary, new=not factors),
        run.at(rows[0], CODE_COLUMNS),
    ):
        services.save_factors(
            values=key | values, bands=bands.items() or None, factors=factors, **run.on(factors)
        )


def _save_provisions(run: Run, rows: list[Row]) -> None:
    key, values = {name: rows[0][name] or "" for name in COUNTY}, given(rows, *PROVISIONS)
    stored = SpecialProvisions.objects.filter(**key).first()
    subject = f"Special Provisions, {SpecialProvisions(**key)}"
    with run.change(rows[0], subject, in_words(LAYOUT, values), new=not stored), run.at(rows[0]):
        services.save_special_provisions(values=key | values, provisions=stored, **run.on(stored))


FACTORS = Kind(
    key="factors",
    title="Factors",
    about="Dehorn, reset, prune and removal factors, and the values of the Special Provisions.",
    rule=(
        "One row for each stage, repeated for each band of canopy loss. A blank leaves the stored factor; "
        "the bands given for a stage replace all its bands."
    ),
    layout=LAYOUT,
    check=check,
    load=load,
)
