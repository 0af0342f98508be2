"""A claim is settled on the policy as it stood on the day of its loss."""

import datetime
import importlib
from decimal import Decimal

import pytest
from django.apps import apps
from django.core.exceptions import PermissionDenied, ValidationError

from pecanclaims.workflow.blockers import blockers
from pecanclaims.workflow.selectors.settling import settle_claim
from policies import services
from policies.models import Policy, Price
from policies.selectors import current_paw, original_paw
from tests.helpers import fresh, guards, submit
from tests.imports import files
from tests.policies import build
from tests.policies.build import trees
from tests.workflow import season, steps
from tests.workflow.season import flagged, indemnity, loss

pytestmark = pytest.mark.usefixtures("quick_pdfs", "prices")
# $90,000 of damage, under the deductible of $100,000.
SMALL = {"7": (300, {"DO": 20})}
STORM = {"7": (600, {"DO": 30})}
CHANGED = "Policy changed"


@pytest.fixture
def prices(company):
    season.prices()


def cover(unit, actor, reason="", coverage=".75", price_percent="1", **options):
    policy = fresh(unit.policy)
    elections = {"791": {"coverage": Decimal(coverage), "price_percent": Decimal(price_percent)}}
    services.save_coverage(
        actor=actor,
        policy=policy,
        options=options,
        elections=elections,
        version=policy.version,
        reason=reason,
    )


def report(unit, actor, reason="", number="8", count=500, stage="II", **values):
    paw = original_paw(unit)
    block = paw.blocks.filter(number=number).first()
    services.save_block(
        actor=actor,
        paw=paw,
        block=block,
        version=block and block.version,
        values={"number": number, **build.CODES, **values},
        groups=[trees(count, stage)],
        reason=reason,
    )


def edit_policy(unit, actor, reason="", **values):
    policy = fresh(unit.policy)
    services.save_policy(actor=actor, policy=policy, values=values, version=policy.version, reason=reason)


def edit_unit(unit, actor, reason="", **values):
    unit = fresh(unit)
    services.save_unit(
        actor=actor, policy=unit.policy, unit=unit, values=values, version=unit.version, reason=reason
    )


def sell(unit, actor, reason=""):
    years = [{"crop_year": 2025 - n, "gross_sales": Decimal(90000), "trees": 1500} for n in range(4)]
    policy = fresh(unit.policy)
    services.save_sales(actor=actor, policy=policy, years=years, version=policy.version, reason=reason)


def remove(unit, actor, reason=""):
    block = original_paw(unit).blocks.get(number="8")
    services.remove_block(actor=actor, block=block, version=block.version, reason=reason)


def restate(unit, actor, reason=""):
    rows = [services.Reported("8", "III", 500, "791", "002")]
    services.report_stage_blocks(actor=actor, unit=unit, rows=rows, reason=reason)


def raises(claim):
    return [blocker.reason for blocker in blockers(fresh(claim)) if blocker.code == "policy_raised"]


CHANGES = [
    (cover, {"coverage": ".85"}, "Coverage level of type 791: 75% → 85%"),
    (cover, {"olo": True}, "Occurrence Loss Option: No → Yes"),
    (edit_policy, {"county_code": "205"}, "2026, GA 095 → 2026, GA 205"),
    (edit_policy, {"first_crop_year": 2020}, "First crop year of coverage: 2025 → 2020"),
    (sell, {}, "Sales behind the CTV prices: not entered → 2025: $90,000.00 from 1,500 trees"),
    (edit_unit, {"number": "00010001OU"}, "Unit structure: Basic unit → Optional unit"),
    (report, {"stage": "I"}, "500 stage II trees, type 791, practice 002 → 500 stage I trees"),
    (report, {"count": 900}, "→ 900 stage II trees"),
    (report, {"type_code": "792"}, "→ 500 stage II trees, type 792"),
    (report, {"practice_code": "003"}, "type 791, practice 003"),
    (report, {"number": "9"}, "Block 9 as reported: not entered → 500 stage II"),
    (remove, {}, "practice 002 → removed"),
    (restate, {}, "→ 500 stage III trees"),
]


