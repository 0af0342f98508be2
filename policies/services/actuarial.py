"""The insurer's prices, factors and Special Provisions. Finalized claims keep their own copies."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import cast

from django.core.exceptions import ValidationError
from django.db import transaction

from pecanclaims.core.access import require_role
from pecanclaims.core.errors import Refused, Stale, by_field
from pecanclaims.core.models import Event, User
from pecanclaims.core.records import Actor
from pecanclaims.rules.editions import edition_for

from ..access import TABLE_KEEPERS
from ..models import ActuarialRow, Factors, Price, PruneBand, SpecialProvisions, StageRow
from ..selectors.tables import table_version
from .codes import code_faults, place_faults
from .saving import Faults, Values, Writer, fault, refuse


@transaction.atomic
def save_price(
    *, actor: Actor, values: Values, price: Price | None = None, version: int | None = None, reason: str = ""
) -> Price:
    return _keeper(actor, reason).save(price or Price(), values, version, _price_faults)


@transaction.atomic
def save_factors(
    *,
    actor: Actor,
    values: Values,
    bands: Iterable[tuple[Decimal, Decimal]] | None = None,
    factors: Factors | None = None,
    version: int | None = None,
    reason: str = "",
) -> Factors:
    """`bands` pairs each band's upper end with its prune factor; None leaves the bands as they are."""
    writer = _keeper(actor, reason)
    saved = writer.save(factors or Factors(), values, version, _stage_faults)
    if bands is not None and _save_bands(writer, saved, list(bands)) and factors:
        return writer.touch(saved, "Changed prune factors")
    return saved


@transaction.atomic
def save_special_provisions(
    *,
    actor: Actor,
    values: Values,
    provisions: SpecialProvisions | None = None,
    version: int | None = None,
    reason: str = "",
) -> SpecialProvisions:
    return _keeper(actor, reason).save(provisions or SpecialProvisions(), values, version, _provision_faults)


@transaction.atomic
def save_table(
    *,
    actor: Actor,
    model: type[Price] | type[Factors],
    key: Values,
    stages: Mapping[str, Values],
    made_up: bool,
    version: int | None,
) -> None:
    """Every stage of one table. For factors, a stage's values include its `bands`."""
    rows = {row.stage: row for row in model.objects.select_for_update().filter(**key)}
    now = table_version(rows.values())
    if version != now.version:
        events = Event.objects.filter(
            model=model._meta.label_lower, record_id__in=[row.pk for row in rows.values()]
        )
        raise Stale(now, events.order_by("-pk")[: max(now.version - (version or 1), 0)][::-1])
    for stage, given in stages.items():
        row = rows.get(stage)
        if row is None and all(value in (None, []) for value in given.values()):
            continue
        values = {**key, **given, "stage": stage, "made_up": made_up}
        at = row.version if row else None
        try:
            if model is Price:
                save_price(actor=actor, values=values, price=cast(Price | None, row), version=at)
            else:
                bands, factors = values.pop("bands"), cast(Factors | None, row)
                save_factors(actor=actor, values=values, bands=bands, factors=factors, version=at)
        except ValidationError as error:
            raise Refused({f"{name}_{stage}": found for name, found in by_field(error).items()}) from error


def _keeper(actor: Actor, reason: str) -> Writer:
    if isinstance(actor, User):
        require_role(actor, *TABLE_KEEPERS)
    return Writer(actor, reason)


def _save_bands(writer: Writer, factors: Factors, bands: list[tuple[Decimal, Decimal]]) -> bool:
    wanted = dict(bands)
    if len(wanted) < len(bands):
        raise Refused("Two prune bands end at the same canopy loss.")
    rows = {band.up_to: band for band in PruneBand.objects.filter(factors=factors)}
    changes = [
        writer.replace(
            [rows[up_to]] if up_to in rows else [],
            [{"up_to": up_to, "factor": wanted[up_to]}] if up_to in wanted else [],
            PruneBand(factors=factors),
        )
        for up_to in sorted({*rows, *wanted})
    ]
    return any(changes)


def _check_place(row: ActuarialRow) -> None:
    refuse(place_faults(row.crop_year, row.state, row.county_code))


def _stage_faults(row: StageRow) -> Faults:
    _check_place(row)
    return code_faults(row.crop_year, row.type_code, row.practice_code, row.stage)


def _price_faults(row: Price) -> Faults:
    return {
        **_stage_faults(row),
        "rm2_price": fault(
            row.rm2_price and not edition_for(row.crop_year).price_bases,
            f"Crop year {row.crop_year} has one tree price, and no RM2 price.",
        ),
        "ctv_min": fault(
            row.ctv_min and row.ctv_max and row.ctv_min > row.ctv_max,
            "The minimum CTV price is above the maximum.",
        ),
    }


def _provision_faults(row: SpecialProvisions) -> Faults:
    _check_place(row)
    never = row.state in edition_for(row.crop_year).states_without_drought
    sentence = f"Drought is not insured in {row.state} in crop year {row.crop_year}."
    return {"drought_insured": fault(row.drought_insured and never, sentence)}
