"""Working on all the units of a grower's loss at once."""

import pytest
from django.template.loader import render_to_string
from django.urls import reverse

from appraisals.models import Claim, Status
from appraisals.services import copy_for_correction
from certifications.models import Certification
from pecanclaims.core.formats import dollars
from pecanclaims.core.models import Signature
from pecanclaims.demo import paperwork
from pecanclaims.workflow.growers import printing
from pecanclaims.workflow.growers.forms import unit_key
from pecanclaims.workflow.growers.selectors import grower_loss
from pecanclaims.workflow.models import ProductionWorksheet
from pecanclaims.workflow.payments.parties import transferee_of
from tests.helpers import fresh
from tests.workflow import steps
from tests.workflow.growers.steps import as_shown, send, url


def entries(name):
    return list(ProductionWorksheet.objects.order_by("claim").values_list(name, flat=True))


@pytest.mark.slow
def test_the_page_adds_up_the_units_that_the_user_works_on(client, claims, other_adjuster):
    # Unit 2: (.440 destroyed + .010 dehorned + .008 pruned) of 600 trees at $290, less $43,500.
    loss = client.get(url("loss", claims[0])).context["loss"]
    first, second, third = (unit.amounts for unit in loss.units)
    assert (second.indemnity, third.total) == (36_192, 0)
    assert (loss.totals.now, loss.totals.later) == (first.now + second.now, first.later + second.later)

    Claim.objects.filter(pk=claims[0].pk).update(adjuster=other_adjuster)
    page = client.get(url("loss", claims[1])).text
    assert [said for said in ("229-555-0142", "is with Otto", dollars(second.now)) if said not in page] == []
    assert claims[0].number not in page
    assert dollars(first.now) not in page


@pytest.mark.slow
def test_a_claim_and_its_open_correction_count_once(claims, supervisor):
    before = grower_loss(supervisor, claims[0]).totals.now
    copy_for_correction(actor=supervisor, claim=steps.finalize(claims[1], supervisor), reason="Recount")
    loss = grower_loss(supervisor, claims[0])
    assert (len(loss.units), loss.totals.now) == (4, before)


@pytest.mark.slow
def test_items_19_and_21_are_answered_once_and_can_differ_by_unit(client, claims):
    page = url("inspection", claims[0])
    first, second, third = as_shown(client, page)["units"]
    send(client, page, units=[first, second], similar_damage="yes", transfer="no")
    assert as_shown(client, page)["units"] == [third]

    assert "Explain why" in send(client, page, similar_damage="no", transfer="no").text
    send(client, page, similar_damage="no", transfer="no", narrative="Sheltered.", early_work="consent")
    assert (entries("similar_damage"), entries("narrative")) == ([True, True, False], ["", "", "Sheltered."])
    assert [fresh(claim).early_work for claim in claims] == ["none", "none", "consent"]

    send(client, page, accompanied_by="C-9")
    assert [fresh(claim).accompanied_by for claim in claims] == ["C-9", "C-9", ""]


@pytest.mark.slow
def test_a_transferee_is_named_once_and_a_no_does_not_drop_them(client, claims):
    page = url("inspection", claims[0])
    assert "Clear this name" in send(client, page, transfer="no", transferee="Any Bank").text
    send(client, page, units=as_shown(client, page)["units"][:2], transfer="yes", transferee="Any Bank")
    everyone = [unit_key(unit) for unit in client.get(url("loss", claims[0])).context["loss"].units]
    assert "is transferred to Any Bank" in send(client, page, units=everyone, transfer="no").text
    assert [transferee_of(claim.unit) for claim in claims] == ["Any Bank", "Any Bank", ""]


@pytest.mark.slow
def test_the_cover_gives_the_certifications_own_return_address(client, claims, monkeypatch):
    covers = []
    monkeypatch.setattr(printing, "render_pdf", lambda *page: covers.append(render_to_string(*page)))
    monkeypatch.setattr(printing, "merge", lambda parts: b"")
    monkeypatch.setattr(printing, "page_count", len)
    page = url("issue", claims[0])
    for return_to in ("Field Office\r\nBox 9", "Head Office"):
        send(client, page, units=as_shown(client, page)["units"][:1], return_to=return_to)
        client.get(url("print", claims[0]))
    assert "each form to Field Office, Box 9." in covers[0]
    assert "each form to the address under “Return To”" in covers[1]


@pytest.mark.slow
def test_item_12_never_offers_a_unit_with_a_claim_on_this_loss(client, claims, supervisor):
    first, second, third = claims
    Claim.objects.filter(pk=third.pk).update(status=Status.WITHDRAWN)
    send(client, url("inspection", first), similar_damage="yes", transfer="no")
    assert entries("additional_units") == ["00030000BU"] * 2

    finalized = steps.finalize(second, supervisor)
    Claim.objects.filter(pk=third.pk).update(status=Status.OPEN)
    assert "Item 12 of unit 00010000BU names a unit" in client.get(url("loss", first)).text
    for claim in (first, third, copy_for_correction(actor=supervisor, claim=finalized, reason="Recount")):
        page = reverse("workflow:production_entries", args=[claim.number])
        assert as_shown(client, page)["additional_units"] == ""


@pytest.mark.slow
def test_answers_are_not_saved_over_a_unit_that_changed_meanwhile(client, claims, staff):
    page = url("inspection", claims[0])
    shown = as_shown(client, page)
    paperwork.fill_production(staff, claims[1])
    assert "changed after you opened" in client.post(page, shown | {"transfer": "yes"}).text
    assert entries("transfer") == [False]


@pytest.mark.slow
def test_a_refusal_names_its_unit_and_saves_none(client, claims):
    Claim.objects.update(inspected_on=claims[0].damaged_on)
    Claim.objects.filter(pk=claims[2].pk).update(inspected_on=claims[2].inspected_on)
    refused = send(client, url("issue", claims[0]), issued_on=claims[0].damaged_on)
    assert "Unit 00030000BU: Enter a date from the inspection" in refused.text
    assert not Certification.objects.exists()


@pytest.mark.slow
def test_an_unfinished_appraisal_is_left_out_of_issuing(client, claims):
    claims[1].stands.get().sample.filter(position__gt=3).delete()
    send(client, url("issue", claims[0]))
    assert {form.claim for form in Certification.objects.all()} == {claims[0], claims[2]}


@pytest.mark.slow
def test_the_adjuster_signs_only_what_they_read(client, claims):
    page = url("sign", claims[0])
    shown = as_shown(client, page)
    claims[2].unit.paws.update(remarks="Changed since")
    assert "changed after you opened" in client.post(page, shown).text
    assert not Signature.objects.exists()
    send(client, page)
    assert list(Signature.objects.values_list("form", "signer")) == [("paw", "adjuster")] * 3


@pytest.mark.slow
def test_only_the_units_that_nothing_blocks_are_submitted(client, claims):
    steps.make_ready(claims[1])
    send(client, url("submit", claims[0]))
    assert [fresh(claim).status for claim in claims] == [Status.OPEN, Status.SUBMITTED, Status.OPEN]


@pytest.mark.slow
@pytest.mark.parametrize("route", ["print", "print_claim", "submit"])
def test_with_nothing_to_do_an_action_leads_back(client, claims, route):
    assert client.get(url(route, claims[0])).url == url("loss", claims[0])
