import datetime

import pytest

from appraisals import services as appraisals
from appraisals.models import ClaimCause, Status
from certifications.services import withdraw_certification
from pecanclaims.core.errors import Refused
from pecanclaims.core.models import Signature
from pecanclaims.core.signing.status import signing_status
from pecanclaims.workflow import services
from pecanclaims.workflow.blockers import blockers
from pecanclaims.workflow.paper import APPRAISAL, PRODUCTION
from policies.models import Factors, Price
from tests import cast
from tests.certifications.steps import certify, fill_in
from tests.core.signing.steps import sign_all
from tests.helpers import fresh, submit
from tests.workflow import steps

pytestmark = pytest.mark.usefixtures("quick_pdfs")


def codes(claim):
    return {blocker.code for blocker in blockers(fresh(claim))}


def test_a_claim_with_everything_in_place_has_no_blocker(appraised):
    assert blockers(steps.make_ready(appraised)) == []


def test_every_blocker_has_a_source_and_a_link_that_opens(client, appraised, supervisor):
    Price.objects.filter(stage="II").delete()
    client.force_login(supervisor)
    found = blockers(appraised)
    assert len(found) > 5
    assert all(blocker.source and client.get(blocker.url).status_code == 200 for blocker in found)


def test_a_missing_price_and_a_missing_factor_are_both_named(appraised):
    Price.objects.filter(stage="II").delete()
    Factors.objects.filter(stage="III").update(dehorn_factor=None)
    reasons = [blocker.reason for blocker in blockers(appraised)]
    assert "The tree price is missing for 1A (stage II)." in reasons
    assert "The dehorn factor is missing for 2A (stage III)." in reasons


def test_cause_percents_must_make_100(appraised):
    ClaimCause.objects.update(percent=90)
    assert "cause_percents" in codes(appraised)


def test_a_short_sample_that_a_supervisor_accepts_goes_on_the_narrative(claim, supervisor):
    cast.appraise(claim, {"2A": (500, {"undamaged": 16, "DO": 4})})
    assert "short_sample" in codes(claim)
    appraisals.accept_short_sample(actor=supervisor, claim=claim, reason="Rows under water")
    assert "short_sample" not in codes(claim)
    assert "Rows under water" in PRODUCTION.content(fresh(claim))["drafted_narrative"]


def test_a_certification_that_is_filled_in_but_unsigned_still_blocks(appraised, adjuster):
    fill_in(appraised, adjuster)
    assert "certification_not_received" in codes(appraised)


@pytest.mark.parametrize("form", [APPRAISAL, PRODUCTION])
def test_nobody_signs_a_worksheet_before_the_certification_arrives(form, appraised, adjuster):
    with pytest.raises(Refused, match="Certification"):
        sign_all(form, appraised, adjuster)


def test_items_20_to_23_wait_for_the_certification(appraised, adjuster):
    def entries():
        cells = APPRAISAL.content(fresh(appraised))["lines"][0]["halves"][0]
        return [entry["text"] for cell in cells if cell["item"] >= 20 for entry in cell["entries"]]

    assert entries() == []
    assert PRODUCTION.content(appraised)["estimate"]
    certify(appraised, adjuster, {("1A", "FDDH"): 32})
    assert entries() == [".101", ".045", ".032", ".005"]
    assert not PRODUCTION.content(fresh(appraised))["estimate"]


def test_a_direct_post_cannot_finalize_without_the_certification(client, appraised, supervisor):
    client.force_login(supervisor)
    response = submit(client, f"/claims/{appraised.number}/review/")
    assert "The claim was not finalized" in response.text
    assert "PCT Certification Form has not been issued" in response.text
    assert fresh(appraised).status == Status.OPEN


@pytest.mark.slow
def test_an_appraisal_with_no_damaged_tree_needs_no_certification(claim, supervisor):
    final = steps.finalize(cast.appraise(claim, {"1A": (100, {"undamaged": 10})}), supervisor)
    assert (final.status, final.finalization.certified, final.finalization.indemnity) == (
        Status.FINALIZED,
        False,
        0,
    )


def test_withdrawing_the_certification_blocks_the_claim_and_voids_the_worksheets(appraised, adjuster):
    claim = steps.make_ready(appraised)
    form = claim.certifications.get()
    withdraw_certification(actor=adjuster, certification=form, version=form.version, reason="Wrong unit")
    assert {"certification_not_issued", "signature_void"} <= codes(claim)


@pytest.mark.slow
def test_a_price_change_voids_the_production_signatures_and_keeps_the_signed_copy(appraised):
    claim = steps.make_ready(appraised)
    Price.objects.filter(stage="III").update(tree_price=300)
    status = signing_status(PRODUCTION, claim)
    assert codes(claim) == {"signature_void"}
    assert status.void[0].document.printed["content"]["total_damage"]["text"] == "36,229"


def test_an_adjuster_s_signature_dated_before_the_insured_s_blocks(appraised):
    claim = steps.make_ready(appraised)
    Signature.objects.filter(form="production", signer="adjuster").update(
        signed_on=datetime.date(2025, 9, 20)
    )
    assert codes(claim) == {"signature_order"}


def test_damage_unlike_the_neighbors_must_be_explained(appraised, adjuster):
    services.save_production(
        actor=adjuster, claim=appraised, values={"similar_damage": False, "transfer": False}
    )
    assert "production_narrative" in codes(appraised)
