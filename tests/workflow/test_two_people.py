"""Whoever entered or changed what decides an amount does not make it payable."""

import datetime
from decimal import Decimal

import pytest
from django.urls import reverse
from django.utils import timezone

from appraisals import services as appraisals
from appraisals.models import Claim, Status
from certifications.paper import CERTIFICATION
from certifications.selectors import certification_state
from certifications.services import correct_follow_up, verify_follow_up, withdraw_set_out
from pecanclaims.core.errors import Refused
from pecanclaims.core.models import Signature
from pecanclaims.core.signing import links
from pecanclaims.queues.models import SpotCheck
from pecanclaims.queues.services import assign, record_findings
from pecanclaims.workflow import services
from pecanclaims.workflow.blockers import blockers
from policies import services as policies
from policies.models import Price
from tests import cast
from tests.certifications.steps import certify, fill_in, record_bulletin, set_out, verify_replanting
from tests.core.signing.steps import sign_all
from tests.helpers import fresh, shown, submit
from tests.policies import build
from tests.scans import paper
from tests.workflow import season, steps
from tests.workflow.payments.seasons import payable_now

pytestmark = pytest.mark.usefixtures("quick_pdfs")
ANOTHER = "so another supervisor must"


@pytest.fixture
def storm(adjuster):
    """Worth $80,000. Its notice is on record, and the supervisor may have entered all that came before it."""
    season.prices()
    claim = season.loss(season.enter(adjuster), adjuster, {"7": (600, {"DO": 40})})
    values = {"remarks": "Seen on foot."}
    return appraisals.record_inspection(actor=adjuster, claim=claim, version=claim.version, values=values)


def press_approve(client, claim, user):
    """With an answer to each doubt."""
    client.force_login(user)
    answers = {doubt.key: "Checked." for doubt in steps.doubts(claim)}
    return submit(client, reverse("workflow:review", args=[claim.number]), **answers)


def raise_the_stand(claim, actor):
    stand = claim.stands.get()
    values = {"stage_block": stand.stage_block, "trees": 800, "stand": stand, "version": stand.version}
    appraisals.save_stand(actor=actor, claim=claim, **values)


def appraise_and_hand_on(claim, actor):
    adjuster = claim.adjuster
    [claim] = assign(actor=actor, claims={claim: claim.version}, adjuster=actor)
    appraisals.add_trees(actor=actor, stand=claim.stands.get(), trees=[("DO", None)])
    assign(actor=actor, claims={claim: fresh(claim).version}, adjuster=adjuster)


def change_the_share(claim, actor):
    values = {"share_at_loss": Decimal(1)}
    appraisals.record_inspection(actor=actor, claim=claim, version=claim.version, values=values)


def change_the_date(claim, actor):
    values, causes = {"damaged_on": datetime.date(2025, 10, 5)}, [appraisals.CauseEntry("wind")]
    appraisals.change_notice(actor=actor, claim=claim, version=claim.version, values=values, causes=causes)


def enter_a_paper_loss(claim, actor):
    values = {"damaged_on": datetime.date(2025, 8, 1), "indemnity": 0}
    lines = {claim.unit.stage_blocks.get(field_id="8"): services.PaperLine(20_000)}
    return services.save_paper_loss(actor=actor, unit=claim.unit, values=values, lines=lines)


def remove_a_paper_loss(claim, actor):
    loss = enter_a_paper_loss(claim, claim.adjuster)
    services.remove_paper_loss(actor=actor, loss=loss, version=loss.version, reason="Another unit")


def correct_the_coverage(claim, actor):
    election = claim.unit.policy.elections.get()
    values = {"type_code": "791", "coverage": Decimal(".80")}
    policies.save_election(
        actor=actor,
        policy=claim.unit.policy,
        election=election,
        values=values,
        version=election.version,
        reason="As on the application",
    )


def revise_the_paw(claim, actor):
    paw = policies.revise_paw(actor=actor, unit=claim.unit, reason="Recounted")
    block = paw.blocks.get(number="8")
    policies.remove_block(actor=actor, block=block, version=block.version)


def raise_the_price(claim, actor):
    price = Price.objects.get(stage="III")
    policies.save_price(actor=actor, price=price, values={"tree_price": Decimal(400)}, version=price.version)


def sign_for_the_insured(claim, actor):
    form = fill_in(claim, claim.adjuster)
    token = links.make_links(actor=actor, forms=[(CERTIFICATION, form)], method=Signature.Method.SCREEN)
    link, status = links.open_link(token)
    links.sign_by_link(link=link, name="I. M. Insured", consent=True, seen=status.digest)
    sign_all(CERTIFICATION, form, claim.adjuster)


def follow_up(claim, actor, trees=600):
    [line] = certification_state(fresh(claim)).lines
    found = {"trees": {line.key: trees}, "verified_on": timezone.localdate(), "note": "A visit."}
    return verify_follow_up(actor=actor, claim=claim, **found)


