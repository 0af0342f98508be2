from decimal import Decimal

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from policies import urls
from policies.forms.paw import GROUP_COLUMNS
from policies.links import link, where_to_enter
from policies.models import PAIR_QUESTIONS, Factors, Price, SpecialProvisions
from policies.selectors import current_paw, unit_terms
from tests import cast
from tests.helpers import guards, submit
from tests.policies import build
from tests.policies.build import CODES, PLACE
from tests.workflow.steps import finalize

PRICES = link("prices_table", **PLACE, **CODES)
FACTORS = link("factors_table", **PLACE, **CODES)
BLOCK = {"number": "9", "share": "100%", **CODES}
pytestmark = pytest.mark.usefixtures("quick_pdfs")


@pytest.fixture
def client(client, supervisor):
    client.force_login(supervisor)
    return client


def record_pages(unit):
    paw = current_paw(unit)
    ids = {"policies": unit.policy_id, "units": unit.pk, "paws": paw.pk, "blocks": paw.blocks.first().pk}
    for route in urls.urlpatterns:
        if count := len(route.pattern.converters):
            yield link(route.name, *[ids[str(route.pattern).split("/")[0]], 0][:count])


def queries(client, url):
    with CaptureQueriesContext(connection) as captured:
        assert client.get(url).status_code == 200
    return len(captured)


@pytest.mark.slow
def test_an_adjuster_reaches_only_the_policies_of_their_claims(client, claim, other_adjuster):
    for user, status in ((claim.adjuster, 200), (other_adjuster, 404)):
        client.force_login(user)
        assert {client.get(url).status_code for url in record_pages(claim.unit)} == {status}
        assert ("I. M. Insured" in client.get(link("list")).text) is (status == 200)


@pytest.mark.slow
def test_an_empty_form_is_never_a_server_error(client, claim):
    pages = [*record_pages(claim.unit), link("new"), PRICES, FACTORS, link("provisions_table", **PLACE)]
    assert {submit(client, url).status_code for url in pages} == {200, 302}


def test_the_list_finds_a_policy_by_any_of_its_words(client, unit):
    build.unit(build.policy("Other Farm"), "00770000BU")
    assert [p.number for p in client.get(link("list", q="farm 0077")).context["page"].rows] == ["2002"]
    assert client.get(link("list", crop_year="soon", page="x")).context["form"].errors


@pytest.mark.slow
def test_pages_take_no_more_queries_with_more_records(client, unit):
    pages = [link(route) for route in ("list", "prices", "factors")]
    pages += [link("detail", unit.policy_id), link("summary", unit.policy_id)]
    pages += [link("paw", unit.pk), link("unit", unit.pk)]
    before = [queries(client, url) for url in pages]
    for n in range(3):
        cast.unit(f"9{n}", type_code="792")
        build.block(build.unit(unit.policy, f"{n}"), build.trees(5, "II"))
        build.block(unit, build.trees(5, "II"), number=f"{n}")
    assert [queries(client, url) for url in pages] == before


def test_a_missing_price_links_to_its_table_and_back_to_the_claim(client, claim):
    Price.objects.all().delete()
    url = where_to_enter(claim.unit.stage_blocks.first(), "price", back="/claims/2026-00001/")
    assert submit(client, url, tree_price_II="$1,253.50").url == "/claims/2026-00001/"
    assert [block.price for block in unit_terms(claim.unit).blocks] == [Decimal("1253.50"), None]
    assert Price.objects.count() == 1


@pytest.mark.parametrize("elsewhere", ["https://example.com/", "//example.com", "/\\example.com", "/a\nb"])
def test_only_a_page_of_this_site_is_returned_to(client, unit, elsewhere):
    response = submit(client, link("edit_unit", unit.pk, back=elsewhere), number=unit.number)
    assert response.url == unit.get_absolute_url()


def test_an_adjuster_reads_prices_but_cannot_save_them(client, unit, adjuster):
    client.force_login(adjuster)
    assert "253.00" in client.get(PRICES).text
    assert submit(client, PRICES, tree_price_II="1").status_code == 403


def test_a_stale_price_table_is_refused_with_the_other_change_shown(client, unit):
    first_tab = guards(client.get(PRICES))
    submit(client, PRICES, tree_price_II="260")
    response = client.post(PRICES, first_tab | {"tree_price_II": "270"})
    assert all(words in response.text for words in ("Nothing was saved", "260.00", 'value="270"'))
    client.post(PRICES, guards(response) | {"tree_price_II": "270"})
    assert Price.objects.get(stage="II").tree_price == 270


