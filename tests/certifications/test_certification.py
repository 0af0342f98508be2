import datetime

import pytest
from django.core.exceptions import PermissionDenied
from django.utils import timezone

from appraisals.models import Claim, Stand, Status
from certifications import services
from certifications.blockers import certification_blockers
from certifications.paper import CERTIFICATION
from certifications.selectors import certification_state
from certifications.services import Answer
from pecanclaims.core.errors import Refused, Stale
from pecanclaims.core.models import Event, Signer
from pecanclaims.core.signing.services import withdraw_signature
from tests import cast
from tests.certifications.steps import certify, fill_in
from tests.core.signing.steps import sign_all
from tests.helpers import fresh

pytestmark = pytest.mark.usefixtures("quick_pdfs")
DAY = datetime.timedelta(days=1)


def blockers(claim):
    return [blocker.code for blocker in certification_blockers(fresh(claim))]


def factors(claim):
    return [answer["factor"] for answer in certification_state(claim).status.content["answers"]]


def test_a_claim_without_damaged_trees_needs_and_gets_no_certification(claim, adjuster):
    cast.appraise(claim, {"1A": (100, {"undamaged": 10})})
    assert blockers(claim) == []
    with pytest.raises(Refused, match="nothing to certify"):
        services.issue_certification(actor=adjuster, claim=claim)


def test_the_blocker_clears_only_when_both_have_signed(appraised, adjuster):
    assert blockers(appraised) == ["certification_not_issued"]
    form = fill_in(appraised, adjuster)
    assert blockers(appraised) == ["certification_not_received"]
    assert certification_state(appraised).certified is None
    sign_all(CERTIFICATION, form, adjuster, signers=[Signer.INSURED])
    assert blockers(appraised) == ["signature_missing"]
    sign_all(CERTIFICATION, form, adjuster)
    assert blockers(appraised) == []
    assert list(certification_state(appraised).certified.values()) == [40, 10, 100, 125, 125]


def test_an_issued_form_keeps_the_heading_it_was_issued_with(issued):
    before = CERTIFICATION.content(issued)
    type(issued.claim.unit.policy.insured).objects.update(name="Someone Else")
    assert CERTIFICATION.content(fresh(issued)) == before


def test_a_form_cannot_be_signed_before_it_is_filled_in(issued, adjuster):
    with pytest.raises(Refused, match="filled in before"):
        sign_all(CERTIFICATION, issued, adjuster)


@pytest.mark.parametrize(
    ("answer", "fault"),
    [
        (Answer(None, cast.DAMAGED_ON, "dehorned"), "or 0 for none"),
        (Answer(40, None, "dehorned"), "Enter the date"),
        (Answer(40, cast.DAMAGED_ON, ""), "Choose what was done"),
        (Answer(40, cast.DAMAGED_ON, "none"), "has 0 trees"),
        (Answer(0, cast.DAMAGED_ON, "dehorned"), "Leave the date empty"),
        (Answer(40, cast.DAMAGED_ON - DAY, "dehorned"), "before the damage"),
        (Answer(40, datetime.date(2999, 1, 1), "dehorned"), "in the future"),
    ],
)
def test_an_incomplete_or_impossible_answer_is_refused(appraised, adjuster, answer, fault):
    with pytest.raises(Refused, match=fault):
        fill_in(appraised, adjuster, {("1A", "FDDH"): answer})


def test_more_trees_than_intended_count_as_those_intended(appraised, adjuster):
    certify(appraised, adjuster, {("1A", "FDDH"): 50, ("1A", "PDP"): 0})
    assert factors(appraised)[:2] == ["1.000", ".000"]


def test_another_practice_is_recorded_and_flagged_and_earns_nothing(appraised, adjuster):
    certify(appraised, adjuster, {("1A", "FDDH"): Answer(40, cast.DAMAGED_ON, "removed")})
    state = certification_state(appraised)
    assert (state.lines[0].trees, state.certified[state.lines[0].key], factors(appraised)[0]) == (
        40,
        0,
        ".000",
    )
    assert "40 trees were removed instead" in state.remarks[0]


def test_one_dying_tree_left_standing_cancels_the_dying_trees_of_every_line(unit, adjuster):
    sample = (100, {"undamaged": 5, "DDY": 3, "DDM": 2})
    claim = cast.appraise(cast.claim(unit, adjuster, cause="irrigation"), {"1A": sample, "2A": sample})
    certify(claim, adjuster, {("2A", "DDY"): 29})
    assert factors(claim) == ["1.000", ".000", "1.000", ".000"]
    assert "(CP 13(i)(1))" in certification_state(claim).notes[-1]


def test_work_before_the_inspection_blocks_until_consent_is_recorded(appraised, adjuster):
    Claim.objects.update(inspected_on=cast.DAMAGED_ON + 3 * DAY, early_work="none")
    certify(appraised, adjuster, {("1A", "PDP"): Answer(10, cast.DAMAGED_ON + DAY, "pruned")})
    assert blockers(appraised) == ["work_before_inspection"]
    Claim.objects.update(early_work="consent")
    assert blockers(appraised) == []
    assert "before the inspection" in certification_state(fresh(appraised)).notes[0]


