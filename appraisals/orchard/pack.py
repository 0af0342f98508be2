"""What a device takes along: a claim's tally and the tables it needs offline. It holds no money."""

from collections.abc import Collection
from typing import Any

from appraisals.access import claims_for
from appraisals.classes import not_offered
from appraisals.coordinates import FAR_MILES, county_of
from appraisals.models import Claim, Plot, PlotSheet, SampleTree
from appraisals.models.claim import EDITABLE
from appraisals.selectors import claim_causes, conditions_allowed
from pecanclaims.core.models import User
from pecanclaims.core.uploads import MAX_BYTES
from pecanclaims.rules import sampling
from pecanclaims.rules.editions import NATIVE_TYPE, edition_for
from pecanclaims.rules.insurability import SMALLEST_NATIVE_INCHES
from pecanclaims.rules.vocabulary import CAUSE_NAMES, Cause

from .access import may_work
from .entries import parse
from .holds import appraisal_hold, claim_hold
from .selectors import held_entries, revision_of

Row = dict[str, Any]
LISTS = ("blocks", "stands", "sheets", "plots", "trees", "notes", "photos", "held")


def claims_to_offer(user: User) -> list[Row]:
    if user.is_administrator:
        return []
    claims = claims_for(user).filter(status__in=EDITABLE).order_by("-pk")
    rows = claims.values_list("number", "unit__policy__insured__name", "unit__number")
    return [{"number": number, "insured": insured, "unit": unit} for number, insured, unit in rows]


def pack(claim: Claim, user: User) -> Row:
    # Read first, so that a change made during these queries leaves the device behind and not ahead.
    revision = revision_of(claim)
    claim = Claim.objects.select_related("unit__policy__insured").get(pk=claim.pk)
    held = held_entries(claim)
    own = held.filter(sent_by=user)
    known: Row = {
        "number": claim.number,
        "revision": revision,
        "lock": claim_hold(claim, user),
        "aliases": {},
    }
    if not may_work(user, claim):
        return known | {name: [] for name in LISTS} | {"reassigned": True, "held_count": own.count()}
    readable = filter(None, map(parse, own.values_list("body", flat=True)))
    begun = claim.orchard_entries.exclude(record_id=None).values_list("uid", "record_id")
    return {
        **known,
        **_heading(claim),
        **_tables(),
        **_tally(claim),
        "hold": appraisal_hold(claim),
        "held": [entry.model_dump(mode="json") for entry in readable],
        "held_count": held.count(),
        "aliases": {str(uid): pk for uid, pk in begun},
        "notes": _evidence(claim.notes.values_list("pk", "stand", "tree__uid", "text")),
        "photos": _evidence(claim.photos.values_list("pk", "stand", "tree__uid", "caption")),
    }


def _heading(claim: Claim) -> Row:
    unit, causes = claim.unit, claim_causes(claim)
    county = county_of(unit.policy)
    return {
        "county": county and {"name": str(county), "bounds": county.bounds, "far_miles": FAR_MILES},
        "insured": unit.policy.insured.name,
        "unit": unit.number,
        "location": unit.location,
        "causes": ", ".join(CAUSE_NAMES[cause] for cause in causes),
        "blocks": [
            {
                "id": block.pk,
                "field_id": block.field_id,
                "number": block.block_number,
                "stage": block.stage,
                "trees": block.actual,
                "native": block.type_code == NATIVE_TYPE,
            }
            for block in unit.stage_blocks.all()
        ],
        "stages": stage_table(unit.policy.crop_year, causes),
    }


def stage_table(crop_year: int, causes: Collection[Cause]) -> list[Row]:
    return [
        {
            "stage": stage,
            "largest": rule.largest_diameter,
            "conditions": conditions_allowed(crop_year, stage, causes),
            "not_offered": not_offered(crop_year, stage, causes),
        }
        for stage, rule in edition_for(crop_year).stage_rules.items()
    ]


def _tables() -> Row:
    return {
        "table_a": [
            {
                "from_trees": rule.from_trees,
                "least": rule.least,
                "percent": rule.percent,
                "pattern": sampling.picking_pattern(rule.from_trees),
            }
            for rule in sampling.TABLE_A
        ],
        "table_c": [_layout(layout) for layout in sampling.TABLE_C],
        "fewest_plot_acres": sampling.FEWEST_ACRES_FOR_PLOTS,
        "plot_radius": sampling.PLOT_RADIUS_FEET,
        "smallest_native_inches": int(SMALLEST_NATIVE_INCHES),
        "most_photo_bytes": MAX_BYTES,
    }


def _layout(layout: sampling.PlotLayout) -> Row:
    return {
        "up_to_acres": layout.up_to_acres,
        "plots": layout.plots,
        "between_plots": f"{layout.chains_between_plots} chains ({layout.feet_between_plots:,} feet)",
        "between_lines": f"{layout.chains_between_lines} chains ({layout.feet_between_lines:,} feet)",
    }


def _tally(claim: Claim) -> Row:
    plots = list(Plot.objects.filter(sheet__claim=claim).select_related("sheet"))
    keys = {plot.pk: plot.uid if plot.sheet.layout else plot.sheet_id for plot in plots}
    stands = claim.stands.filter(plot_sheet=None).values_list("pk", "stage_block", "name", "trees")
    return {
        "stands": [
            {"key": pk, "block": block, "name": name, "trees": trees} for pk, block, name, trees in stands
        ],
        "sheets": [_sheet(sheet) for sheet in claim.plot_sheets.all()],
        "plots": [
            {
                "key": keys[p.pk],
                "sheet": p.sheet_id,
                "number": p.number,
                "latitude": p.latitude,
                "longitude": p.longitude,
            }
            for p in plots
        ],
        "trees": _trees(claim, keys),
    }


def _sheet(sheet: PlotSheet) -> Row:
    layout = sheet.layout and _layout(sheet.layout)
    return {
        "key": sheet.pk,
        "block": sheet.block_number,
        "name": sheet.name,
        "acres": sheet.acres,
        "layout": layout,
    }


def _trees(claim: Claim, plot_keys: dict[int, Any]) -> list[Row]:
    columns = (
        "uid",
        "stand",
        "plot",
        "condition",
        "canopy_loss",
        "diameter",
        "reduced_stage",
        "mirage",
    )
    rows = SampleTree.objects.filter(stand__claim=claim).order_by("pk").values_list(*columns)
    return [
        {"key": uid, "condition": condition, "canopy_loss": canopy_loss}
        | (
            {"plot": plot_keys.get(plot), "diameter": inches, "stage": stage, "mirage": mirage}
            if plot
            else {"stand": stand}
        )
        for uid, stand, plot, condition, canopy_loss, inches, stage, mirage in rows
    ]


def _evidence(rows: Any) -> list[Row]:
    return [{"key": pk, "stand": stand, "tree": tree, "text": text} for pk, stand, tree, text in rows]
