"""Denying a claim, whole or in part."""

import re

import pytest
from django.core.exceptions import PermissionDenied
from django.urls import reverse

from appraisals.models import Claim, Status
from appraisals.services import answer_overlap
from pecanclaims.api.services import create_token
from pecanclaims.core.errors import Refused
from pecanclaims.core.models import Statement
from pecanclaims.exports.season import season as season_totals
from pecanclaims.queues.standings import catch_up
from pecanclaims.workflow import services
from pecanclaims.workflow.paper import PRODUCTION
from pecanclaims.workflow.paper.packet import claim_files
from pecanclaims.workflow.progress import claim_progress
from pecanclaims.workflow.selectors.settling import settle_claim
from tests.helpers import fresh, pdf_text, submit
from tests.workflow import season, steps

from .steps import codes, deny, ice, letter_text, propose, reopen


@pytest.mark.slow
def test_a_denied_claim_pays_nothing_and_carries_no_damage(storm, supervisor, quick_pdfs):
    later, denial = ice(storm), propose(storm)
    assert claim_progress(settle_claim(fresh(storm))).step == "denial"
    assert "denial_proposed" in codes(storm)
    assert "earlier_loss_open" in codes(later)
    services.approve_denial(actor=supervisor, denial=denial, version=denial.version)
    assert fresh(storm).status == Status.DENIED
    assert not storm.payments.exists()
    assert steps.finalize(later, supervisor).finalization.indemnity == 0


def test_a_proposed_denial_waits_on_the_supervisors_home_page(client, storm, supervisor):
    client.force_login(supervisor)
    propose(storm)
    catch_up()
    assert "1 proposed denial to decide" in client.get("/").text


def test_only_a_supervisor_who_did_not_adjust_it_approves(storm, adjuster, supervisor):
    denial = propose(storm)
    with pytest.raises(PermissionDenied):
        services.approve_denial(actor=adjuster, denial=denial, version=denial.version)
    Claim.objects.update(adjuster=supervisor)
    with pytest.raises(Refused, match="another supervisor"):
        services.approve_denial(actor=supervisor, denial=denial, version=denial.version)


@pytest.mark.parametrize(
    ("ground", "message"), [("other", "Cite the paragraph"), ("late_claim", "has not missed its deadline")]
)
def test_a_denial_needs_a_true_ground_and_its_paragraph(storm, ground, message):
    with pytest.raises(Refused, match=message):
        propose(storm, ground)


@pytest.mark.parametrize(("ground", "blocked"), [("no_cover", True), ("uninsured_cause", False)])
def test_trees_destroyed_by_an_insured_cause_are_in_no_later_stand(storm, supervisor, ground, blocked):
    deny(storm, supervisor, ground)
    later = season.loss(storm.unit, storm.adjuster, {"7": (500, {"DO": 25})}, season.ICE)
    assert ("destroyed_earlier" in codes(later)) == blocked


@pytest.mark.slow
def test_a_later_stand_may_hold_the_trees_that_were_left(storm, adjuster, supervisor, quick_pdfs):
    deny(storm, supervisor)
    later = season.loss(storm.unit, adjuster, {"7": (400, {"DO": 25})}, season.ICE)
    block = later.stands.get().stage_block
    answer_overlap(actor=adjuster, claim=later, earlier=storm, stage_block=block, trees=0)
    assert steps.finalize(later, supervisor).finalization.indemnity == 20_000


@pytest.mark.slow
def test_a_claim_denied_in_part_is_finalized_on_its_certification(storm, supervisor, quick_pdfs):
    storm.causes.create(cause="uninsured", name="Hail")
    assert "uninsured_cause" in codes(storm)
    letter = deny(storm, supervisor, "uninsured_cause", whole=False)
    assert "part of your claim" in letter_text(letter)
    assert "uninsured_cause" not in codes(storm)
    assert "certification_not_issued" in codes(storm)
    content = PRODUCTION.content(fresh(storm))
    assert "Denial in part" in content["drafted_narrative"]
    assert "Hail" in content["causes"][1]["cause"]
    assert steps.finalize(storm, supervisor).finalization.indemnity == 80_000


