import datetime

import pytest
from django.core.exceptions import PermissionDenied
from django.urls import reverse

from appraisals.models import Claim, Status
from certifications import services
from certifications.blockers import certification_blockers
from certifications.models import Bulletin, FollowUp
from certifications.selectors import certification_state, earlier_answers, open_follow_up, short_follow_ups
from certifications.services import Answer
from pecanclaims.core.errors import Refused, Stale
from pecanclaims.core.models import Event
from tests import cast
from tests.certifications.steps import certify, fill_in, record_bulletin
from tests.helpers import submit

pytestmark = pytest.mark.usefixtures("quick_pdfs")


def test_only_a_supervisor_records_a_bulletin(adjuster):
    with pytest.raises(PermissionDenied):
        record_bulletin(adjuster)


def test_the_page_says_when_a_bulletins_dates_are_reversed(client, supervisor):
    client.force_login(supervisor)
    url = reverse("certifications:new_bulletin")
    values = {"reference": "TEST-1", "states": ["FL", "GA"], "damaged_from": "9/19/25", "in_force": "on"}
    assert "before the first" in submit(client, url, damaged_to="9/18/25", **values).text
    submit(client, url, damaged_to="9/20/25", **values)
    assert Bulletin.objects.get().states == "FL GA"


@pytest.mark.parametrize(
    "values",
    [
        {"states": "FL"},
        {"in_force": False},
        {"damaged_from": datetime.date(2025, 9, 20), "damaged_to": datetime.date(2025, 9, 21)},
    ],
)
def test_signing_before_the_work_needs_a_bulletin_that_covers_the_claim(appraised, supervisor, values):
    record_bulletin(supervisor, **values)
    with pytest.raises(Refused, match="No emergency bulletin"):
        services.issue_certification(actor=supervisor, claim=appraised, before_work=True)


def test_a_bulletin_waives_no_signature(appraised, adjuster, supervisor):
    record_bulletin(supervisor)
    fill_in(appraised, adjuster, before_work=True)
    assert [blocker.code for blocker in certification_blockers(appraised)] == ["certification_not_received"]


def test_work_may_be_certified_ahead_and_the_follow_up_outlives_finalizing(
    client, appraised, adjuster, supervisor
):
    record_bulletin(supervisor)
    ahead = {
        ("1A", "FDDH"): Answer(40, datetime.date(2999, 1, 1), "dehorned"),
        ("1A", "PDP"): Answer(10, None, "pruned"),
    }
    form = certify(appraised, adjuster, ahead, before_work=True, issued_on=cast.DAMAGED_ON)
    assert certification_blockers(appraised) == []
    assert "bulletin TEST-1" in certification_state(appraised).notes[0]
    Claim.objects.update(status=Status.FINALIZED)
    assert open_follow_up(appraised) == form
    client.force_login(adjuster)
    found = {f"trees_{line.pk}": line.intended for line in form.lines.all()}
    submit(
        client,
        reverse("certifications:follow_up", args=[appraised.number]),
        verified_on="11/1/25",
        note="Visit",
        **found,
    )
    assert (open_follow_up(appraised), FollowUp.objects.get().is_short) == (None, False)


def test_work_found_short_is_flagged_and_offered_to_the_next_form(appraised, adjuster, supervisor):
    record_bulletin(supervisor)
    form = certify(appraised, adjuster, before_work=True, issued_on=cast.DAMAGED_ON)
    found = {line.key: 5 for line in form.lines.all()}
    verify = {"actor": adjuster, "claim": appraised, "verified_on": cast.DAMAGED_ON, "note": "Visit"}
    with pytest.raises(Refused, match="or 0 for none"):
        services.verify_follow_up(trees={}, **verify)
    services.verify_follow_up(trees=found, **verify)
    assert [blocker.code for blocker in certification_blockers(appraised)] == ["follow_up_short"]
    assert list(short_follow_ups()) == [form]
    services.withdraw_certification(actor=adjuster, certification=form, version=form.version, reason="Short")
    offered = earlier_answers(services.issue_certification(actor=adjuster, claim=appraised))
    assert {answer.trees for answer in offered.values()} == {5}


@pytest.fixture
def found_short(appraised, adjuster, supervisor):
    """A follow-up of 5 trees a line, and the arguments that correct it to the whole work."""
    record_bulletin(supervisor)
    lines = certify(appraised, adjuster, before_work=True, issued_on=cast.DAMAGED_ON).lines.all()
    entries = {"claim": appraised, "verified_on": cast.DAMAGED_ON, "note": "Visit"}
    services.verify_follow_up(actor=adjuster, trees={line.key: 5 for line in lines}, **entries)
    return entries | {"trees": {line.key: line.intended for line in lines}, "version": 1, "reason": "Misread"}


def test_a_follow_up_is_corrected_on_its_page_and_the_history_keeps_both(
    client, appraised, adjuster, found_short
):
    client.force_login(adjuster)
    url = reverse("certifications:correct_follow_up", args=[appraised.number])
    assert 'value="5"' in client.get(url).text
    whole = {f"trees_{line.pk}": line.intended for line in certification_state(appraised).lines}
    submit(client, url, verified_on=cast.DAMAGED_ON, note="Visit", reason="Misread", **whole)
    assert certification_blockers(appraised) == []
    event = Event.objects.filter(action="Corrected a verified line").first()
    assert (event.actor, event.changes[0]["before"], event.reason) == (adjuster, "5", "Misread")
    with pytest.raises(Stale):
        services.correct_follow_up(actor=adjuster, **found_short)


def test_a_correction_needs_a_reason_a_change_and_a_possible_date(adjuster, found_short):
    for wrong, refusal in (
        ({"reason": " "}, "Say what was wrong"),
        ({"trees": dict.fromkeys(found_short["trees"], 5)}, "already on record"),
        ({"trees": {}}, "or 0 for none"),
        ({"verified_on": datetime.date(2025, 1, 1)}, "Enter a date from"),
    ):
        with pytest.raises(Refused, match=refusal):
            services.correct_follow_up(actor=adjuster, **found_short | wrong)


def test_only_a_supervisor_corrects_a_shortfall_that_stops_payments(adjuster, supervisor, found_short):
    Claim.objects.update(status=Status.FINALIZED)
    with pytest.raises(Refused, match="only a supervisor"):
        services.correct_follow_up(actor=adjuster, **found_short)
    services.correct_follow_up(actor=supervisor, **found_short)
    assert not short_follow_ups()
    Claim.objects.update(status=Status.SUPERSEDED)
    with pytest.raises(Refused, match="a corrected claim has replaced it"):
        services.correct_follow_up(actor=supervisor, **found_short | {"version": 2})
