"""A correction keeps what was decided on an amount held for native trees, and its notice names the debt."""

import datetime

import pytest

from pecanclaims.core.errors import Refused
from pecanclaims.rules.vocabulary import Kind
from pecanclaims.workflow.paper import STATEMENT
from pecanclaims.workflow.payments import services
from pecanclaims.workflow.payments.models import Payment
from pecanclaims.workflow.payments.selectors import totals
from pecanclaims.workflow.selectors.settling import settle_claim
from tests.certifications.steps import set_out, verify_replanting
from tests.helpers import fresh
from tests.workflow import season
from tests.workflow.endings.steps import by_the_company, codes, letter_text, notify
from tests.workflow.payments.builders import set_today
from tests.workflow.payments.seasons import correct, correction, move, offers, settle_up
from tests.workflow.steps import finalize

from .orchard import storm_on

TOO_LATE = datetime.date(2027, 7, 1)


@pytest.fixture
def unit(enter):
    return enter(type_code="794")


def decide(service, claim, supervisor, part="held_for_set_out"):
    held = claim.payments.get(part=part)
    return service(actor=supervisor, payment=held, version=held.version)


def money(unit):
    return {
        name: amount for name, amount in totals(Payment.objects.filter(claim__unit=unit)).items() if amount
    }


def lowered(claim, supervisor, kind, trees):
    found = {(claim.stands.get().stage_block_id, kind): trees}
    return by_the_company(correction(claim, supervisor), supervisor, reuse=True, found=found)


@pytest.mark.parametrize(("trees", "indemnity"), [(700, 80_800), (800, 111_800)])
def test_a_forfeit_stays_forfeited_and_counts_once(storm, supervisor, monkeypatch, trees, indemnity):
    set_today(monkeypatch, TOO_LATE)
    decide(services.forfeit, storm, supervisor)
    told = STATEMENT.status(settle_claim(correct(storm, supervisor, trees))).content["to_do"]
    assert [sentence[:28] for sentence in told] == ["What you earned or forfeited"]
    assert money(storm.unit) == {"to_pay": indemnity * 3 // 10, "lost": indemnity * 7 // 10}


@pytest.mark.parametrize("stage", ["certified", "released", "paid"])
def test_lowering_only_the_dehorned_count_leaves_the_set_out_earned(
    enter, adjuster, supervisor, other_supervisor, stage
):
    unit = enter(type_code="794", olo=True)
    storm = finalize(season.loss(unit, adjuster, {"7": (1200, {"DO": 35, "FDDH": 15})}), supervisor)
    set_out(storm, adjuster)
    if stage != "certified":
        assert decide(services.release, storm, supervisor).payable == 136_710
    if stage == "paid":
        settle_up(unit, supervisor)
    notify(copy := lowered(storm, supervisor, Kind.FDDH, 300))
    corrected = finalize(copy, other_supervisor)
    if stage == "certified":
        decide(services.release, corrected, other_supervisor)
    assert corrected.payments.get(part="held_for_set_out").release.earned == 136_710
    assert money(unit) == ({"paid": 245_520, "to_recover": 8_370} if stage == "paid" else {"to_pay": 237_150})


@pytest.mark.parametrize("is_paid", [True, False])
def test_more_trees_hold_only_the_further_amount_and_the_deadline_takes_nothing_back(
    storm, adjuster, supervisor, monkeypatch, is_paid
):
    set_out(storm, adjuster, {"7": 390})
    decide(services.release, storm, supervisor)
    if is_paid:
        settle_up(storm.unit, supervisor)
    corrected = correct(storm, supervisor, trees=880)
    settle_up(storm.unit, supervisor)
    # Half of $73,920 was earned. The 100 more trees add $31,000, of which 70% is held.
    assert money(storm.unit) == {"paid": 40_980 + 36_960, "lost": 36_960, "held": 21_700}
    set_today(monkeypatch, TOO_LATE)
    # $95,620 × 390 ÷ 880
    assert decide(services.release, corrected, supervisor).release.earned == 42_360
    assert sum(amount for _, amount in offers(storm.unit)) == 42_360 - 36_960


def test_ctv_that_was_released_is_not_taken_back_when_more_trees_go_unplanted(
    enter, adjuster, supervisor, monkeypatch
):
    storm = finalize(storm_on(enter(ctv=True), adjuster), supervisor)
    verify_replanting(storm, adjuster)
    earned = decide(services.release, storm, supervisor, "held_for_replanting").payable
    corrected = correct(storm, supervisor, trees=880)
    settle_up(storm.unit, supervisor)
    set_today(monkeypatch, datetime.date(2031, 1, 1))
    forfeited = decide(services.forfeit, corrected, supervisor, "held_for_replanting")
    assert (forfeited.release.earned, forfeited.forfeited, offers(storm.unit)) == (earned, 7_750, [])


@pytest.mark.parametrize("held", ["held", "forfeited", "earned in part"])
def test_the_notice_names_what_is_then_demanded(
    storm, adjuster, supervisor, other_supervisor, monkeypatch, held
):
    if held == "earned in part":
        set_out(storm, adjuster, {"7": 100})
        decide(services.release, storm, supervisor)
    elif held == "forfeited":
        set_today(monkeypatch, TOO_LATE)
        decide(services.forfeit, storm, supervisor)
    settle_up(storm.unit, supervisor)
    letter = notify(copy := lowered(storm, supervisor, Kind.DO, 650))
    finalize(copy, other_supervisor)
    debt = money(storm.unit)["to_recover"]
    assert money(storm.unit)["paid"] < fresh(copy).finalization.indemnity
    assert f"<b>${debt:,}</b> more" in letter_text(letter)
    assert f'<td>Pecan Grower</td> <td class="num">${debt:,}</td>' in letter_text(letter)


def test_another_debt_needs_another_notice(storm, supervisor):
    notify(copy := lowered(storm, supervisor, Kind.DO, 650))
    assert "correction_notice" not in codes(copy)
    move(storm, supervisor, 31_680)
    with pytest.raises(Refused, match="Send the insured a Notice of Correction"):
        finalize(copy, supervisor)