def certify_before_the_work(claim, supervisor):
    record_bulletin(supervisor, damaged_from=season.STORM, damaged_to=season.STORM)
    certify(claim, claim.adjuster, before_work=True)


def verify_the_work(claim, actor):
    certify_before_the_work(claim, actor)
    follow_up(claim, actor)


@pytest.mark.parametrize(
    ("work", "part"),
    [
        (raise_the_stand, "appraisal"),
        (appraise_and_hand_on, "appraisal"),
        (change_the_share, "inspection"),
        (change_the_date, "notice"),
        (fill_in, "certified counts"),
        (sign_for_the_insured, "certified counts"),
        (verify_the_work, "follow-up"),
        (enter_a_paper_loss, "losses settled on paper"),
        (remove_a_paper_loss, "losses settled on paper"),
        (correct_the_coverage, "policy"),
        (revise_the_paw, "PAW"),
        (raise_the_price, "prices or factors"),
    ],
)
def test_a_supervisor_who_did_the_work_cannot_approve_it_and_another_can(
    client, storm, supervisor, other_supervisor, work, part
):
    work(storm, supervisor)
    claim = steps.submit(storm)
    assert f"You entered or changed this claim’s {part}, {ANOTHER}" in shown(
        press_approve(client, claim, supervisor)
    )
    assert (fresh(claim).status, blockers(claim)[-1].code) == (Status.SUBMITTED, "second_person")
    press_approve(client, claim, other_supervisor)
    assert fresh(claim).is_frozen


def test_supervising_is_no_work_on_the_claim(client, adjuster, supervisor):
    season.prices()
    unit = season.enter(adjuster)
    raise_the_price(None, supervisor)
    dates = dict.fromkeys(["damaged_on", "notice_on"], season.STORM)
    claim = appraisals.file_notice(
        actor=supervisor, unit=unit, causes=[appraisals.CauseEntry("wind")], **dates
    )
    [claim] = assign(actor=supervisor, claims={claim: claim.version}, adjuster=adjuster)
    values = {"inspected_on": season.STORM, "early_work": "none"}
    appraisals.record_inspection(actor=adjuster, claim=claim, version=claim.version, values=values)
    cast.appraise(claim, {"7": (600, {"DO": 10})})
    appraisals.accept_short_sample(actor=supervisor, claim=claim, reason="Flooded")
    elsewhere = build.PLACE | {"county_code": "177", "stage": "III", "tree_price": Decimal(1)}
    policies.save_price(actor=supervisor, values=elsewhere)
    claim = steps.submit(claim)
    services.return_claim(
        actor=supervisor, claim=claim, version=claim.version, comments=[("Narrative", "More")]
    )
    claim = steps.submit(claim)
    assert blockers(claim) == []
    press_approve(client, claim, supervisor)
    assert fresh(claim).is_frozen


def test_the_work_follows_a_claim_into_its_correction_and_its_5_percent_review(
    storm, supervisor, other_supervisor
):
    appraise_and_hand_on(storm, supervisor)
    final = steps.finalize(storm, other_supervisor)
    check = SpotCheck.objects.create(claim=final, selected_on=timezone.localdate())
    with pytest.raises(Refused, match=ANOTHER):
        record_findings(
            actor=supervisor, spot_check=check, version=1, reviewed_on=check.selected_on, result="agrees"
        )
    correction = appraisals.copy_for_correction(actor=other_supervisor, claim=final, reason="Recounted")
    with pytest.raises(Refused, match=ANOTHER):
        steps.finalize(correction, supervisor)


def test_a_company_with_too_few_supervisors_is_told_whom_it_needs(client, storm, supervisor, company):
    raise_the_stand(storm, supervisor)
    claim = steps.submit(storm)
    client.force_login(supervisor)
    for page in (claim.get_absolute_url(), reverse("workflow:review", args=[claim.number])):
        assert "needs one more supervisor, who has not worked on this claim" in shown(client.get(page))
    company.large_claim = 1
    company.save()
    assert "needs two more supervisors" in blockers(claim)[-1].reason


def test_a_short_sample_that_its_own_sampler_accepted_is_a_doubt(claim, supervisor):
    stand = cast.appraise(claim, {"2A": (1100, {"DO": 8})}).stands.get()
    appraisals.add_trees(actor=supervisor, stand=stand, trees=[("DO", None)])
    appraisals.accept_short_sample(actor=supervisor, claim=claim, reason="Enough")
    assert [doubt.code for doubt in steps.doubts(claim)] == ["own_short_sample"]


def held(claim, supervisor, **options):
    unit = cast.unit("7", **options)
    claim = cast.appraise(
        cast.claim(unit, claim.adjuster, "HELD"), {"2A": (1100, {"undamaged": 10, "DO": 40})}
    )
    return steps.finalize(claim, supervisor)


