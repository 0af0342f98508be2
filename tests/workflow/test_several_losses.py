import datetime
from decimal import Decimal

import pytest

from appraisals import services as appraisals
from appraisals.models import Claim, Status
from appraisals.orchard.services import add_note
from certifications.selectors import replanting_state
from certifications.services import Answer
from pecanclaims.core.errors import Refused
from pecanclaims.workflow import services
from pecanclaims.workflow.blockers import blockers
from pecanclaims.workflow.paper.worksheets import STATEMENT
from pecanclaims.workflow.payments.services import release
from pecanclaims.workflow.selectors.rolling import tree_losses
from pecanclaims.workflow.selectors.settling import settle_claim
from pecanclaims.workflow.selectors.verification import differences
from pecanclaims.workflow.summaries.overview import overview
from policies.models import Policy, Price
from policies.services import TreeLosses
from tests import cast
from tests.certifications.steps import certify, verify_replanting
from tests.helpers import fresh, submit
from tests.workflow import steps
from tests.workflow.payments.builders import pay, set_today
from tests.workflow.steps import ice_storm

pytestmark = pytest.mark.usefixtures("quick_pdfs")


def correct(claim, supervisor):
    """Ten more undamaged sample trees: the destroyed part falls from .800 to .667."""
    correction = appraisals.copy_for_correction(actor=supervisor, claim=claim, reason="Rows were missed")
    appraisals.add_trees(
        actor=claim.adjuster, stand=correction.stands.get(), trees=[("undamaged", None)] * 10
    )
    return correction


def test_a_later_loss_waits_for_the_earlier_one(paying):
    second = ice_storm(paying)
    assert "earlier_loss_open" in {blocker.code for blocker in blockers(second)}
    with pytest.raises(Refused, match="must be finalized first"):
        steps.make_ready(second)


@pytest.mark.slow
def test_a_later_loss_adds_the_earlier_damage_and_subtracts_its_indemnity(final, supervisor):
    second = steps.finalize(ice_storm(final), supervisor)
    # (255,200 + 25,300 − 143,000) × .949 = 130,488
    assert second.finalization.indemnity == 130_488 - 106_478


@pytest.mark.slow
def test_with_a_lower_share_the_amount_really_paid_is_subtracted(final, supervisor):
    second = ice_storm(final)
    Claim.objects.filter(pk=second.pk).update(share_at_loss=Decimal("0.900"))
    # 137,500 × .9 × .949 = 117,439
    assert steps.finalize(second, supervisor).finalization.indemnity == 117_439 - 106_478
    assert not list(differences())


def test_a_price_that_changes_an_earlier_claim_s_damage_blocks_the_later_one(final):
    Price.objects.filter(stage="III").update(tree_price=300)
    assert "earlier_loss_outdated" in {blocker.code for blocker in blockers(ice_storm(final))}


def test_a_loss_settled_on_paper_is_entered_on_its_page_and_carried_forward(client, appraised, adjuster):
    client.force_login(adjuster)
    one, two = appraised.unit.stage_blocks.all()
    damage = {f"damage_{one.pk}": "$67,850", f"damage_{two.pk}": "56550"}
    submit(
        client, f"/units/{appraised.unit_id}/paper-losses/new/", damaged_on="8/15/25", indemnity="0", **damage
    )
    assert settle_claim(fresh(appraised)).result["indemnity"] == 16_730


def test_a_paper_loss_outside_the_crop_year_is_refused(client, appraised, adjuster):
    client.force_login(adjuster)
    response = submit(
        client, f"/units/{appraised.unit_id}/paper-losses/new/", damaged_on="8/15/24", indemnity="0"
    )
    assert "in crop year 2026" in response.text


def test_a_forgotten_paper_loss_flags_the_finalized_claim_until_it_is_removed(final, supervisor):
    values = {"damaged_on": datetime.date(2025, 8, 1), "indemnity": 0}
    lines = {final.unit.stage_blocks.first(): services.PaperLine(1000)}
    loss = services.save_paper_loss(actor=supervisor, unit=final.unit, values=values, lines=lines)
    assert "$107,427" in overview(fresh(final)).outdated
    services.remove_paper_loss(actor=supervisor, loss=loss, version=loss.version, reason="Another unit")
    assert not overview(fresh(final)).outdated


@pytest.mark.slow
def test_a_corrected_claim_supersedes_the_first_keeps_it_and_shows_the_difference(final, supervisor):
    corrected = steps.finalize(correct(final, supervisor), supervisor)
    assert (fresh(final).status, fresh(final).finalization.indemnity) == (Status.SUPERSEDED, 106_478)
    # (212,773 − 143,000) × .949 = 66,215
    assert overview(corrected).correction.difference == 66_215 - 106_478
    assert not list(differences())


