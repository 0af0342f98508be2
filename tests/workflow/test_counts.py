"""Counts that cannot be true are refused, and block a claim that already has them."""

import datetime

import pytest
from django.urls import reverse

from appraisals import services as appraisals
from appraisals.models import Overlap
from appraisals.selectors import shared_trees
from certifications.answers import entry_name
from certifications.paper import CERTIFICATION
from certifications.services import issue_certification
from pecanclaims.core.errors import Refused
from pecanclaims.core.signing.links import make_links
from pecanclaims.workflow import services
from pecanclaims.workflow.blockers import blockers
from pecanclaims.workflow.models import PaperDamage
from policies.models import Insured, Policy, Unit
from tests import cast
from tests.certifications.steps import certify
from tests.core.signing.test_pages import returned, url
from tests.helpers import fresh, shown, submit
from tests.workflow import steps
from tests.workflow.payments.seasons import payable_now

pytestmark = pytest.mark.usefixtures("quick_pdfs")
AUGUST, ICE, MAY = datetime.date(2025, 8, 1), datetime.date(2026, 1, 10), datetime.date(2026, 5, 12)
HALF = {"undamaged": 5, "DO": 5}


@pytest.fixture
def unit(company):
    """Field 2A has 100 trees at $290. With OLO, each destroyed tree pays $217.50."""
    unit = cast.unit(olo=True)
    unit.stage_blocks.update(reported=100, actual=100)
    return unit


def loss(first, on, samples=None):
    claim = cast.claim(first.unit, first.adjuster, f"OF-{on}", on, "ice")
    return cast.appraise(claim, {"2A": samples} if samples else {})


def codes(claim):
    return [blocker.code for blocker in blockers(fresh(claim))]


def add_stand(client, claim, trees):
    client.force_login(claim.adjuster)
    block = claim.unit.stage_blocks.get(field_id="2A")
    return submit(
        client, reverse("appraisals:new_stand", args=[claim.number]), stage_block=block.pk, trees=trees
    )


def share(client, claim, *counts):
    client.force_login(claim.adjuster)
    page = reverse("appraisals:shared_trees", args=[claim.number])
    return submit(client, page, **dict(zip(client.get(page).context["form"].fields, counts, strict=True)))


@pytest.fixture
def storm(claim, supervisor):
    """Its stand is the whole block, and it destroyed 50 trees."""
    return steps.finalize(cast.appraise(claim, {"2A": (100, HALF)}), supervisor)


def test_stands_hold_no_more_trees_than_earlier_losses_left(client, storm, supervisor):
    ice = loss(storm, ICE)
    assert "Only 50 of the 100 trees of 2A were left" in add_stand(client, ice, 100).text
    assert add_stand(client, ice, 50).status_code == 302
    assert "other stands hold 50" in add_stand(client, ice, 1).text
    appraisals.add_trees(
        actor=ice.adjuster, stand=ice.stands.get(), trees=[("DO", None)] * 6 + [("undamaged", None)] * 4
    )
    share(client, ice, 50)
    # 30 of the 50 that were left.
    assert steps.finalize(ice, supervisor).finalization.indemnity == 6_525


def test_a_stand_that_has_become_too_large_blocks_the_claim(storm):
    assert "destroyed_earlier" in codes(loss(storm, ICE, (51, HALF)))


def test_a_finalized_stand_that_an_earlier_loss_makes_too_large_is_not_paid(claim, supervisor):
    ice = steps.finalize(cast.appraise(claim, {"2A": (100, {"undamaged": 7, "DO": 3})}), supervisor)
    assert payable_now(ice) == 6_525
    steps.finalize(loss(ice, AUGUST, (40, {"DO": 10})), supervisor)
    assert payable_now(fresh(ice)) == 0


def test_trees_that_were_appraised_as_destroyed_and_not_removed_are_a_doubt(client, claim, supervisor):
    storm = steps.finalize(cast.appraise(claim, {"2A": (100, HALF)}), supervisor, {("2A", "DO"): 25})
    ice = loss(storm, ICE)
    assert "Only 75 of the 100" in add_stand(client, ice, 76).text
    add_stand(client, ice, 75)
    assert "left_standing" in codes(ice)


def test_two_stands_share_the_trees_that_cannot_fit_side_by_side(client, storm):
    ice = loss(storm, ICE, (40, HALF))
    assert "At least 40 trees are in both" in share(client, ice, 0).text
    assert not Overlap.objects.exists()
    share(client, ice, 40)
    assert "shared_trees" not in codes(ice)
    Overlap.objects.update(trees=0)
    assert "shared_trees" in codes(ice)


def test_a_destroyed_tree_is_not_shared(client, claim, supervisor):
    storm = steps.finalize(cast.appraise(claim, {"2A": (40, HALF)}), supervisor)
    assert "At most 20 trees can be in both" in share(client, loss(storm, ICE, (40, HALF)), 40).text