@pytest.mark.slow
def test_every_tab_of_a_denied_claim_opens(client, storm, adjuster, supervisor):
    storm.causes.update(cause="uninsured", name="Hail", percent=None)
    deny(storm, supervisor, "uninsured_cause")
    client.force_login(adjuster)
    overview = client.get(storm.get_absolute_url()).text
    tabs = re.findall('href="([^"]+)"', re.search('<nav aria-label="Claim">.*?</nav>', overview, re.S)[0])
    assert {client.get(tab, follow=True).status_code for tab in tabs} == {200}
    assert "is payable" in client.get(reverse("workflow:production", args=[storm.number])).text
    assert "only a supervisor" in client.get(reverse("appraisals:reopen", args=[storm.number])).text
    assert "What blocks" not in client.get(reverse("workflow:review", args=[storm.number])).text


@pytest.mark.slow
def test_a_supervisor_reopens_a_denied_claim_and_the_letter_stays(storm, adjuster, supervisor, quick_pdfs):
    deny(storm, supervisor)
    with pytest.raises(PermissionDenied):
        reopen(storm, adjuster)
    reopen(storm, supervisor)
    assert steps.finalize(storm, supervisor).finalization.indemnity == 80_000
    assert storm.letters.count() == 1


def test_a_dropped_denial_stops_nothing(storm, adjuster):
    denial = propose(storm)
    services.drop_denial(actor=adjuster, denial=denial, version=denial.version, reason="It was in force.")
    assert "denial_proposed" not in codes(storm)


def test_a_letter_keeps_the_appeal_wording_of_its_day(storm, supervisor):
    wording = Statement.objects.create(topic="appeal", text="Write to us.", effective_on=season.STORM)
    letter = deny(storm, supervisor)
    wording.delete()
    text = letter_text(fresh(letter))
    assert "Write to us." in text
    assert "Crop Provisions, section 10" in text
    assert "&lt;b&gt;this" in text


def test_a_notice_of_an_uninsured_cause_is_denied_from_its_pages(client, unit, adjuster, supervisor):
    client.force_login(supervisor)
    notice = {"damaged_on": "10/6/25", "notice_on": "10/7/25", "adjuster": adjuster.pk}
    submit(client, reverse("appraisals:new", args=[unit.pk]), **notice, uninsured_name="Hail")
    claim = unit.claims.get()
    assert "only an uninsured cause (Hail)" in client.get(claim.get_absolute_url()).text
    assert 'value="Hail"' in client.get(reverse("appraisals:notice", args=[claim.number])).text
    values = {"whole": "yes", "ground": "uninsured_cause", "explanation": "Hail stripped the limbs."}
    submit(client, reverse("workflow:deny", args=[claim.number]), **values)
    submit(client, reverse("workflow:approve_denial", args=[claim.number, claim.denials.get().pk]))
    pdf = reverse("signing:pdf", args=["denial-letter", claim.letters.get().pk])
    assert pdf in client.get(reverse("workflow:endings", args=[claim.number])).text
    assert "Hail stripped the limbs." in pdf_text(client.get(pdf).content)
    assert client.get(pdf.replace("denial", "unsigned")).status_code == 404


def test_a_denied_claim_is_in_the_api_and_the_exports(client, storm, supervisor, quick_pdfs, monkeypatch):
    monkeypatch.setattr("pecanclaims.workflow.paper.packet.merge", lambda parts: b"")
    storm.causes.update(cause="uninsured", name="Hail", percent=None)
    deny(storm, supervisor, "uninsured_cause")
    bearer = {"authorization": f"Bearer {create_token(actor=supervisor, name='Test')}"}
    found = client.get(f"/api/v1/claims/{storm.number}", headers=bearer).json()
    assert (found["status"], found["step"], found["finalization"]) == ("denied", "denied", None)
    assert found["causes"] == [{"cause": "uninsured", "percent": None, "name": "Hail"}]
    assert "section 11" in found["closed_reason"]
    [((_, cause), totals)] = season_totals(2026).cells.items()
    assert (cause, totals["losses"], totals["both"]) == ("An uninsured cause", 1, 0)
    assert any(name.endswith("denial-letter.pdf") for name, _ in claim_files(fresh(storm)))
