"""The pages lead from each step of a claim to the next."""

import datetime

import pytest
from django.urls import reverse

from appraisals.paper import appraisal_content
from appraisals.selectors import appraised_lines
from appraisals.services import add_trees, close_without_inspection, save_stand
from pecanclaims.core.models import Signature
from pecanclaims.core.signing.documents import current_document
from pecanclaims.workflow.blockers import blockers
from pecanclaims.workflow.models import ProductionWorksheet
from pecanclaims.workflow.paper import APPRAISAL, PRODUCTION
from pecanclaims.workflow.services import withdraw
from tests import cast
from tests.appraisals import builders
from tests.helpers import fresh, submit
from tests.workflow.steps import make_ready

pytestmark = pytest.mark.usefixtures("quick_pdfs")
WORKSHEETS = Signature.objects.filter(form__in=["appraisal", "production"])


@pytest.fixture
def ready(client, appraised, adjuster):
    make_ready(appraised)
    client.force_login(adjuster)
    return appraised


def page(route, claim):
    return reverse(f"workflow:{route}", args=[claim.number])


def test_the_next_step_is_the_first_blocker_then_the_signatures_then_submitting(client, ready):
    assert client.get(page("next_step", ready)).url == page("submit", ready)
    WORKSHEETS.all().delete()
    assert client.get(page("next_step", ready)).url == page("signatures", ready)
    ProductionWorksheet.objects.all().delete()
    assert client.get(page("next_step", ready)).url.startswith(page("production_entries", ready))


@pytest.mark.slow
def test_the_adjuster_signs_every_worksheet_with_one_press(client, ready):
    WORKSHEETS.filter(signer="adjuster").delete()
    url = reverse("signing:adjuster", args=["appraisal", ready.pk])
    submit(client, url, also=client.get(url).context["form"]["also"].value())
    assert not blockers(ready)


@pytest.mark.slow
def test_that_press_also_signs_a_sample_plot_worksheet(client, adjuster):
    claim = cast.claim(cast.unit(type_code="794"), adjuster)
    sheet = builders.sheet(claim, acres="0.4", block_number="2A")
    builders.plot_tree(sheet.plots.first() or builders.plot(sheet), "12.0", "DO")
    make_ready(claim)
    assert Signature.objects.filter(form="plots").exists()
    Signature.objects.filter(signer="adjuster", form__in=["plots", "appraisal", "production"]).delete()
    client.force_login(adjuster)
    url = reverse("signing:adjuster", args=["appraisal", claim.pk])
    submit(client, url, also=client.get(url).context["form"]["also"].value())
    assert not blockers(claim)


def test_a_withdrawn_claim_shows_no_estimate_and_can_be_reopened(client, appraised, adjuster):
    client.force_login(adjuster)
    assert "Estimated indemnity" in client.get(page("claim", appraised)).text
    withdraw(actor=adjuster, claim=appraised, version=fresh(appraised).version, reason="Asked", warned=True)
    shown = client.get(page("claim", appraised)).text
    assert "indemnity" not in shown and reverse("appraisals:reopen", args=[appraised.number]) in shown


def test_no_inspection_is_recorded_on_a_production_worksheet_that_is_not_void(claim, adjuster):
    builders.change(claim, inspected_on=None)
    claim = fresh(claim)
    claim = close_without_inspection(actor=adjuster, claim=claim, version=claim.version, reason="No damage")
    printed = current_document(PRODUCTION, claim).printed
    assert (printed["mark"], current_document(APPRAISAL, claim).printed["mark"]) == ("", "Void")
    expected = f"Unit {claim.unit.number}: No Inspection, {claim.closed_on:%m/%d/%Y}. No damage."
    assert printed["content"]["drafted_narrative"].startswith(expected)


@pytest.mark.slow
def test_the_adjuster_signs_nothing_if_a_further_form_changed_after_it_was_read(client, ready):
    WORKSHEETS.filter(signer="adjuster").delete()
    refused = submit(client, reverse("signing:adjuster", args=["appraisal", ready.pk]), also="production/0")
    assert "A form changed" in refused.text
    assert not WORKSHEETS.filter(signer="adjuster").exists()


@pytest.mark.slow
def test_on_the_adjusters_device_one_signed_form_opens_the_next(client, ready):
    WORKSHEETS.all().delete()
    hand_over = reverse("signing:hand_over", args=["appraisal", ready.pk])
    first = submit(client, hand_over, also=f"production/{ready.pk}").url
    second = client.get(submit(client, first, name="Ida Insured", consent="on").url)
    assert second.context["status"].form.key == "production"
    assert "consent" not in second.context["form"].fields


def test_a_no_in_item_19_asks_for_its_explanation_at_once(client, ready):
    values = {"period_ended_on": "6/30/2030", "similar_damage": "no", "transfer": "no"}
    assert "narrative" in submit(client, page("production_entries", ready), **values).context["form"].errors


@pytest.mark.slow
def test_the_claim_page_offers_blank_forms_that_open(client, ready):
    blanks = client.get(page("claim", ready)).context["overview"].blanks
    assert "PCT Certification Form" in [link.label for link in blanks]
    assert {client.get(link.url)["Content-Type"] for link in blanks} == {"application/pdf"}


def test_a_stand_after_an_earlier_loss_says_what_that_loss_destroyed(client, ready):
    later = cast.claim(ready.unit, ready.adjuster, "2026-00002", datetime.date(2026, 1, 10), "ice")
    new_stand = reverse("appraisals:new_stand", args=[later.number])
    damaged, spared = (client.get(new_stand, {"block": block}) for block in ("2A", "1A"))
    assert f"on claim {ready.number}" in damaged.text
    assert (damaged.context["form"]["trees"].value(), spared.context["form"]["trees"].value()) == (
        None,
        "1,000",
    )


def test_blocks_come_in_counting_order(ready):
    for old, new in (("1A", "10"), ("2A", "2B")):
        ready.unit.stage_blocks.filter(block_number=old).update(block_number=new)
    assert [block.block_number for block in ready.unit.stage_blocks.all()] == ["2B", "10"]
    assert [line.stage_block.block_number for line in appraised_lines(ready)] == ["2B", "10"]


def test_each_stand_prints_from_tree_1_as_on_its_tally(ready):
    first = ready.stands.first()
    first.trees = 100
    first.save()
    second = save_stand(actor=ready.adjuster, claim=ready, stage_block=first.stage_block, trees=50)
    add_trees(actor=ready.adjuster, stand=second, trees=[("uninsurable", None), ("DDM", None)])
    sheet = appraisal_content(ready)["sheets"][1]
    assert (sheet["stand"], sheet["rows"][0]) == (second.name, ["1", "", "", "✓", "", ""])


def test_signing_from_the_signatures_tab_ends_on_the_claim_s_page(client, ready):
    WORKSHEETS.filter(signer="adjuster").delete()
    assert f'/sign/?next={ready.get_absolute_url()}">' in client.get(page("signatures", ready)).text


def test_the_insured_reads_each_sample_in_plain_words(ready):
    sentences = APPRAISAL.in_plain_words(APPRAISAL.content(ready))
    assert "Trees sampled in field 1A: 5 undamaged, 4 to dehorn (FDDH), 1 to prune (PDP)." in sentences