def test_trees_that_a_third_loss_destroyed_leave_no_room_either(client, claim, supervisor):
    storm = steps.finalize(cast.appraise(claim, {"2A": (50, {"DO": 10})}), supervisor)
    ice = loss(storm, ICE, (50, {"FDDH": 10}))
    share(client, ice, 0)
    wind = loss(steps.finalize(ice, supervisor), MAY, (50, {"DO": 10}))
    assert [(each.least, each.most) for each in shared_trees(fresh(wind))] == [(0, 0), (50, 50)]


def test_the_count_of_trees_shared_with_a_later_finalized_loss_must_fit_too(client, claim, supervisor):
    steps.finalize(cast.appraise(claim, {"2A": (100, {"FDDH": 10})}), supervisor)
    assert "At least 100 trees" in share(client, loss(claim, AUGUST, (100, {"FDDH": 10})), 0).text


def on_paper(claim, damage, on=cast.DAMAGED_ON, actor=None):
    lines = {claim.unit.stage_blocks.get(field_id="2A"): services.PaperLine(damage)}
    values = {"damaged_on": on, "indemnity": 0}
    return services.save_paper_loss(
        actor=actor or claim.adjuster, unit=claim.unit, values=values, lines=lines
    )


def test_a_paper_loss_of_the_same_date_is_the_same_loss_until_a_supervisor_finds_otherwise(
    client, claim, supervisor
):
    on_paper(cast.appraise(claim, {"2A": (100, HALF)}), 10_000)
    with pytest.raises(Refused, match="It is this same loss"):
        steps.make_ready(claim)
    client.force_login(supervisor)
    [same] = (doubt for doubt in steps.doubts(claim) if doubt.code == "same_loss")
    page = reverse("workflow:review", args=[claim.number])
    submit(client, page, only_answers="yes", **{same.key: "A fire that morning."})
    assert codes(steps.submit(claim)) == ["paper_loss"]


def test_a_finalized_claim_waits_when_its_loss_turns_out_to_have_been_settled_on_paper(storm, supervisor):
    on_paper(storm, 1_000, actor=supervisor)
    assert payable_now(fresh(storm)) == 0


def test_a_paper_loss_cannot_be_worth_more_than_its_trees(claim):
    on_paper(claim, 20_000, AUGUST)
    with pytest.raises(Refused, match=r"more than the \$29,000 that all its trees are worth"):
        on_paper(claim, 9_001, datetime.date(2025, 8, 20))
    PaperDamage.objects.update(damage=29_001)
    assert "impossible_figure" in codes(claim)


def on_a_second_policy(storm):
    return cast.appraise(cast.claim(cast.unit("1002"), storm.adjuster, "AGAIN"), {"2A": (100, HALF)})


def test_a_namesakes_policy_in_the_county_is_a_doubt(client, storm, supervisor):
    again = steps.submit(on_a_second_policy(storm))
    client.force_login(supervisor)
    refused = submit(client, reverse("workflow:review", args=[again.number]))
    assert "also has policy 1001 in this county, with claims on it: 2026-00001" in shown(refused)
    assert (fresh(again).is_frozen, codes(again)) == (False, ["duplicate_policy"])


def test_the_same_insureds_same_orchard_is_never_paid_twice_for_one_loss(storm, supervisor):
    again = steps.submit(on_a_second_policy(storm))
    Policy.objects.update(insured=Insured.objects.earliest("pk"))
    with pytest.raises(Refused, match="has settled this loss for the same insured and location"):
        steps.approve(again, supervisor)
    Unit.objects.filter(pk=again.unit_id).update(location="FN 0456")
    assert "paid_on_duplicate" not in codes(again)


@pytest.fixture
def issued(claim, adjuster):
    """One line of 10 trees."""
    cast.appraise(claim, {"2A": (100, {"undamaged": 9, "DO": 1})})
    return issue_certification(actor=adjuster, claim=claim, issued_on=claim.inspected_on)


def test_more_trees_than_the_field_has_cannot_be_certified(client, issued, adjuster):
    line, page = (
        issued.lines.get(),
        f"/sign/{make_links(actor=adjuster, forms=[(CERTIFICATION, issued)])}/answers/",
    )
    typed = returned(issued, recounted="on", **{entry_name(line, "trees"): "3,000"})
    by_link = submit(client, page, **typed | {"scan": ""})
    client.force_login(adjuster)
    for response in (by_link, submit(client, url("paper", issued), **typed)):
        assert "has only 100 trees, and the counts given for it come to 3,000" in response.text
    assert fresh(line).trees is None


def test_a_count_far_above_the_estimate_is_asked_about_and_is_then_a_doubt(client, issued, adjuster):
    client.force_login(adjuster)
    ninety = {entry_name(issued.lines.get(), "trees"): "90"}
    assert (
        "Are these counts right?" in submit(client, url("paper", issued), **returned(issued, **ninety)).text
    )
    submit(client, url("paper", issued), **returned(issued, recounted="on", **ninety))
    assert "certified_count" in codes(issued.claim)


def test_a_count_a_little_above_the_estimate_is_only_a_fact(issued, adjuster):
    certify(issued.claim, adjuster, {("2A", "DO"): 12})
    assert steps.doubts(issued.claim) == []
    assert "but 10 were intended" in str(steps.noted(issued.claim))
