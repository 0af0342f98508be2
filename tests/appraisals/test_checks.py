from decimal import Decimal

import pytest
from django.urls import reverse

from appraisals import selectors, services
from appraisals.blockers import appraisal_blockers
from policies.models import Policy, SpecialProvisions
from tests.appraisals.builders import change, codes, native_claim, stand
from tests.helpers import submit


def caused_by(claim, cause, **policy):
    claim.causes.update(cause=cause)
    Policy.objects.update(**policy)
    claim.unit.policy.refresh_from_db()
    stand(claim, claim.unit.stage_blocks.first().field_id, DDM=10)
    return claim


def answer(claim, met):
    answers = {check.key: met for check in selectors.cause_checks(claim) if check.asked}
    return services.answer_checks(actor=claim.adjuster, claim=claim, version=claim.version, answers=answers)


@pytest.mark.parametrize("cause", ["fire", "irrigation", "freeze"])
def test_the_adjuster_answers_what_the_record_cannot(claim, cause):
    assert codes(caused_by(claim, cause)) == ["cause_unanswered"]
    claim = answer(claim, False)
    assert codes(claim) == ["cause_not_insured"]
    assert codes(answer(claim, True)) == []


@pytest.mark.parametrize(
    ("set_out", "asked"), [(2020, True), (2021, False), (2023, False), (2024, True), (None, True)]
)
def test_the_set_out_year_decides_freeze_cover(claim, set_out, asked):
    claim.unit.stage_blocks.update(set_out_year=set_out)
    assert [check.asked for check in selectors.cause_checks(caused_by(claim, "freeze"))] == [asked]


@pytest.mark.parametrize(("stage", "words"), [("II", "3 to 7 inches in"), ("III", "above the 7 inches")])
def test_native_freeze_cover_goes_by_size(adjuster, stage, words):
    [check] = selectors.cause_checks(caused_by(native_claim(adjuster, [stage], 2026), "freeze"))
    assert words in check.text


def test_freeze_may_stay_beside_wind_if_it_covers_some_stage_block(appraised):
    appraised.causes.update(percent=50)
    appraised.causes.create(cause="freeze", percent=50)
    assert set(codes(answer(appraised, False))) == {"cause_not_insured"}
    appraised.unit.stage_blocks.filter(field_id="1A").update(set_out_year=2022)
    assert codes(appraised) == []


@pytest.mark.parametrize(
    ("policy", "why"),
    [({"state": "GA"}, "not insured in Georgia"), ({"state": "TX", "first_crop_year": 2024}, "2027")],
)
def test_the_record_can_rule_drought_out(claim, policy, why):
    [blocker] = appraisal_blockers(caused_by(claim, "drought", **policy))
    assert why in blocker.reason


def test_drought_is_asked_about_only_as_far_as_the_special_provisions_are_missing(claim):
    assert len(selectors.cause_checks(caused_by(claim, "drought", state="TX"))) == 2
    SpecialProvisions.objects.create(crop_year=2026, state="TX", drought_insured=True)
    assert [check.key for check in selectors.cause_checks(claim)] == ["drought-years"]


def test_an_answer_given_on_the_page_goes_on_the_narrative(client, claim):
    client.force_login(caused_by(claim, "fire").adjuster)
    submit(client, reverse("appraisals:checks", args=[claim.number]), fire="yes")
    assert selectors.narrative_notes(claim)[-1].endswith("debris removed? Yes (CP 11(a)(6)).")


def test_the_share_is_the_lesser_of_reported_and_held(claim):
    assert selectors.lesser_share(claim, Decimal(".75")) == Decimal(".75")
    change(claim, share_at_loss=Decimal(".6"))
    assert [selectors.lesser_share(claim, Decimal(s)) for s in (".5", "1")] == [Decimal(".5"), Decimal(".6")]
