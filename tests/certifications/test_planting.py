import datetime

import pytest
from django.urls import reverse

from appraisals.models import Claim, Stand, Status
from certifications import services
from certifications.blockers import certification_blockers
from certifications.models import SetOutLine
from certifications.selectors import replanting_state, set_out_state
from pecanclaims.core.errors import Refused
from pecanclaims.core.models import Signer
from policies.models import Policy, StageBlock
from tests import cast
from tests.certifications.steps import certify, set_out, verify_replanting
from tests.helpers import fresh, submit
from tests.workflow.steps import finalize

pytestmark = pytest.mark.usefixtures("quick_pdfs")


@pytest.fixture
def frozen(native):
    Claim.objects.update(status=Status.FINALIZED)
    return fresh(native)


def test_only_destroyed_native_trees_need_set_out_and_it_blocks_no_claim(appraised, native):
    assert not set_out_state(appraised).required
    assert list(set_out_state(native).destroyed.values()) == [100]
    assert certification_blockers(native) == []


def test_set_out_waits_for_the_certification_and_counts_only_trees_removed(adjuster):
    claim = cast.appraise(cast.claim(cast.unit(type_code="794"), adjuster))
    with pytest.raises(Refused, match="comes first"):
        services.issue_set_out(actor=adjuster, claim=claim)
    certify(claim, adjuster, {("2A", "DDM"): 80})
    assert services.issue_set_out(actor=adjuster, claim=claim).lines.get().destroyed == 80


def test_set_out_counts_only_once_both_have_signed(native, adjuster):
    set_out(native, adjuster, signers=[Signer.INSURED])
    assert (set_out_state(native).received, set_out_state(native).set_out) == (False, {})


def test_set_out_after_finalizing_is_frozen_and_stays(frozen, adjuster):
    form = set_out(frozen, adjuster, {"2A": 60})
    state = set_out_state(frozen)
    assert (list(state.set_out.values()), bool(state.status.frozen)) == ([60], True)
    with pytest.raises(Refused, match="only a supervisor can withdraw it"):
        services.withdraw_set_out(actor=adjuster, certification=form, version=form.version, reason="More")
    with pytest.raises(Refused, match="has signed"):
        set_out(frozen, adjuster)


def test_late_set_out_earns_nothing_until_fcic_extends_the_deadline(frozen, adjuster):
    set_out(frozen, adjuster)
    SetOutLine.objects.update(completed_on=datetime.date(2027, 7, 1))
    assert list(set_out_state(frozen).set_out.values()) == [0]
    Claim.objects.update(set_out_extended_to=datetime.date(2027, 7, 1))
    assert list(set_out_state(fresh(frozen)).set_out.values()) == [100]


def test_a_new_count_of_destroyed_trees_supersedes_the_set_out_form(native, adjuster):
    first = set_out(native, adjuster)
    Stand.objects.filter(trees=500).update(trees=600)
    assert not set_out_state(native).received
    certify(native, adjuster)
    assert set_out(native, adjuster).lines.get().destroyed == 120
    assert fresh(first).superseded


def test_replanting_is_for_ctv_trees_above_stage_one(appraised, native):
    assert (replanting_state(appraised).required_trees, replanting_state(native).required_trees) == (0, 100)
    StageBlock.objects.filter(field_id="2A").update(stage="I")
    assert replanting_state(native).required_trees == 0


def test_a_later_change_to_the_unit_moves_nothing_that_a_finalized_claim_owes(native, supervisor):
    claim = finalize(native, supervisor)
    StageBlock.objects.update(stage="I", type_code="791")
    Policy.objects.update(ctv=False)
    assert list(set_out_state(fresh(claim)).destroyed.values()) == [100]
    assert replanting_state(fresh(claim)).required_trees == 100


def test_replanting_waits_for_finalizing(native, adjuster):
    with pytest.raises(Refused, match="after the claim is finalized"):
        verify_replanting(native, adjuster)


@pytest.mark.parametrize(
    ("values", "fault"),
    [
        ({"trees": 99}, "100 are needed"),
        ({"state": "AL"}, "in Georgia"),
        ({"for_food": False}, "sold as food"),
        ({"good_practice": False}, "good farming practices"),
        ({"planted_on": datetime.date(2025, 9, 18)}, "from the damage"),
    ],
)
def test_a_planting_that_misses_a_condition_is_not_verified(frozen, adjuster, values, fault):
    with pytest.raises(Refused, match=fault):
        verify_replanting(frozen, adjuster, **values)
    assert not replanting_state(frozen).verified


def test_replanting_has_four_years_from_the_removal(frozen, adjuster):
    verify_replanting(frozen, adjuster)
    state = replanting_state(frozen)
    state.record.planted_on = datetime.date(2029, 9, 19)
    assert state.unmet == []
    state.record.planted_on = datetime.date(2029, 9, 20)
    assert "after the deadline" in state.unmet[0]


def test_a_planting_is_recorded_verified_and_frozen_by_the_pages(client, frozen, adjuster):
    client.force_login(adjuster)
    url = reverse("certifications:record_replanting", args=[frozen.number])
    values = {"trees": "100", "crop": "Peaches", "state": " ga", "location": "FN 9", "planted_on": "2/1/26"}
    values |= {"for_food": "yes", "good_practice": "yes", "removed_on": "10/1/25"}
    submit(client, submit(client, url, **values).url, verified_on="2/3/26")
    assert replanting_state(frozen).verified
    assert "verified and frozen" in submit(client, url, **values).text