def press_release(client, claim, user):
    client.force_login(user)
    payment = claim.payments.get(state="held")
    response = submit(client, reverse("payments:release", args=[claim.number, payment.slug]))
    return "released" if fresh(payment).state == "due" else shown(response)


@pytest.mark.parametrize(
    ("options", "work"), [({"ctv": True}, verify_replanting), ({"type_code": "794"}, set_out)]
)
def test_whoever_recorded_the_planting_cannot_release_what_it_earns(
    client, claim, supervisor, other_supervisor, options, work
):
    claim = held(claim, supervisor, **options)
    work(claim, supervisor)
    assert ANOTHER in press_release(client, claim, supervisor)
    assert press_release(client, claim, other_supervisor) == "released"


def test_a_set_out_form_without_a_code_is_confirmed_or_withdrawn_before_any_release(
    client, claim, supervisor
):
    claim = held(claim, supervisor, type_code="794")

    def record():
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr("tests.core.signing.steps.signed_scan", lambda _: paper.upload_of([paper.letter()]))
            return set_out(claim, claim.adjuster)

    form = record()
    assert "No version code could be read" in press_release(client, claim, supervisor)
    withdraw_set_out(actor=supervisor, certification=form, version=form.version, reason="It is a letter")
    form = record()
    review = reverse("workflow:review", args=[claim.number])
    submit(client, review, only_answers="yes", **{steps.doubts(claim)[0].key: "Signed by both."})
    assert press_release(client, claim, supervisor) == "released"
    with pytest.raises(Refused, match="Only a corrected claim"):
        withdraw_set_out(actor=supervisor, certification=form, version=form.version, reason="More")


def test_taking_back_a_shortfall_frees_no_payment_until_a_second_person_agrees(
    storm, supervisor, other_supervisor
):
    certify_before_the_work(storm, supervisor)
    final = steps.finalize(storm, supervisor)
    short = follow_up(final, final.adjuster, 300)
    found = {"trees": {short.lines.get().line.key: 600}, "verified_on": short.verified_on, "note": "Again."}
    correct_follow_up(actor=supervisor, claim=final, version=short.version, reason="Miscounted", **found)
    assert payable_now(fresh(final)) == 0
    with pytest.raises(Refused, match="another supervisor must answer"):
        steps.answer_doubts(final, supervisor)
    steps.answer_doubts(final, other_supervisor)
    assert payable_now(fresh(final)) == 80_000


def test_a_5_percent_review_that_differs_stops_the_payment_until_it_is_answered(storm, supervisor):
    final = steps.finalize(storm, supervisor)
    check = SpotCheck.objects.create(claim=final, selected_on=timezone.localdate())
    found = {"reviewed_on": check.selected_on, "result": "differs", "findings": "Two trees still stand."}
    record_findings(actor=supervisor, spot_check=check, version=1, **found)
    assert payable_now(fresh(final)) == 0
    steps.answer_doubts(final, supervisor)
    assert payable_now(fresh(final)) == 80_000


def denied(claim, supervisor, whole=True):
    values = {"whole": whole, "ground": "no_cover", "explanation": "The premium was never paid."}
    denial = services.propose_denial(actor=claim.adjuster, claim=claim, **values)
    services.approve_denial(actor=supervisor, denial=denial, version=denial.version)
    return fresh(denial)


def press_withdraw(client, claim, user):
    client.force_login(user)
    return submit(client, reverse("workflow:withdraw", args=[claim.number]), reason="No need", warned="on")


@pytest.mark.parametrize("is_denied", [True, False])
def test_an_adjuster_cannot_free_a_payment_by_withdrawing_its_correction(
    client, storm, supervisor, is_denied
):
    final = steps.finalize(storm, supervisor)
    correction = appraisals.copy_for_correction(actor=supervisor, claim=final, reason="No coverage")
    if is_denied:
        denied(correction, supervisor)
    assert "only a supervisor can withdraw it" in press_withdraw(client, correction, final.adjuster).text
    assert payable_now(fresh(final)) == 0
    press_withdraw(client, correction, supervisor)
    assert payable_now(fresh(final)) == 80_000


def test_a_supervisor_who_adjusted_the_claim_can_undo_no_denial(client, storm, supervisor, other_supervisor):
    Claim.objects.update(adjuster=supervisor)
    denial = denied(fresh(storm), other_supervisor, whole=False)
    assert ANOTHER in press_withdraw(client, storm, supervisor).text
    with pytest.raises(Refused, match=ANOTHER):
        services.drop_denial(actor=supervisor, denial=denial, version=denial.version, reason="Wrong")
    services.drop_denial(actor=other_supervisor, denial=denial, version=denial.version, reason="Wrong")
    assert [doubt.code for doubt in steps.doubts(storm)] == ["denial_reversed"]