def test_a_form_is_not_signed_before_it_was_issued_or_before_its_work(issued, appraised, adjuster):
    fill_in(appraised, adjuster, {("1A", "PDP"): Answer(10, cast.DAMAGED_ON + DAY, "pruned")})
    with pytest.raises(Refused, match="before the form was issued"):
        sign_all(CERTIFICATION, issued, adjuster, on=cast.DAMAGED_ON - DAY)
    with pytest.raises(Refused, match="before some of the work"):
        sign_all(CERTIFICATION, issued, adjuster, on=cast.DAMAGED_ON)


def test_changed_counts_supersede_a_signed_form_and_its_answers_are_offered_again(appraised, adjuster):
    first = certify(appraised, adjuster, {("1A", "FDDH"): 32})
    Stand.objects.filter(trees=100).update(trees=200)
    assert blockers(appraised) == ["certification_superseded"]
    assert certification_state(appraised).certified is None
    second = services.issue_certification(actor=adjuster, claim=appraised)
    assert fresh(first).superseded
    assert [row["trees"].value() for row in CERTIFICATION.questions(second, guided=False).rows][:2] == [
        "32",
        "10",
    ]
    assert not CERTIFICATION.is_answered(second)


def test_a_change_that_leaves_the_counts_alone_supersedes_nothing(appraised, adjuster):
    certify(appraised, adjuster)
    Stand.objects.update(name="North")
    assert blockers(appraised) == []


def test_a_superseded_form_takes_neither_answers_nor_signatures(appraised, adjuster):
    form = fill_in(appraised, adjuster)
    Stand.objects.filter(trees=100).update(trees=200)
    with pytest.raises(Refused, match="superseded"):
        sign_all(CERTIFICATION, form, adjuster)
    with pytest.raises(Refused, match="superseded"):
        services.record_answers(actor=adjuster, certification=form, version=form.version, answers={})


def test_a_corrected_claim_needs_its_own_form_and_is_offered_the_earlier_answers(appraised, adjuster):
    certify(appraised, adjuster, {("1A", "FDDH"): 32})
    corrected = cast.appraise(cast.claim(appraised.unit, adjuster, "2026-00001-C1"))
    Claim.objects.filter(pk=corrected.pk).update(corrects=appraised)
    assert blockers(corrected) == ["certification_not_issued"]
    form = services.issue_certification(actor=adjuster, claim=corrected)
    assert CERTIFICATION.questions(form, guided=True).rows[0]["trees"].value() == "32"


def test_a_second_form_is_issued_only_after_the_first_is_withdrawn_with_a_reason(issued, appraised, adjuster):
    with pytest.raises(Refused, match="already issued"):
        services.issue_certification(actor=adjuster, claim=appraised)
    with pytest.raises(Refused, match="Say why"):
        services.withdraw_certification(actor=adjuster, certification=issued, version=1, reason=" ")
    services.withdraw_certification(actor=adjuster, certification=issued, version=1, reason="Wrong address")
    assert Event.objects.last().reason == "Wrong address"
    assert services.issue_certification(actor=adjuster, claim=appraised) != issued


def test_signed_answers_change_only_after_the_signature_is_withdrawn(appraised, adjuster):
    form = certify(appraised, adjuster)
    assert form.received_on <= timezone.localdate()
    with pytest.raises(Refused, match="withdraw the signature first"):
        fill_in(appraised, adjuster, {("1A", "FDDH"): 1})
    signature = certification_state(appraised).status.valid[Signer.INSURED]
    withdraw_signature(
        actor=adjuster, form=CERTIFICATION, record=form, signature=signature, version=1, reason="Misread"
    )
    assert fresh(form).received_on is None
    certify(appraised, adjuster, {("1A", "FDDH"): 32})
    assert factors(appraised)[0] == ".800"


def test_answers_entered_on_a_stale_page_are_refused(issued, appraised, adjuster):
    answers = {line.key: Answer(0) for line in issued.lines.all()}
    fill_in(appraised, adjuster)
    with pytest.raises(Stale):
        services.record_answers(actor=adjuster, certification=issued, version=issued.version, answers=answers)


@pytest.mark.parametrize("status", [Status.SUBMITTED, Status.FINALIZED])
def test_a_locked_claims_certification_cannot_be_withdrawn(issued, adjuster, status):
    Claim.objects.update(status=status)
    with pytest.raises(Refused, match="This claim is"):
        services.withdraw_certification(actor=adjuster, certification=issued, version=1, reason="No")


def test_only_the_claims_adjuster_or_a_supervisor_issues(appraised, other_adjuster, administrator):
    for user in (other_adjuster, administrator):
        with pytest.raises(PermissionDenied):
            services.issue_certification(actor=user, claim=appraised)
