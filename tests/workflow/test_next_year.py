"""Next year's PAW insures no tree that this year left dead or toppled (CP 8(b)(5), (7))."""

import datetime

import pytest

from appraisals.models import Overlap
from pecanclaims.core import records
from pecanclaims.rules.trees_left import HitStand, counted_once
from pecanclaims.workflow.blockers import blockers
from pecanclaims.workflow.models import PaperLoss
from pecanclaims.workflow.selectors.rolling import tree_losses
from policies import services
from policies.paper import PAW
from policies.selectors import current_paw
from tests.core.signing.steps import sign_all
from tests.helpers import fresh
from tests.policies import build
from tests.policies.build import trees
from tests.workflow import season, steps
from tests.workflow.season import ICE, MAY, flagged, loss

pytestmark = pytest.mark.usefixtures("quick_pdfs")
NEXT_STORM = datetime.date(2026, 10, 6)
DESTROYED = {"7": (600, {"DO": 30})}
TOPPLED = {"8": (150, {"FDR": 10})}


@pytest.fixture
def unit(company, adjuster):
    season.prices()
    season.prices(2027)
    return season.enter(adjuster)


def roll(unit):
    policy = fresh(unit.policy)
    with season.in_the_spring(2026):
        return services.roll_over(
            actor=policy.entered_by, policy=policy, losses=tree_losses(policy)
        ).units.get()


def insured(unit):
    return {field_id: actual for field_id, _, _, actual in build.lines(unit)}


def stopped(claim):
    return [
        each.reason
        for each in blockers(fresh(claim))
        if each.code in ("last_year_damage", "last_year_unappraised")
    ]


@pytest.mark.parametrize(
    ("samples", "left"),
    [(DESTROYED, "600 destroyed"), (TOPPLED, "150 toppled"), ({"7": (400, {"FDDH": 20})}, "400 dehorned")],
)
def test_a_loss_after_the_roll_over_blocks_next_year(client, unit, adjuster, samples, left):
    new = roll(unit)
    claim = loss(new, adjuster, DESTROYED, NEXT_STORM)
    assert not stopped(claim)
    loss(unit, adjuster, samples, MAY)
    assert left in stopped(claim)[0]
    client.force_login(adjuster)
    assert left in client.get(f"/units/{new.pk}/paw/").text


@pytest.mark.parametrize(("found", "flags"), [(400, 0), (450, 1)])
def test_a_revision_clears_it_and_the_reviewer_sees_any_difference(unit, adjuster, found, flags):
    new = roll(unit)
    build.revise(new)
    sign_all(PAW, current_paw(new), adjuster)
    records.log(loss(unit, adjuster, DESTROYED, MAY).stands.get(), actor=adjuster, action="Added stand")
    claim = loss(new, adjuster, {"7": (300, {"DO": 20})}, NEXT_STORM)
    assert stopped(claim)
    build.revise(new)
    build.block(new, trees(found, "III"), number="7")
    sign_all(PAW, current_paw(new), adjuster)
    assert (stopped(claim), len(flagged(claim, "Last year’s damage"))) == ([], flags)


def test_next_year_waits_for_a_loss_that_is_not_appraised(unit, adjuster):
    loss(unit, adjuster, {}, MAY)
    assert "not appraised" in stopped(loss(roll(unit), adjuster, DESTROYED, NEXT_STORM))[0]


def test_a_loss_settled_on_paper_must_show_next_year(unit, adjuster):
    paper = PaperLoss.objects.create(unit=unit, damaged_on=ICE, indemnity=1)
    paper.lines.create(stage_block=unit.stage_blocks.first(), damage=90_000)
    assert "settled on paper" in stopped(loss(roll(unit), adjuster, DESTROYED, NEXT_STORM))[0]


@pytest.mark.slow
@pytest.mark.parametrize(("reset", "left"), [(0, 350), (100, 450), (150, 500)])
def test_toppled_trees_are_insured_next_year_only_if_reset(unit, adjuster, supervisor, reset, left):
    steps.finalize(loss(unit, adjuster, TOPPLED), supervisor, {("8", "FDR"): reset})
    new = roll(unit)
    assert insured(new) == {"7": 1000, "8": left}
    assert not stopped(loss(new, adjuster, DESTROYED, NEXT_STORM))


@pytest.mark.parametrize("status", ["open", "uncertified", "denied"])
def test_trees_are_gone_next_year_though_their_claim_was_not_paid(unit, adjuster, status):
    loss(unit, adjuster, DESTROYED)
    unit.claims.update(status=status)
    assert insured(roll(unit))["7"] == 400


def test_a_tree_in_two_losses_counts_once_for_the_worse(unit, adjuster):
    storm = loss(unit, adjuster, {"7": (400, {"FDDH": 20})})
    ice = loss(unit, adjuster, {"7": (400, {"DO": 20})}, ICE)
    Overlap.objects.create(claim=ice, earlier=storm, stage_block=unit.stage_blocks.first(), trees=400)
    new = roll(unit)
    assert build.lines(new)[0] == ("7", "III", 600, 600)
    assert not stopped(loss(new, adjuster, DESTROYED, NEXT_STORM))


@pytest.mark.parametrize(
    ("stands", "counts"),
    [
        (
            [
                (400, {"pruned": 400}),
                (400, {"pruned": 400}, {0: 400}),
                (400, {"pruned": 400}, {0: 400, 1: 400}),
            ],
            {"pruned": 400},
        ),
        ([(400, {"destroyed": 400}), (500, {"destroyed": 500}, {0: 400})], {"destroyed": 500}),
        ([(150, {"toppled": 150}), (200, {"pruned": 200}, {0: 100})], {"toppled": 150, "pruned": 100}),
        (
            [(400, {"destroyed": 200, "pruned": 100}), (200, {"destroyed": 100}, {0: 200})],
            {"destroyed": 300, "pruned": 50},
        ),
    ],
)
def test_shared_trees_are_like_the_rest_of_their_stands(stands, counts):
    found = counted_once([HitStand(*stand) for stand in stands])
    assert {fate: count for fate, count in found.items() if count} == counts