def test_a_stale_change_of_tree_counts_or_coverage_is_refused(client, unit):
    block = link("block", current_paw(unit).blocks.first().pk)
    row = BLOCK | {"number": "1A", "acres": "40", "set_out_year": "2005", "diameter_stage_0": "II"}
    for url, values, name in (
        (block, row, "trees_0"),
        (link("coverage", unit.policy_id), {}, "coverage_791"),
    ):
        first_tab = guards(client.get(url))
        assert submit(client, url, **values, **{name: "60"}).status_code == 302
        assert "Nothing was saved" in client.post(url, first_tab | values | {name: "70"}).text


def test_an_error_in_a_price_stands_in_its_cell(client):
    response = submit(client, PRICES, ctv_min_III="300", ctv_max_III="200", tree_price_I="5")
    assert list(response.context["form"].errors) == ["ctv_min_III"]
    assert not Price.objects.exists()


def test_prune_bands_may_differ_by_stage_and_be_cleared(client):
    bands = {"up_to_0": "40", "prune_I_0": ".02", "prune_II_0": "0", "up_to_7": ".9", "prune_II_7": ".045"}
    submit(client, FACTORS, **bands)
    assert [row.prune_bands.count() for row in Factors.objects.order_by("stage")] == [1, 2]
    submit(client, FACTORS)
    assert not client.get(link("factors")).context["lines"]


def test_special_provisions_keep_no_apart_from_not_known(client):
    url = link("provisions_table", **PLACE)
    submit(client, url, limb_adjustment="15%", drought_insured="no")
    row = SpecialProvisions.objects.get()
    assert (row.limb_adjustment, row.olo_trigger, row.drought_insured) == (Decimal(".15"), None, False)
    assert '<option value="no" selected>' in client.get(url).text


def test_a_bad_row_of_trees_is_marked_and_added_rows_are_kept(client, unit):
    rows = {"trees_0": "many", "trees_6": "40", "diameter_6": "12", "pruned_year_6": "2030"}
    response = submit(client, link("new_block", unit.pk, 0), **BLOCK, **rows)
    assert list(response.context["form"].errors) == ["trees_0", "pruned_year_6"]
    assert 'name="trees_6" value="40"' in response.text


def test_the_paw_page_leads_back_to_the_claim_it_was_opened_from(client, claim):
    page = client.get(
        link("paw", claim.unit_id), headers={"Referer": f"http://testserver/claims/{claim.number}/"}
    )
    assert f"Back to claim {claim.number}" in page.text


def test_counts_below_the_special_provisions_are_pointed_out(client, unit):
    SpecialProvisions.objects.create(**PLACE, minimum_acres=100, minimum_trees_per_acre=26)
    assert len(client.get(link("paw", unit.pk)).context["cautions"]) == 3


def test_each_cell_of_a_table_is_drawn_once(client):
    assert client.get(PRICES).text.count('name="tree_price_II"') == 1


@pytest.mark.slow
def test_a_finalized_claim_stays_frozen_when_its_paw_changes(client, appraised, supervisor):
    claim, url = finalize(appraised, supervisor), link("paw", appraised.unit_id)
    case = client.get(f"/claims/{appraised.number}/case.json").content
    build.revise(claim.unit)
    build.block(claim.unit, build.trees(900, "I"))
    assert "a finalized claim, which is frozen" in client.get(url).text
    assert client.get(f"/claims/{claim.number}/case.json").content == case
    assert b'"1A"' in case


def test_a_slip_in_the_coverage_level_is_refused_as_in_a_file(client, unit):
    page = submit(client, link("coverage", unit.policy_id), coverage_791="7")
    assert page.context["form"].errors["coverage_791"] == ["Enter 50% or more."]


@pytest.mark.slow
def test_a_grid_of_more_than_a_thousand_fields_is_saved_whole(client, unit):
    cells = dict.fromkeys(GROUP_COLUMNS, "") | {"trees": "2", "diameter_stage": "III"}
    rows = {f"{column}_{row}": value for row in range(150) for column, value in cells.items()}
    assert len(rows) > 1000
    submit(client, link("new_block", unit.pk, 0), **BLOCK, **rows)
    assert unit.stage_blocks.get(block_number="9").reported == 300


def test_a_recorded_inspection_is_no_longer_asked_for_and_leads_to_its_signature(client):
    unit = build.unit(build.policy(first_crop_year=PLACE["crop_year"]))
    assert "An inspection is required by" in client.get(link("pair", unit.pk)).text
    answers = dict.fromkeys(PAIR_QUESTIONS, "yes")
    submit(client, link("edit_pair", unit.pk), inspected_on="6/1/25", decision="accept", **answers)
    page = client.get(link("pair", unit.pk)).text
    assert ("is required by" in page, "Read and sign" in page) == (False, True)