@pytest.mark.parametrize(("change", "values", "shown"), CHANGES)
def test_after_a_notice_a_change_is_a_supervisor_s_correction(
    adjuster, supervisor, administrator, change, values, shown
):
    unit = season.enter(adjuster, ctv=True, first_crop_year=2025)
    claim = loss(unit, adjuster, SMALL)
    for actor in (adjuster, administrator):
        with pytest.raises(ValidationError, match="only a supervisor"):
            change(unit, actor, "Asked for", **values)
    with pytest.raises(ValidationError, match="say why"):
        change(unit, supervisor, **values)
    assert (indemnity(claim), flagged(claim, CHANGED)) == (0, [])
    change(unit, supervisor, "As on the application", **values)
    assert any(shown in flag and "As on the application" in flag for flag in flagged(claim, CHANGED))
    assert not raises(claim)


@pytest.mark.parametrize(("change", "values", "shown"), CHANGES)
def test_a_raise_between_the_damage_and_its_notice_blocks(adjuster, change, values, shown):
    unit = season.enter(adjuster, ctv=True, first_crop_year=2025)
    change(unit, adjuster, **values)
    assert any(shown in reason for reason in raises(loss(unit, adjuster, SMALL)))


@pytest.mark.parametrize(
    ("before", "values"),
    [({"price_percent": ".6"}, {}), ({"cat": True}, {"cat": False}), ({}, {"ctv": True})],
)
def test_a_higher_price_leaving_cat_and_adding_ctv_are_raises(adjuster, supervisor, before, values):
    unit = season.enter(adjuster)
    with season.in_the_spring():
        cover(unit, adjuster, **before)
    cover(unit, supervisor, **values)
    assert len(raises(loss(unit, adjuster, SMALL))) == 1


def test_a_higher_share_and_the_other_restoration_method_are_raises(adjuster):
    unit = season.enter(adjuster, crop_year=2022)
    with season.in_the_spring(2021):
        report(unit, adjuster, share=Decimal(".5"))
    report(unit, adjuster, share=Decimal(1))
    cover(unit, adjuster, price_basis="RM2")
    found = " ".join(raises(loss(unit, adjuster, SMALL, datetime.date(2021, 10, 6))))
    assert ".500 → 1.000" in found
    assert "RM1 → RM2" in found


@pytest.mark.slow
@pytest.mark.parametrize(("values", "pays"), [({"coverage": ".85"}, 30_000), ({"olo": True}, 67_500)])
def test_a_supervisor_confirms_a_raise_and_the_reviewer_sees_it(client, adjuster, supervisor, values, pays):
    unit = season.enter(adjuster)
    cover(unit, adjuster, **values)
    claim = loss(unit, adjuster, SMALL)
    url = f"/claims/{claim.number}/policy-changes/"
    client.force_login(adjuster)
    assert "Not confirmed" in client.get(url).text
    with pytest.raises(PermissionDenied):
        services.confirm_changes(
            actor=adjuster, unit=unit, damaged_on=season.STORM, through=99, reason="Mine"
        )
    client.force_login(supervisor)
    assert submit(client, url, reason="The application shows it").status_code == 302
    claim = steps.finalize(claim, supervisor)
    assert claim.finalization.indemnity == pays
    cover(unit, supervisor, "Later", coverage=".6")
    page = client.get(f"/claims/{claim.number}/review/").text
    assert "The application shows it" in page
    assert "60%" not in page


def test_a_raise_made_after_the_page_was_opened_is_not_confirmed(client, adjuster, supervisor):
    unit = season.enter(adjuster)
    cover(unit, adjuster, coverage=".8")
    claim = loss(unit, adjuster, SMALL)
    url = f"/claims/{claim.number}/policy-changes/"
    client.force_login(supervisor)
    opened = guards(client.get(url))
    cover(unit, "a command", coverage=".85")
    assert "changed again" in client.post(url, opened | {"reason": "Seen"}).text
    assert raises(claim)


