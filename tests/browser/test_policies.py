import pytest
from playwright.sync_api import expect

from policies.links import link
from policies.models import PAIR_QUESTIONS, Unit
from tests.browser.helpers import check_page, log_in, press
from tests.browser.policy_steps import enter_block, enter_policy, fill, open_table
from tests.policies.build import lines
from tests.policies.test_terms import ctv_unit

pytestmark = [
    pytest.mark.slow,
    pytest.mark.django_db(transaction=True),
    pytest.mark.usefixtures("quick_pdfs"),
]


def test_an_administrator_fills_in_the_tables(page, administrator):
    log_in(page, administrator)
    page.goto(link("prices_table"))
    check_page(page, "choose-table")
    open_table(page, "prices", 2027)
    fill(page, tree_price_II="$253", tree_price_III="29O", premium_rate_II="0.6%", made_up=True)
    press(page, "Save")
    expect(page.get_by_label("Tree reference price, stage III")).to_have_attribute("aria-invalid", "true")
    check_page(page, "prices-table")
    fill(page, tree_price_III="290")
    press(page, "Save")
    expect(page.get_by_role("row", name="$253.00")).to_contain_text("Made up")
    check_page(page, "prices")
    open_table(page, "factors", 2027)
    page.get_by_role("button", name="Add a row").click()
    fill(page, dehorn_factor_II=".101", up_to_0="40%", prune_II_0=".045", up_to_3="90", prune_II_3=".2")
    check_page(page, "factors-table")
    press(page, "Save")
    expect(page.get_by_role("row", name=".101")).to_contain_text(".200 up to .900")
    check_page(page, "factors")
    open_table(page, "Special Provisions", 2027)
    fill(page, olo_trigger="10")
    check_page(page, "provisions-table")
    press(page, "Save")
    check_page(page, "provisions")


def test_an_adjuster_enters_a_policy_and_revises_its_paw(page, adjuster):
    log_in(page, adjuster)
    page.goto(link("new"))
    check_page(page, "new-policy")
    enter_policy(page, 2026)
    enter_block(page, "1A", 1000, 12, "Save and add another block", acres=40, row_spacing=40, tree_spacing=40)
    page.get_by_role("button", name="Add a row").click()
    fill(page, trees_1=400, diameter_1=18, dehorned_year_1=2023)
    fill(page, trees_3=50, diameter_stage_3="II", exclusion_3="thinning")
    check_page(page, "block")
    enter_block(page, "2A", 600, 18, set_out_year=2001)
    check_page(page, "paw")
    press(page, "No, revise it")
    fill(page, reason="Block 1A has 100 more trees.")
    press(page, "Start the revision")
    press(page, "Edit 1A")
    fill(page, trees_0="1,100")
    press(page, "Save")
    press(page, "Edit answers")
    fill(page, damage_occurred="yes", practices_changed="no")
    check_page(page, "answers")
    press(page, "Save")
    press(page, "Edit thinning")
    fill(page, description="Odd rows", starts_on="1/5/26", ends_on="2/5/26", kept="yes")
    check_page(page, "thinning")
    press(page, "Save")
    check_page(page, "paw-revised")
    press(page, "Unit")
    check_page(page, "unit")
    assert lines(Unit.objects.get()) == [
        ("1A", "II", 1000, 1100),
        ("2A-II", "II", 400, 400),
        ("2A-III", "III", 600, 600),
    ]


def test_a_supervisor_records_an_inspection_and_reads_the_policy(page, supervisor):
    unit = ctv_unit("II", "III", "V")
    log_in(page, supervisor)
    page.goto(link("pair", unit.pk))
    press(page, "Record an inspection")
    answers = dict.fromkeys(PAIR_QUESTIONS, "yes")
    fill(page, inspected_on="6/1/17", other_reason="Spot check", decision="accept", **answers)
    check_page(page, "pair-form")
    press(page, "Save")
    expect(page.get_by_role("heading", name="Inspected 06/01/2017")).to_be_visible()
    check_page(page, "pair")
    for route in ("detail", "coverage", "summary", "ctv_prices", "sales", "new_unit"):
        page.goto(link(route, unit.policy_id))
        check_page(page, f"policy-{route}")
    page.goto(link("list"))
    check_page(page, "policies")


def test_an_adjuster_verifies_the_paw_from_a_claim_and_finds_the_way_back(page, claim):
    log_in(page, claim.adjuster)
    page.goto(claim.get_absolute_url())
    page.get_by_role("link", name="Check the insured’s report of trees (PAW)").first.click()
    press(page, "Edit answers")
    press(page, "Save")
    expect(page.get_by_role("navigation", name="Claim", exact=True)).to_be_visible()
    press(page, "Yes, verify by signing")
    check_page(page, "paw-signing")
    press(page, "Sign as adjuster")
    assert page.url.endswith(claim.get_absolute_url())
    expect(page.locator("main")).not_to_contain_text("Check the insured’s report of trees (PAW)")
