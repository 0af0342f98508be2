import pytest
from hypothesis import Phase

from appraisals.models import Claim, Status
from pecanclaims.workflow import signing_blockers

from .machine import search
from .moves import appraising, certifying, ending, paying, policy, reviewing

pytestmark = [
    pytest.mark.slow,
    pytest.mark.usefixtures(
        "quick_pdfs", "adjuster", "other_adjuster", "supervisor", "other_supervisor", "administrator"
    ),
]


def noticed(season):
    pass


def paid(season):
    season.walk(season.first)
    season.pay()


def paid_again_and_being_corrected(season):
    paid(season)
    for move in (paying.void_remittance, paying.record_payment, reviewing.correct_claim):
        assert season.attempt(move, season.supervisors[0], season.first)


def struck_again(season):
    assert season.attempt(appraising.file_notice, season.supervisors[0], season.first)
    season.walk(Claim.objects.latest("pk"))


def paid_before_an_earlier_loss_is_filed(season):
    paid(season)
    assert season.attempt(appraising.file_notice, season.supervisors[0], season.first, lambda days: days[1])
    season.walk(Claim.objects.latest("pk"), until=Status.SUBMITTED)


def promised_and_struck_again(season):
    season.walk(season.first, moves=2)
    assert season.attempt(certifying.certify_before_the_work, season.supervisors[0], season.first)
    season.walk(season.first)
    struck_again(season)


def refused_and_struck_again(season):
    season.walk(season.first, moves=5)
    assert season.attempt(ending.refuse_to_sign, season.first.adjuster, season.first)
    struck_again(season)


def every_record_changed(season):
    """After the claim is paid, so that none of these is left to chance."""
    paid(season)
    sue, first = season.supervisors[0], season.first
    for move in (
        policy.assign,
        policy.change_price,
        policy.revise_share,
        policy.change_insured,
        policy.enter_paper_loss,
    ):
        assert season.attempt(move, sue, first)
    assert season.attempt(paying.forfeit, season.outsider, first)
    assert season.attempt(reviewing.correct_claim, sue, first)
    season.walk(Claim.objects.latest("pk"))


def paid_in_error(season):
    paid(season)
    struck_again(season)
    assert season.attempt(ending.enter_in_error, season.supervisors[0], season.first)


@pytest.mark.parametrize(
    "opening",
    [
        noticed,
        paid_again_and_being_corrected,
        paid_before_an_earlier_loss_is_filed,
        promised_and_struck_again,
        refused_and_struck_again,
        every_record_changed,
        paid_in_error,
    ],
)
def test_no_sequence_of_moves_breaks_an_invariant(opening):
    done = search(opening, examples=2, steps=20)
    # The invariants mean little unless claims are finalized and paid.
    assert done["approve"]
    assert done["record_payment"]


def broken_invariant(opening):
    with pytest.raises(AssertionError) as failure:
        search(opening, examples=100, steps=30, phases=[Phase.generate], report_multiple_bugs=False)
    return [frame.name for frame in failure.traceback]


def test_the_search_finds_a_certification_that_is_not_waited_for(monkeypatch):
    monkeypatch.setattr(signing_blockers, "certification_holds", lambda figures: [])
    # A scan of a worksheet that says ESTIMATE would be refused too.
    monkeypatch.setattr("pecanclaims.core.signing.documents._mark", lambda status: "")
    assert "no_claim_is_finalized_without_its_certification" in broken_invariant(noticed)


def test_the_search_finds_a_finalized_claim_that_can_be_edited(monkeypatch):
    monkeypatch.setattr(Claim, "is_editable", property(lambda claim: claim.status != Status.SUBMITTED))
    assert "a_finalized_claim_never_changes" in broken_invariant(paid)


def test_the_search_finds_a_payment_that_todays_records_do_not_support(monkeypatch):
    monkeypatch.setattr("pecanclaims.workflow.payments.waits.disagreements", lambda units: [])

    def repriced(season):
        season.walk(season.first)
        season.attempt(policy.change_price, season.supervisors[0], season.first)

    assert "nothing_is_offered_that_todays_records_do_not_support" in broken_invariant(repriced)
