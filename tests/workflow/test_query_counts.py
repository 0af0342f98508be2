"""The busiest pages ask no more of the database as claims and trees pile up, and little when asked again."""

import json
import uuid
from functools import partial

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from appraisals.services import add_trees
from pecanclaims.queues.standings import catch_up
from pecanclaims.queues.storms.services import save_storm
from policies.models import Insured
from tests import cast
from tests.appraisals.orchard.device import Device, entry
from tests.workflow.steps import make_ready, submit

pytestmark = pytest.mark.usefixtures("quick_pdfs")


def queries(request):
    with CaptureQueriesContext(connection) as captured:
        assert request().status_code == 200
    return len(captured)


@pytest.fixture
def stand(appraised):
    return appraised.stands.latest("trees")


@pytest.fixture
def device(adjuster, appraised):
    device = Device(adjuster, appraised)
    device.send()
    return device


@pytest.fixture
def pile_up(adjuster, stand):
    def add():
        for n in range(5):
            unit = cast.unit(f"more-{n}")
            Insured.objects.filter(policies=unit.policy).update(name=f"Grower {n}")
            cast.appraise(cast.claim(unit, adjuster, f"MORE-{n}"))
        add_trees(actor=adjuster, stand=stand, trees=[("DO", None)] * 200)

    return add


def test_the_claim_page_takes_as_many_queries_with_more_stored(device, appraised, pile_up):
    def view():
        return device.client.get(appraised.get_absolute_url())

    before = queries(view)
    pile_up()
    assert queries(view) == before


def test_saving_a_tree_on_the_tally_page_takes_as_many_queries_with_more_stored(device, stand, pile_up):
    def save():
        tree = {"action": "add", "key": str(uuid.uuid4()), "uid": str(uuid.uuid4()), "condition": "DO"}
        url = reverse("appraisals:stand_trees", args=[stand.claim.number, stand.pk])
        return device.client.post(url, json.dumps([tree]), content_type="application/json")

    before = queries(save)
    pile_up()
    assert queries(save) == before
    assert stand.sample.filter(condition="DO").count() == 202


def test_syncing_a_tree_takes_as_many_queries_with_more_stored(device, stand, pile_up):
    def save():
        return device.post(entry("tree", stand=stand.pk, condition="DO"))

    before = queries(save)
    pile_up()
    device.send()
    assert queries(save) == before
    assert stand.sample.filter(condition="DO").count() == 202


def test_the_busiest_pages_keep_to_their_budgets(client, appraised, supervisor, pile_up):
    dates = {"began_on": cast.DAMAGED_ON, "ended_on": cast.DAMAGED_ON}
    storm = save_storm(
        actor=supervisor, values={"name": "Eva", "cause": "wind", "counties": "GA-095"} | dates
    )
    pile_up()
    claim = submit(appraised).get_absolute_url()
    catch_up()
    client.force_login(supervisor)
    budgets = {"/": 10, "/claims/": 8, "/review/": 8, "/payments/": 14, storm.get_absolute_url(): 10}
    budgets |= {claim: 58, f"{claim}appraisal/": 36, f"{claim}production/": 36, f"{claim}review/": 66}
    asked = {url: queries(partial(client.get, url)) for url in budgets}
    assert {url: count for url, count in asked.items() if count > budgets[url]} == {}


def test_a_tree_and_its_list_row_keep_to_their_budget(device, stand, django_capture_on_commit_callbacks):
    def save():
        with django_capture_on_commit_callbacks(execute=True):
            return device.post(entry("tree", stand=stand.pk, condition="DO"))

    assert queries(save) <= 60


@pytest.mark.django_db(transaction=True)
def test_a_page_or_pdf_opened_again_is_private_and_never_stale(
    client, appraised, stand, adjuster, other_adjuster
):
    make_ready(appraised)
    urls = [appraised.get_absolute_url(), reverse("signing:pdf", args=["appraisal", appraised.pk])]
    client.force_login(adjuster)
    page, pdf = (client.get(url) for url in urls)
    assert "Nothing blocks this claim" in page.text
    client.force_login(other_adjuster)
    assert [client.get(url).status_code for url in urls] == [404, 404]
    client.force_login(adjuster)
    add_trees(actor=adjuster, stand=stand, trees=[("DO", None)])
    assert "Nothing blocks this claim" not in client.get(urls[0]).text
    assert client.get(urls[1]).content != pdf.content
