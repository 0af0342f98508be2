"""Insureds, policies and what they elect."""

from collections.abc import Callable, Mapping, Sequence

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Q

from pecanclaims.core import records
from pecanclaims.core.errors import Refused
from pecanclaims.core.fonts import why_unprintable
from pecanclaims.core.models import Record, User
from pecanclaims.core.records import Actor
from pecanclaims.rules.ctv_prices import YEARS_OF_SALES
from pecanclaims.rules.editions import FIRST_CROP_YEAR
from pecanclaims.rules.unit_division import why_no_optional_unit

from ..access import insureds_for, lock_for_change, lock_policy, policies_for
from ..models import Election, Insured, PawBlock, Policy, Sales, Unit
from .changes import changing_terms
from .codes import code_faults, place_faults
from .saving import Faults, Values, Writer, fault, refuse
from .stage_blocks import sync_stage_blocks

# The apps above this one add what must follow a change of assignee. Each is given the actor and the policy.
AFTER_ASSIGNING: list[Callable[[Actor, Policy], None]] = []


@transaction.atomic
def save_insured(
    *,
    actor: Actor,
    values: Values,
    insured: Insured | None = None,
    version: int | None = None,
    reason: str = "",
) -> Insured:
    policies = list(insured.policies.order_by("pk")) if insured else []
    for policy in policies:
        lock_policy(policy.pk)
    if insured and policies:
        _require_reach(actor, insured)
        if values.get("name", insured.name) != insured.name:
            _require_reach_of_all(actor, insured)
    before = records.current(insured, version=version) if insured else None
    saved = Writer(actor, reason).save(
        insured or Insured(),
        values,
        version,
        lambda proposed: _unprintable(proposed, before, "name", "address"),
    )
    if before and saved.version != before.version:
        changes = [
            {"field": name, "label": name.capitalize(), "before": old, "after": getattr(saved, name)}
            for name in values
            if (old := getattr(before, name)) != getattr(saved, name)
        ]
        # An insured may hold several policies, and each one's history shows the change.
        for policy in policies:
            records.log(policy, actor=actor, action="Changed insured", changes=changes, reason=reason)
    return saved


@transaction.atomic
def save_policy(
    *,
    actor: Actor,
    values: Values,
    policy: Policy | None = None,
    version: int | None = None,
    reason: str = "",
) -> Policy:
    before = lock_for_change(policy.pk, actor) if policy else None
    if (insured := values.get("insured")) and insured.policies.exists():
        _require_reach(actor, insured)
    writer = Writer(actor, reason)
    blank = Policy(entered_by=actor if isinstance(actor, User) else None)
    with changing_terms(before, actor, reason):
        saved = writer.save(before or blank, values, version, lambda proposed: _faults(proposed, before))
    if before and before.crop_year != saved.crop_year:
        for unit in saved.units.all():
            sync_stage_blocks(writer, unit)
    if before and before.assignee != saved.assignee:
        for follow in AFTER_ASSIGNING:
            follow(actor, saved)
    return saved


@transaction.atomic
def remove_policy(*, actor: Actor, policy: Policy, version: int | None) -> None:
    policy = lock_for_change(policy.pk, actor)
    if policy.units.exists():
        raise Refused("This policy has units. Remove them first.")
    records.delete(policy, actor=actor, version=version)
    if not policy.insured.policies.exists():
        Writer(actor).remove(policy.insured)


@transaction.atomic
def save_election(
    *,
    actor: Actor,
    policy: Policy,
    values: Values,
    election: Election | None = None,
    version: int | None = None,
    reason: str = "",
) -> Election:
    policy = lock_for_change(policy.pk, actor)
    writer = Writer(actor, reason)
    with changing_terms(policy, actor, reason):
        saved = writer.save(
            election or Election(policy=policy),
            values,
            version,
            lambda proposed: code_faults(policy.crop_year, proposed.type_code),
        )
    if election is None or saved.version != version:
        # The coverage page edits all elections under the policy's version.
        writer.touch(
            policy, f"Elected {saved.coverage} at {saved.price_percent} of the price for {saved.type_code}"
        )
    return saved


@transaction.atomic
def save_coverage(
    *,
    actor: Actor,
    policy: Policy,
    options: Values,
    elections: Mapping[str, Values],
    version: int | None,
    reason: str = "",
) -> Policy:
    """The policy's options and all its elections, by type. A type left out loses its election."""
    writer = Writer(actor, reason)
    with changing_terms(lock_for_change(policy.pk, actor), actor, reason):
        policy = save_policy(actor=actor, policy=policy, values=options, version=version, reason=reason)
        rows = {row.type_code: row for row in policy.elections.all()}
        for type_code, values in elections.items():
            row = rows.pop(type_code, None)
            save_election(
                actor=actor,
                policy=policy,
                values={**values, "type_code": type_code},
                election=row,
                version=row.version if row else None,
                reason=reason,
            )
        for row in rows.values():
            writer.remove(row)
    policy.refresh_from_db()
    return writer.touch(policy, f"Removed coverage for {', '.join(rows)}") if rows else policy


