"""A storm's notices of loss. Each opens a claim; a claim that is already there is never changed."""

from collections.abc import Iterator

from appraisals import services
from appraisals.models import Claim
from appraisals.models.claim import UNINSURED
from pecanclaims.core import fields
from pecanclaims.core.errors import Refused
from pecanclaims.core.formats import day
from pecanclaims.core.models import Role, User
from pecanclaims.core.parsing import quote
from pecanclaims.core.tables.layout import Column, Layout
from pecanclaims.core.tables.problems import Problem
from pecanclaims.core.tables.reading import Row
from pecanclaims.rules.editions import crop_year_of
from pecanclaims.rules.vocabulary import CAUSE_NAMES, Cause
from policies.access import lock_policy
from policies.models import Unit

from ..run import Run
from . import columns
from .base import Kind, disagreements, given, grouped, repeats
from .columns import WordField, text
from .lookups import find_policy, find_unit

NOTICE = ("policy_number", "unit_number", "damaged_on")
DETAILS = ("notice_on", "discovered_on", "late_notice_reason")
OTHER_WORDS = {
    Cause.WIND: ["hurricane", "tornado", "tropical storm"],
    Cause.ICE: ["ice storm", "freezing rain"],
    Cause.IRRIGATION: ["irrigation failure"],
}
CAUSES = {cause.value: [CAUSE_NAMES[cause], *OTHER_WORDS.get(cause, [])] for cause in Cause}
CAUSES[UNINSURED] = ["uninsured cause", "not insured"]
SERVICE_FIELDS = {"number": "claim_number", "causes": "cause", "second_notice": "damaged_on"}

LAYOUT = Layout(
    (
        *columns.unit(),
        Column(
            "damaged_on",
            fields.DateField(),
            "The date of damage, which picks the crop year.",
            ("date_of_damage", "damage_date", "date_of_loss", "loss_date"),
        ),
        Column(
            "discovered_on",
            fields.DateField(required=False),
            "Blank means the date of damage.",
            ("date_discovered", "discovery_date"),
        ),
        Column("notice_on", fields.DateField(), "The date of notice.", ("date_of_notice", "notice_date")),
        Column(
            "cause",
            WordField(CAUSES, expected=f"an insured cause: {', '.join(Cause)}; or write {UNINSURED}"),
            f"One of {', '.join(CAUSES)}. Hurricane and tornado are wind. Name an uninsured one in event.",
            ("cause_of_damage", "cause_of_loss"),
        ),
        Column(
            "cause_percent",
            fields.PercentField(places=2, min_value="0.01", required=False),
            "Only where a loss has several causes.",
        ),
        Column("event", text(40), "Such as the storm’s name.", ("storm",)),
        Column("claim_number", columns.identifier(24), "Blank gives the next number.", ("claim", "claim_no")),
        Column("adjuster", text(254), "User name, email, code number or full name. Blank is unassigned."),
        Column("late_notice_reason", text(2000), "Why notice took more than 72 hours."),
    )
)


def check(rows: list[Row]) -> Iterator[Problem]:
    yield from disagreements(grouped(rows, *NOTICE), [*DETAILS, "claim_number", "adjuster"], "notice")
    yield from repeats(grouped(rows, *NOTICE, "cause"), "cause", "unit, date and cause")


def load(run: Run, rows: list[Row]) -> None:
    staff = list(User.objects.filter(is_active=True).exclude(role=Role.ADMINISTRATOR))
    for group in grouped(rows, *NOTICE):
        with run.at(group[0], SERVICE_FIELDS):
            _load_notice(run, group, staff)


def _load_notice(run: Run, rows: list[Row], staff: list[User]) -> None:
    first, named = rows[0], given(rows, "claim_number", "adjuster")
    unit, number = _unit(first), named.get("claim_number", "").upper()
    lock_policy(unit.policy_id)
    # A withdrawn claim counts too, or importing the storm's list again would reopen it.
    same_day = unit.claims.filter(damaged_on=first["damaged_on"]).order_by("-pk")
    stored = unit.claims.filter(number=number).first() or same_day.first()
    adjuster = _adjuster(named["adjuster"], staff) if "adjuster" in named and not stored else None
    subject = f"Claim on policy {unit.policy.number}, unit {unit.number}, {unit.policy.insured}"
    causes = " and ".join(row["cause"] for row in rows)
    summary = f"{causes} on {day(first['damaged_on'])}, {f'for {adjuster}' if adjuster else 'unassigned'}"
    with run.change(first, subject, summary, new=not stored):
        if not stored:
            services.file_notice(
                actor=run.actor,
                unit=unit,
                causes=[_cause(row) for row in rows],
                number=number,
                adjuster=adjuster,
                **given(rows, "damaged_on", *DETAILS),
            )
        elif _differs(stored, rows):
            run.note(f"Row {first.number} differs from claim {stored.number}, which stays as it is.")


def _unit(row: Row) -> Unit:
    crop_year = crop_year_of(row["damaged_on"])
    if not (policy := find_policy(row["policy_number"], crop_year)):
        year = f"crop year {crop_year}, in which {day(row['damaged_on'])} falls"
        raise Refused({"policy_number": f"There is no policy {row['policy_number']} for {year}."})
    if not (unit := find_unit(policy, row["unit_number"])):
        numbers = ", ".join(unit.number for unit in policy.units.all()) or "none"
        raise Refused({"unit_number": f"The policy has no unit {row['unit_number']}. It has {numbers}."})
    return unit


def _adjuster(name: str, staff: list[User]) -> User:
    found = [user for user in staff if user.username == name] or [
        user
        for user in staff
        if name.casefold() in map(str.casefold, (user.username, user.email, user.code, user.get_full_name()))
    ]
    if len(found) != 1:
        who = "Several adjusters are" if found else "No active adjuster is"
        raise Refused({"adjuster": f"{who} known as {quote(name)}. Give the user name."})
    return found[0]


def _cause(row: Row) -> services.CauseEntry:
    percent = row["cause_percent"] and int(row["cause_percent"].scaleb(2))
    return services.CauseEntry(row["cause"], percent, row["event"] or "")


def _differs(claim: Claim, rows: list[Row]) -> bool:
    values = given(rows, "damaged_on", *DETAILS, number="claim_number")
    causes = {each.cause for each in claim.causes.all()}
    return causes != {row["cause"] for row in rows} or any(
        str(getattr(claim, name)).upper() != str(value).upper() for name, value in values.items()
    )


NOTICES = Kind(
    key="notices",
    title="Notices of loss",
    about="A storm’s notices at once. Each opens a claim, assigned if you name the adjuster.",
    rule=(
        "One row for each unit and date of damage, repeated for a second cause. A unit that already has a "
        "claim for that date is left as it is."
    ),
    layout=LAYOUT,
    check=check,
    load=load,
)
