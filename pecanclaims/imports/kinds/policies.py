"""Insureds, policies, elections, units and stage-blocks, from one flat table."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django import forms

from appraisals.models.claim import UNDER_WAY
from pecanclaims.core import fields
from pecanclaims.core.errors import Refused
from pecanclaims.core.models import User
from pecanclaims.core.names import NAME_LENGTH
from pecanclaims.core.tables.layout import Column, Layout
from pecanclaims.core.tables.problems import Problem
from pecanclaims.core.tables.reading import Row
from policies import services
from policies.access import lock_policy
from policies.forms.coverage import coverage_field
from policies.models import Insured, PawBlock, Policy, Unit

from ..run import Outcome, Run
from . import columns
from .base import CODE_COLUMNS, Kind, counted, disagreements, given, grouped, repeats, unknown_codes
from .columns import WordField, text
from .lookups import find_policy, find_unit, pick

CONTACT = ("address", "phone", "email")
OPTIONS = ("cat", "olo", "ctv", "price_basis", "first_crop_year", "assignee")
OF_POLICY = ("state", "county", "county_code", "agency", *OPTIONS)
OF_ELECTION = ("coverage", "price_percent")
OF_UNIT = ("location", "division", "tenant", "lease_ends")
POLICY = ("policy_number", "crop_year")
MOST_IN_A_PART = 10
POLICY_NUMBER, UNIT_NUMBER = columns.unit()
DIVISIONS = {value: [str(label)] for value, label in Unit.Division.choices}

LAYOUT = Layout(
    (
        POLICY_NUMBER,
        columns.crop_year(),
        Column("insured", text(NAME_LENGTH, required=True), "The name.", ("insured_name", "name_of_insured")),
        Column("address", text(300), "The insured’s, on one line."),
        Column("phone", text(30), "The insured’s."),
        Column("email", forms.EmailField(required=False), "For links to sign."),
        columns.state(),
        Column("county", text(60, required=True), "The name.", ("county_name",)),
        columns.code("county_code", "095."),
        Column("agency", text(NAME_LENGTH), "The name."),
        Column("cat", fields.YesNoField(required=False), "Yes or no. A new policy starts with no."),
        Column("olo", fields.YesNoField(required=False), "Yes or no.", ("occurrence_loss_option",)),
        Column("ctv", fields.YesNoField(required=False), "Yes or no.", ("ctve", "ctv_endorsement")),
        Column(
            "price_basis",
            WordField({"RM1": ["remove"], "RM2": ["replace"]}, expected="RM1 or RM2", required=False),
            "RM1 or RM2, before 2023.",
        ),
        Column("first_crop_year", fields.YearField(required=False), "The first year of coverage."),
        Column("assignee", text(NAME_LENGTH), "The assignee of the indemnity."),
        UNIT_NUMBER,
        Column(
            "location", text(200), "Farm number, or section, township and range.", ("location_description",)
        ),
        Column(
            "division",
            WordField(DIVISIONS, expected=" or ".join(DIVISIONS), required=False),
            f"Why the unit is optional: {' or '.join(DIVISIONS)}.",
        ),
        Column("tenant", fields.YesNoField(required=False), "Yes or no."),
        Column("lease_ends", fields.DateField(required=False), "The last day of the lease on file."),
        Column("block", columns.identifier(10, required=True), "1A or 001.", ("block_number", "field_id")),
        columns.stage(),
        Column(
            "trees",
            fields.CountField(min_value=1),
            "As the insured reported.",
            ("reported", "reported_trees"),
        ),
        columns.code("type", "791.", "type_code"),
        columns.code("practice", "002.", "practice_code"),
        Column(
            "coverage",
            coverage_field(required=False),
            "The level for this type: 75, 75% or .75. Blank with CAT.",
            ("coverage_level",),
            expected=True,
        ),
        Column(
            "price_percent",
            fields.PercentField(min_value="0.001", required=False),
            "For this type. A new election starts with 100%.",
            ("price_percentage",),
        ),
        Column("share", fields.PercentField(min_value="0.001"), "100% or 1.000.", ("interest_or_share",)),
        Column("acres", fields.NumberField(required=False), "To tenths. A block’s rows are added up."),
        Column("set_out_year", fields.YearField(required=False), "The crop year of set out."),
    )
)


def check(rows: list[Row]) -> Iterator[Problem]:
    yield from unknown_codes(rows)
    yield from disagreements(grouped(rows, *POLICY), ["insured", *CONTACT, *OF_POLICY], "policy")
    yield from disagreements(grouped(rows, *POLICY, "type"), OF_ELECTION, "policy and type")
    yield from disagreements(grouped(rows, *POLICY, "unit_number"), OF_UNIT, "unit")
    block = (*POLICY, "unit_number", "block")
    yield from disagreements(grouped(rows, *block), ["type", "practice", "share"], "block")
    yield from repeats(grouped(rows, *block, "stage"), "stage", "block and stage")


def load(run: Run, rows: list[Row]) -> None:
    for group in grouped(rows, *POLICY):
        with run.at(group[0], {"number": "policy_number", "name": "insured"}):
            run.policies.append(_load_policy(run, group))


def split(rows: list[Row]) -> list[list[Row]]:
    """A part for each insured, since their policies may share a record. None has more than a few policies."""
    by_insured: dict[str, list[list[Row]]] = {}
    for policy in grouped(rows, *POLICY):
        by_insured.setdefault(policy[0]["insured"], []).append(policy)
    return [
        [row for policy in policies[start : start + MOST_IN_A_PART] for row in policy]
        for policies in by_insured.values()
        for start in range(0, len(policies), MOST_IN_A_PART)
    ]


def _load_policy(run: Run, rows: list[Row]) -> Policy:
    first, units = rows[0], grouped(rows, "unit_number")
    stored = find_policy(first["policy_number"], first["crop_year"])
    number = stored.number if stored else first["policy_number"]
    subject = f"Policy {number} ({first['crop_year']}), {first['insured']}"
    summary = f"{counted(len(units), 'unit')}, {counted(sum(row['trees'] for row in rows), 'tree')}"
    with run.change(first, subject, summary, new=not stored), _changing_terms(run, stored):
        values = given(rows, "crop_year", *OF_POLICY) | {"number": number}
        values["insured"] = _insured(run, given(rows, *CONTACT, name="insured"), stored)
        policy = services.save_policy(values=values, policy=stored, **run.on(stored))
        for of_type in grouped(rows, "type"):
            with run.at(of_type[0], CODE_COLUMNS):
                _elect(run, policy, of_type)
        for of_unit in units:
            with run.at(of_unit[0], CODE_COLUMNS | dict.fromkeys(["number", "structure"], "unit_number")):
                _load_unit(run, policy, of_unit)
    if run.changes[-1].outcome == Outcome.CHANGED and policy.units.filter(claims__status__in=UNDER_WAY):
        run.note(
            f"Policy {number} has a claim under way. A signed form that this changes must be signed again, "
            "and a supervisor must confirm any raise on the claim."
        )
    return policy


@contextmanager
def _changing_terms(run: Run, policy: Policy | None) -> Iterator[None]:
    """A file's name is no reason for a correction, so even a supervisor's raise waits to be confirmed."""
    if policy:
        lock_policy(policy.pk)
    is_supervisor = isinstance(run.actor, User) and run.actor.is_supervisor
    with services.changing_terms(policy, str(run.actor) if is_supervisor else run.actor, run.reason):
        yield


def _insured(run: Run, values: dict[str, Any], policy: Policy | None) -> Insured:
    """A row never changes the insured of another policy, and a name alone does not identify a person."""
    if policy:
        insured = policy.insured
        if all(" ".join(getattr(insured, name).split()) == value for name, value in values.items()):
            return insured
        if insured.policies.count() == 1:
            return services.save_insured(values=values, insured=insured, **run.on(insured))
        values = {name: getattr(insured, name) for name in CONTACT} | values
    same = Insured.objects.filter(**values).first() if values.get("address") else None
    return same or services.save_insured(values=values, **run.on(None))


def _elect(run: Run, policy: Policy, rows: list[Row]) -> None:
    if policy.cat:
        return
    values = given(rows, *OF_ELECTION, type_code="type")
    election = policy.elections.filter(type_code=values["type_code"]).first()
    if not election and "coverage" not in values:
        raise Refused({"coverage": f"Type {values['type_code']} needs a coverage level, unless cat is yes."})
    services.save_election(policy=policy, values=values, election=election, **run.on(election))


def _load_unit(run: Run, policy: Policy, rows: list[Row]) -> None:
    stored = find_unit(policy, rows[0]["unit_number"])
    values = given(rows, *OF_UNIT) | ({} if stored else {"number": rows[0]["unit_number"]})
    unit = services.save_unit(policy=policy, values=values, unit=stored, **run.on(stored))
    known = set(PawBlock.objects.filter(paw__unit=unit).values_list("number", flat=True))
    reported = [
        services.Reported(
            block_number=pick(known, block[0]["block"], str, "block") or block[0]["block"],
            **given([row], "stage", "trees", "share", "acres", "set_out_year", **CODE_COLUMNS),
        )
        for block in grouped(rows, "block")
        for row in block
    ]
    services.report_stage_blocks(actor=run.actor, unit=unit, rows=reported, reason=run.reason)


POLICIES = Kind(
    key="policies",
    title="Policies",
    about="Insureds and their policies, units and stage-blocks. Each unit gets a PAW to verify.",
    rule=(
        "One row for each stage of each block. A blank cell leaves the stored value, a block in the file "
        "replaces the reported block of that number, and nothing else is removed."
    ),
    layout=LAYOUT,
    check=check,
    load=load,
    split=split,
)