@pytest.mark.slow
def test_a_correction_flags_the_later_loss_until_that_is_corrected_too(final, supervisor):
    second = steps.finalize(ice_storm(final), supervisor)
    correction = appraisals.copy_for_correction(actor=supervisor, claim=final, reason="Rows were missed")
    appraisals.add_trees(
        actor=final.adjuster, stand=correction.stands.get(), trees=[("undamaged", None)] * 50
    )
    steps.finalize(correction, supervisor)
    # 127,600 + 25,300 − 143,000 = 9,900; × .949 = 9,395
    assert "$24,010; it would now be $25,300 and $9,395" in overview(second).outdated

    again = steps.finalize(
        appraisals.copy_for_correction(actor=supervisor, claim=second, reason="Follows"), supervisor
    )
    assert again.finalization.indemnity == 9_395
    assert not overview(fresh(second)).outdated


@pytest.mark.slow
def test_a_correction_that_leaves_too_few_trees_for_a_later_loss_flags_it(adjuster, supervisor):
    """With OLO the later loss's dollars do not depend on the earlier one's."""
    first = cast.appraise(
        cast.claim(cast.unit(olo=True), adjuster), {"1A": (400, {"undamaged": 40, "DO": 10})}
    )
    first = steps.finalize(first, supervisor)
    second = cast.claim(first.unit, adjuster, "2026-00002", datetime.date(2026, 1, 10), "ice")
    second = cast.appraise(second, {"1A": (900, {"PDP": 50})})
    block = second.stands.get().stage_block
    appraisals.answer_overlap(actor=adjuster, claim=second, earlier=first, stage_block=block, trees=300)
    second = steps.finalize(second, supervisor)
    correction = appraisals.copy_for_correction(actor=supervisor, claim=first, reason="Rows were missed")
    appraisals.add_trees(actor=adjuster, stand=correction.stands.get(), trees=[("DO", None)] * 30)
    steps.finalize(correction, supervisor)
    assert "Only 800 of the 1,000 trees of 1A were left" in overview(fresh(second)).outdated


@pytest.mark.slow
def test_an_overpayment_is_on_the_corrected_claims_list_of_things_to_do(final, supervisor):
    pay(final, supervisor)
    corrected = steps.finalize(correct(final, supervisor), supervisor)
    assert [each.reason for each in overview(corrected).follow_ups] == [
        "Recover the $40,263 that was overpaid, and record it."
    ]
    assert "which came to $106,478" in STATEMENT.status(settle_claim(corrected)).content["why"][-1]


def test_the_roll_over_shows_no_more_trees_than_a_stage_block_has():
    assert TreeLosses(destroyed=523, pruned=50, dehorned=495).within(1000) == TreeLosses(523, 0, 477)


@pytest.mark.slow
def test_rolling_over_takes_the_destroyed_trees_out_of_next_year_s_paw(client, final, supervisor):
    assert [losses.destroyed for losses in tree_losses(final.unit.policy).values()] == [880]
    client.force_login(supervisor)
    submit(client, f"/policies/{final.unit.policy_id}/roll-over/")
    blocks = Policy.objects.get(crop_year=2027).units.get().stage_blocks
    # The cast's PAW holds 1,000 trees of 2A.
    assert list(blocks.values_list("field_id", "reported")) == [("1A", 1000), ("2A", 120)]


@pytest.mark.slow
def test_ctv_held_for_an_earlier_loss_s_trees_can_be_released(adjuster, supervisor):
    """The base policy first pays on a loss that only needs pruning, so CTV first pays then too (R7)."""
    first = cast.claim(cast.unit(ctv=True), adjuster)
    steps.finalize(cast.appraise(first, {"2A": (490, {"DO": 25})}), supervisor)
    second = cast.claim(first.unit, adjuster, "2026-00002", datetime.date(2026, 1, 10), "ice")
    second = steps.finalize(cast.appraise(second, {"1A": (1000, {"PDP": 50})}), supervisor)
    assert replanting_state(second).required_trees == 490
    verify_replanting(second, adjuster)
    held = second.payments.get(part="held_for_replanting")
    assert release(actor=supervisor, payment=held, version=held.version).payable == held.amount > 0


def test_a_corrected_claim_keeps_the_notes_on_its_trees(paying, adjuster, supervisor):
    add_note(actor=adjuster, claim=paying, text="Split to the ground", tree=paying.stands.get().sample.last())
    note = correct(steps.finalize(paying, supervisor), supervisor).notes.get()
    assert (note.subject, note.tree.stand.claim) == ("Tree 50 of 2A, Stand 1", note.claim)


def test_work_finished_after_the_last_day_for_a_claim_is_a_doubt(paying, adjuster, monkeypatch):
    late = datetime.date(2027, 7, 1)
    set_today(monkeypatch, late)
    certify(paying, adjuster, {("2A", "DO"): Answer(880, late, "removed")})
    assert "after 06/30/2027" in steps.doubts(paying)[0].detail