def test_a_raise_that_is_put_back_or_came_before_the_damage_is_no_change(adjuster, supervisor):
    unit = season.enter(adjuster)
    with season.in_the_spring():
        cover(unit, adjuster, coverage=".76")
    cover(unit, adjuster, coverage=".85")
    claim = loss(unit, adjuster, SMALL)
    cover(unit, supervisor, "Asked for after the storm", coverage=".76")
    assert (indemnity(claim), raises(claim), flagged(claim, CHANGED)) == (0, [], [])


@pytest.mark.slow
def test_a_policy_first_entered_after_the_damage_needs_no_supervisor(adjuster, supervisor):
    unit = season.enter(adjuster, in_time=False)
    assert not flagged(loss(season.enter(adjuster, in_time=False, number="1"), adjuster, STORM), CHANGED)
    report(unit, adjuster, count=501)
    claim = steps.finalize(loss(unit, adjuster, STORM), supervisor)
    assert (claim.finalization.indemnity, len(flagged(claim, CHANGED))) == (79_950, 1)


def test_a_raise_on_a_late_entry_blocks_once_its_paw_is_verified(adjuster):
    unit = season.enter(adjuster, in_time=False)
    build.signed(current_paw(unit), adjuster)
    cover(unit, adjuster, coverage=".85")
    assert raises(loss(unit, adjuster, SMALL))


def test_a_paw_can_be_typed_in_after_its_notice_until_it_is_verified(adjuster):
    unit = build.unit()
    claim = loss(unit, adjuster, {})
    report(unit, adjuster)
    report(unit, adjuster, number="7", count=100)
    report(unit, adjuster, number="7", count=1000)
    build.signed(current_paw(unit), adjuster)
    assert (raises(claim), len(flagged(claim, CHANGED))) == ([], 2)
    with pytest.raises(ValidationError, match="only a supervisor"):
        report(unit, adjuster, "A slip", count=600)


def test_what_moves_no_money_stays_the_adjuster_s_to_change(adjuster):
    unit = season.enter(adjuster)
    claim = loss(unit, adjuster, SMALL)
    report(unit, adjuster, acres=Decimal(20), set_out_year=2010)
    edit_policy(unit, adjuster, agency="Another", first_crop_year=2020)
    edit_unit(unit, adjuster, location="FN 9")
    assert not flagged(claim, CHANGED)


def test_the_coverage_page_refuses_an_adjuster_and_asks_a_supervisor_why(client, adjuster, supervisor):
    unit = season.enter(adjuster)
    claim, url = loss(unit, adjuster, SMALL), f"/policies/{unit.policy_id}/coverage/"
    client.force_login(adjuster)
    assert "only a supervisor can correct" in submit(client, url, coverage_791="85").text
    client.force_login(supervisor)
    page = submit(client, url, coverage_791="85").text
    assert ("say why" in page, page.count('name="reason"'), indemnity(claim)) == (True, 1, 0)
    submit(client, url, coverage_791="85", reason="Mistyped")
    assert indemnity(claim) == 30_000


def reported_cheaper(adjuster, codes):
    """Block 7 is reported at $225 a tree and found to be worth $275. Every tree of the unit is lost."""
    unit = season.enter(adjuster, **codes)
    build.price("III", **codes, tree_price=225)
    Price.objects.filter(stage="III", **build.CODES).update(tree_price=275)
    with season.in_the_spring():
        values = {"type_code": "792", "coverage": Decimal(".75")}
        services.save_election(actor="test", policy=unit.policy, values=values)
    claim = loss(unit, adjuster, {"7": (1000, {"DO": 50}), "8": (500, {"DO": 25})})
    build.revise(unit)
    build.block(unit, trees(1000, "III"), number="7")
    return unit, claim


