import re

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from appraisals import urls
from appraisals.models import Claim, Plot, PlotSheet, Stand
from policies.models import Price
from tests import cast
from tests.appraisals import builders
from tests.certifications.steps import certify
from tests.helpers import guards, submit

FOR_SUPERVISORS = {"extension", "short_sample"}


@pytest.fixture
def pages(adjuster):
    """The address of each of a claim's pages, by route."""
    claim = builders.native_claim(adjuster)
    stand = builders.stand(claim, "001-III", undamaged=5)
    plot = builders.plot(builders.sheet(claim), "30")
    records = {"stands": stand, "plot-sheets": plot.sheet, "plots": plot}
    found = {}
    for route in urls.notice + urls.appraisal:
        folder, has_id, _ = str(route.pattern).partition("/<int:pk>")
        found[route.name] = reverse(
            f"appraisals:{route.name}", args=[claim.number, *([records[folder].pk] if has_id else [])]
        )
    del found["blank_plot_sheet"]
    return found


def statuses(send, pages):
    return {name: send(url).status_code for name, url in pages.items()}


def test_every_page_opens_for_its_adjuster_but_the_supervisors(client, pages, adjuster):
    client.force_login(adjuster)
    assert statuses(client.get, pages) == {name: 403 if name in FOR_SUPERVISORS else 200 for name in pages}


def test_another_adjuster_finds_none_of_them(client, pages, other_adjuster):
    client.force_login(other_adjuster)
    assert statuses(client.post, pages) == {name: 403 if name in FOR_SUPERVISORS else 404 for name in pages}


def test_an_administrator_can_save_nothing(client, pages, administrator):
    client.force_login(administrator)
    reading = {name for name, status in statuses(client.post, pages).items() if status != 403}
    assert reading == {"worksheet", "tally", "plot_sheet", "plot_tally"}


def test_a_frozen_claims_pages_say_why_they_cannot_be_saved(client, pages, supervisor):
    builders.finalized(Claim.objects.get())
    client.force_login(supervisor)
    silent = {name for name, url in pages.items() if "finalized and frozen" not in client.get(url).text}
    assert silent == {"reopen", "extension", "stand_trees", "plot_trees"}


def test_a_stand_is_reached_only_through_its_own_claim(client, appraised):
    other = cast.claim(appraised.unit, appraised.adjuster, "OTHER")
    client.force_login(appraised.adjuster)
    assert (
        client.get(reverse("appraisals:tally", args=[other.number, appraised.stands.first().pk])).status_code
        == 404
    )


def test_the_tally_warns_once_a_certification_is_out(client, appraised, quick_pdfs):
    client.force_login(appraised.adjuster)
    url = appraised.stands.first().get_absolute_url()
    assert "would supersede it" not in client.get(url).text
    certify(appraised, appraised.adjuster)
    assert "would supersede it" in client.get(url).text


def test_part_iis_figures_open_their_working_before_the_claim_can_be_settled(client, claim):
    Price.objects.all().delete()
    builders.stand(claim, "1A", DDM=1, PDP=1)
    builders.stand(claim, "2A")
    client.force_login(claim.adjuster)
    page = client.get(reverse("appraisals:worksheet", args=[claim.number])).text
    links = re.findall(r'class="why" href="([^"]+)"', page)
    assert len(links) == 12
    assert [link for link in links if client.get(link).status_code != 200] == []


def test_removal_pages_remove(client, pages, adjuster):
    client.force_login(adjuster)
    for name in ("remove_stand", "remove_plot", "remove_plot_sheet"):
        assert submit(client, pages[name]).status_code == 302
    assert [model.objects.count() for model in (Stand, Plot, PlotSheet)] == [0, 0, 0]


def test_a_stale_edit_is_refused_with_the_other_change_and_the_input(client, claim):
    client.force_login(claim.adjuster)
    url, typed = (
        reverse("appraisals:inspection", args=[claim.number]),
        {"inspected_on": "9/22/25", "early_work": "none"},
    )
    opened = guards(client.get(url))
    submit(client, url, **typed, remarks="From the other tab")
    page = client.post(url, opened | typed | {"remarks": "Mine"}).text
    assert "From the other tab" in page and "Mine</textarea>" in page


def test_on_a_large_unit_a_tally_returns_to_its_own_stage_block(client, appraised):
    client.force_login(appraised.adjuster)
    stand, worksheet = appraised.stands.last(), reverse("appraisals:worksheet", args=[appraised.number])
    place = f"block-{stand.stage_block_id}"
    assert place not in client.get(stand.get_absolute_url()).text
    builders.many_stage_blocks(appraised, 3)
    assert f"{worksheet}#{place}" in client.get(stand.get_absolute_url()).text
    assert f'id="{place}"' in client.get(worksheet).text


def test_the_worksheet_of_a_withdrawn_claim_offers_to_reopen_it(client, claim):
    client.force_login(claim.adjuster)
    builders.change(claim, status="withdrawn")
    page = client.get(reverse("appraisals:worksheet", args=[claim.number])).text
    assert reverse("appraisals:reopen", args=[claim.number]) in page


def test_the_worksheet_takes_as_many_queries_for_many_stage_blocks_as_for_two(client, appraised):
    def queries():
        with CaptureQueriesContext(connection) as made:
            client.get(reverse("appraisals:worksheet", args=[appraised.number]))
        return len(made)

    client.force_login(appraised.adjuster)
    queries()
    for_two = queries()
    builders.many_stage_blocks(appraised, 8)
    assert queries() == for_two
