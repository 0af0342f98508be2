"""Ruling R12 in the records: the insured certifies that no tree is left, and the adjuster finds it."""

import pytest
from django.urls import reverse

from certifications import services
from certifications.answers import entry_name
from certifications.blockers import certification_blockers
from certifications.paper import CERTIFICATION
from certifications.selectors import certification_state, earlier_answers, short_follow_ups
from certifications.services import Answer
from pecanclaims.core.errors import Refused
from pecanclaims.core.models import Signer
from pecanclaims.core.signing.services import withdraw_signature
from pecanclaims.workflow.selectors.settling import settle_claim
from tests import cast
from tests.certifications.steps import certify, fill_in, record_bulletin
from tests.helpers import fresh, submit
from tests.workflow.steps import noted

pytestmark = pytest.mark.usefixtures("quick_pdfs")


@pytest.fixture
def dying(unit, adjuster):
    """An estimated 400 dying trees."""
    claim = cast.claim(unit, adjuster, cause="irrigation")
    return cast.appraise(claim, {"2A": (1000, {"undamaged": 30, "DDY": 20})})


def removed(trees, none_left=True):
    return {("2A", "DDY"): Answer(trees, cast.DAMAGED_ON, "removed", none_left=none_left)}


def find(form, user, none_left=True):
    found = {line.key: none_left for line in form.lines.all()}
    services.check_none_left(
        actor=user, certification=form, version=fresh(form).version, found=found, note="Walked it"
    )


def factor(claim):
    return settle_claim(fresh(claim)).result["lines"]["2A"]["factor"]["DDY"]


def blockers(claim):
    return [blocker.code for blocker in certification_blockers(fresh(claim))]


def flagged(claim):
    return " ".join(flag.detail for flag in noted(claim))


def test_the_insureds_word_alone_earns_nothing_and_waits_for_the_adjuster(dying, adjuster):
    certify(dying, adjuster, removed(393))
    assert (factor(dying), blockers(dying)) == ("0.000", ["none_left_unchecked"])


@pytest.mark.parametrize(
    ("any_left", "expected", "seen"), [("no", "1.000", "none"), ("yes", "0.000", "some")]
)
def test_the_adjusters_finding_decides_and_the_reviewer_sees_it(
    client, dying, adjuster, any_left, expected, seen
):
    line = certify(dying, adjuster, removed(393)).lines.get()
    client.force_login(adjuster)
    url = reverse("certifications:none_left", args=[dying.number])
    submit(client, url, note="Walked it", **{entry_name(line, "any_left"): any_left})
    assert (factor(dying), blockers(dying)) == (expected, [])
    assert certification_state(fresh(dying)).status.content["answers"][0]["factor"] == expected.lstrip("0")
    assert f"{adjuster} found {seen} left: Walked it" in flagged(dying)


@pytest.mark.parametrize("none_left", [None, False])
def test_the_adjuster_cannot_find_what_the_insured_did_not_certify(dying, adjuster, none_left):
    form = certify(dying, adjuster, removed(393, none_left))
    with pytest.raises(Refused, match="No signed answer"):
        find(form, adjuster)
    assert blockers(dying) == []
    assert ("does not say if any is left" in flagged(dying)) == (none_left is None)


def test_nothing_needs_checking_where_all_the_intended_trees_were_removed(dying, adjuster):
    certify(dying, adjuster, removed(400))
    assert (factor(dying), blockers(dying)) == ("1.000", [])


def test_under_nine_tenths_asks_for_a_reappraisal(client, dying, adjuster):
    find(certify(dying, adjuster, removed(359)), adjuster)
    client.force_login(adjuster)
    assert (
        "Reappraise field 2A" in client.get(reverse("certifications:certification", args=[dying.number])).text
    )
    assert (factor(dying), "reappraised" in flagged(dying)) == ("0.000", True)


def test_new_answers_need_a_new_finding(dying, adjuster):
    form = certify(dying, adjuster, removed(393))
    find(form, adjuster)
    signature = certification_state(dying).status.valid[Signer.INSURED]
    withdraw_signature(
        actor=adjuster,
        form=CERTIFICATION,
        record=form,
        signature=signature,
        version=signature.version,
        reason="Miscopied",
    )
    certify(dying, adjuster, removed(370))
    assert blockers(dying) == ["none_left_unchecked"]


def test_it_is_not_asked_or_taken_before_the_work(dying, adjuster, supervisor):
    record_bulletin(supervisor)
    with pytest.raises(Refused, match="after the work"):
        fill_in(dying, adjuster, removed(393), before_work=True)
    assert "any_left" not in CERTIFICATION.questions(certification_state(dying).current, guided=True).rows[0]


def test_it_is_not_taken_of_trees_that_survive(appraised, adjuster):
    with pytest.raises(Refused, match="only of destroyed trees"):
        fill_in(
            appraised, adjuster, {("1A", "FDDH"): Answer(30, cast.DAMAGED_ON, "dehorned", none_left=True)}
        )


@pytest.mark.parametrize(
    ("trees", "any_left", "short"), [(393, "no", False), (393, "", True), (359, "no", True)]
)
def test_a_follow_up_can_find_none_left(client, dying, adjuster, supervisor, trees, any_left, short):
    record_bulletin(supervisor)
    form = certify(dying, adjuster, before_work=True)
    line = form.lines.get()
    client.force_login(adjuster)
    found = {entry_name(line, "trees"): trees, entry_name(line, "any_left"): any_left}
    submit(
        client,
        reverse("certifications:follow_up", args=[dying.number]),
        note="Visit",
        verified_on=form.issued_on,
        **found,
    )
    assert short_follow_ups(dying).exists() == short
    assert ("and none left" in flagged(dying)) == bool(any_left)

    services.withdraw_certification(actor=adjuster, certification=form, version=form.version, reason="Again")
    offered = earlier_answers(services.issue_certification(actor=adjuster, claim=dying))[line.key]
    assert (offered.trees, offered.none_left) == (trees, True if any_left else None)