@pytest.mark.slow
@pytest.mark.parametrize("codes", [{"type_code": "792"}, {"practice_code": "003"}])
def test_protection_stays_what_was_reported_when_a_dearer_kind_is_found(adjuster, supervisor, codes):
    unit, claim = reported_cheaper(adjuster, codes)
    assert sorted(build.lines(unit)) == [
        ("7", "III", 0, 1000),
        ("7-R", "III", 1000, 0),
        ("8", "II", 500, 500),
    ]
    assert steps.finalize(claim, supervisor).finalization.indemnity == 243_750


def test_discarding_the_revision_joins_the_lines_again(adjuster):
    unit, claim = reported_cheaper(adjuster, {"type_code": "792"})
    revision = current_paw(unit)
    services.discard_revision(actor=adjuster, paw=revision, version=revision.version)
    assert build.lines(unit) == [("7", "III", 1000, 1000), ("8", "II", 500, 500)]
    assert claim.stands.first().stage_block.type_code == "792"


@pytest.mark.postgres
def test_a_stored_line_that_took_its_reported_trees_along_is_split(adjuster):
    unit, claim = reported_cheaper(adjuster, {"type_code": "792"})
    right = build.lines(unit)
    unit.stage_blocks.filter(field_id="7-R").delete()
    unit.stage_blocks.filter(field_id="7").update(reported=1000)
    assert indemnity(claim) == 281_250
    importlib.import_module("policies.migrations.0004_reported_type_keeps_its_line").split_lines(apps, None)
    assert (build.lines(unit), indemnity(claim)) == (right, 243_750)


def test_a_lease_too_short_for_ctv_costs_only_the_ctv(adjuster, supervisor):
    unit = season.enter(adjuster, ctv=True)
    claim = loss(unit, adjuster, STORM)
    assert settle_claim(fresh(claim)).loss.ctv
    edit_unit(unit, adjuster, tenant=True, lease_ends=datetime.date(2028, 6, 30))
    assert flagged(claim, "No CTV")
    final = steps.finalize(claim, supervisor).finalization
    assert (final.indemnity, final.ctv_indemnity) == (80_000, 0)


def test_a_second_policy_in_a_county_is_questioned_on_entry_and_flagged(client, adjuster, supervisor):
    claim = loss(season.enter(adjuster, name="Lucía O’Neal"), adjuster, STORM)
    typed = {"name": "O'NEAL, Lucia", "number": "77", "county": "Dougherty", **build.PLACE}
    client.force_login(supervisor)
    assert (
        submit(client, "/policies/new/", **typed | {"number": "76", "county_code": "205"}).status_code == 302
    )
    page = submit(client, "/policies/new/", **typed).text
    assert ("also has policy 2002" in page, 'name="no_duplicate"' in page) == (True, True)
    assert (Policy.objects.count(), flagged(claim, "Duplicate policy")) == (2, [])
    submit(client, "/policies/new/", **typed, no_duplicate="on")
    assert "also has policy 77" in flagged(claim, "Duplicate policy")[0]


def policy_file(number, name, coverage=75):
    return (
        "policy_number,crop_year,insured,state,county,county_code,unit_number,block,stage,trees,type,"
        "practice,coverage,share\n"
        f"{number},2026,{name},GA,Dougherty,095,00010000BU,8,II,500,791,002,{coverage},1.000\n"
    )


def test_an_import_cannot_raise_a_policy_unseen(adjuster, supervisor, administrator):
    claim = loss(season.enter(adjuster, name="Pecan Grower"), adjuster, SMALL)
    raised = policy_file("2002", "Pecan Grower", 85)
    assert "only a supervisor" in files.refusal("policies", raised, user=administrator)
    assert indemnity(claim) == 0
    files.load("policies", raised, user=supervisor)
    assert "75% → 85%" in raises(claim)[0]


def test_an_import_questions_a_second_policy_in_a_county(adjuster):
    season.enter(adjuster, name="Pecan Grower")
    assert "also has policy 2002" in files.load("policies", policy_file("2003", "PECAN GROWER")).notes[0]
    assert not files.load("policies", policy_file("2004", "Another Grower")).notes