@transaction.atomic
def save_sales(
    *, actor: Actor, policy: Policy, years: Sequence[Values], version: int | None, reason: str = ""
) -> None:
    """Four years of `crop_year`, `gross_sales` and `trees`; with none, the published CTV prices apply."""
    policy = records.current(lock_for_change(policy.pk, actor), version=version)
    if years:
        _check_sales(policy, sorted(year["crop_year"] for year in years))
    writer = Writer(actor, reason)
    newest_first = sorted(years, key=lambda year: -year["crop_year"])
    with changing_terms(policy, actor, reason):
        if writer.replace(policy.sales.all(), newest_first, Sales(policy=policy)):
            writer.touch(policy, "Changed the sales behind actual CTV prices")


def _check_sales(policy: Policy, years: list[int]) -> None:
    if not policy.ctv:
        raise Refused("Actual CTV prices need the CTV endorsement.")
    if years != list(range(years[0], years[0] + YEARS_OF_SALES)) or years[-1] >= policy.crop_year:
        raise Refused(f"Give four crop years in a row, all before {policy.crop_year} (CTVE 7(a)(2)).")


def _require_reach(actor: Actor, insured: Insured) -> None:
    if isinstance(actor, User) and not insureds_for(actor).filter(pk=insured.pk).exists():
        raise PermissionDenied("Adjusters work only with the insureds of their own policies.")


def _require_reach_of_all(actor: Actor, insured: Insured) -> None:
    """The name is on every form, so a new one voids signatures on each of the insured's policies."""
    if isinstance(actor, User) and insured.policies.exclude(pk__in=policies_for(actor)).exists():
        raise Refused(
            {"name": "This insured has policies that are not yours. Ask a supervisor to change the name."}
        )


def _unprintable(record: Record, before: Record | None, *names: str) -> Faults:
    """Only what is newly entered, so that a stored name never stops another change."""
    entered = {name: getattr(record, name) for name in names}
    return {
        name: why_unprintable(text) for name, text in entered.items() if text != getattr(before, name, "")
    }


def _faults(policy: Policy, before: Policy | None) -> Faults:
    refuse(place_faults(policy.crop_year, policy.state, policy.county_code))
    twins = Policy.objects.filter(number__iexact=policy.number, crop_year=policy.crop_year)
    optional = before and before.units.filter(structure=Unit.Structure.OPTIONAL).exists()
    first = policy.first_crop_year
    return {
        **_unprintable(policy, before, "county", "agency", "assignee"),
        "number": fault(
            twins.exclude(pk=policy.pk).exists(),
            f"Policy {policy.number} is already entered for crop year {policy.crop_year}.",
        ),
        "crop_year": _why_year_is_fixed(policy, before) if before else "",
        "first_crop_year": fault(
            first and not FIRST_CROP_YEAR <= first <= policy.crop_year,
            f"Enter a crop year from {FIRST_CROP_YEAR} to {policy.crop_year}.",
        ),
        "price_basis": fault(
            policy.price_basis not in (Policy.PriceBasis.RM1, *policy.edition.price_bases),
            f"Crop year {policy.crop_year} has one tree price, and no RM2 election.",
        ),
        "cat": fault(
            policy.cat and (policy.olo or policy.ctv),
            "CAT cannot be combined with OLO or the CTV endorsement.",
        )
        or fault(optional, why_no_optional_unit(cat=policy.cat, non_contiguous=True, separate_orchard=True)),
    }


def _why_year_is_fixed(policy: Policy, before: Policy) -> str:
    if policy.crop_year == before.crop_year:
        return ""
    if before.units.filter(claims__isnull=False).exists():
        return "This policy has claims, so its crop year cannot change."
    year, blocks = policy.crop_year, PawBlock.objects.filter(paw__unit__policy=before)
    later_work = (
        Q(set_out_year__gt=year)
        | Q(groups__set_out_year__gt=year)
        | Q(groups__pruned_year__gte=year)
        | Q(groups__dehorned_year__gte=year)
    )
    if blocks.exists() and policy.edition is not before.edition:
        return f"Crop year {year} has other stages than this policy’s PAWs use. Enter a new policy."
    if blocks.filter(later_work).exists():
        return (
            f"A PAW shows trees set out, pruned or dehorned too late for crop year {year}. Correct it first."
        )
    return fault(
        before.sales.filter(crop_year__gte=year).exists(),
        f"The sales for actual CTV prices must all be before {year}. Change them first.",
    )
