import pytest
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils import timezone

from appraisals.models import Claim
from pecanclaims.core.errors import Refused
from pecanclaims.queues import services
from pecanclaims.queues.selectors.spot_checks import review_year
from tests import cast
from tests.helpers import shown, submit
from tests.workflow.payments.builders import corrected, finalized


def certified(unit, adjuster, supervisor, count, start=0):
    return [finalized(cast.claim(unit, adjuster, f"N{n}"), supervisor) for n in range(start, start + count)]


def draw(supervisor):
    return services.draw_spot_checks(actor=supervisor, crop_year=cast.CROP_YEAR)


def review(check, actor, **values):
    values = {"reviewed_on": timezone.localdate(), "result": "agrees"} | values
    return services.record_findings(actor=actor, spot_check=check, version=check.version, **values)


def test_the_draw_tops_up_to_five_percent_rounded_up(unit, adjuster, supervisor):
    finalized(cast.claim(unit, adjuster, "UNDAMAGED"), supervisor, certified=False)
    certified(unit, adjuster, supervisor, 20)
    assert len(draw(supervisor)) == 1
    with pytest.raises(Refused, match="Enough claims"):
        draw(supervisor)
    certified(unit, adjuster, supervisor, 1, start=20)
    assert len(draw(supervisor)) == 1
    assert review_year(cast.CROP_YEAR).certified == 21


def test_the_same_records_do_not_give_the_same_draw(unit, adjuster, supervisor):
    certified(unit, adjuster, supervisor, 10)
    drawn = set()
    for _ in range(15):
        with transaction.atomic():
            drawn.add(draw(supervisor)[0].claim_id)
            transaction.set_rollback(True)
    assert len(drawn) > 1


def test_the_rate_is_met_by_findings_and_not_by_the_draw(client, claim, supervisor):
    finalized(claim, supervisor)
    client.force_login(supervisor)
    submit(client, f"/reports/review/{cast.CROP_YEAR}/draw/")
    assert "The rate is not yet met: 0 of 1" in shown(client.get("/reports/review/"))
    submit(client, f"/claims/{claim.number}/findings/", reviewed_on=timezone.localdate(), result="agrees")
    assert "The rate is met: 1 of 1" in shown(client.get("/reports/review/"))


def test_an_adjuster_sees_nothing_until_the_findings(client, claim, adjuster, supervisor):
    finalized(claim, supervisor)
    (check,) = draw(supervisor)
    client.force_login(adjuster)
    timelines = [f"/claims/{claim.number}/history/", f"/policies/{claim.unit.policy_id}/history/"]
    assert not any("5% review" in client.get(url).text for url in timelines)
    assert client.get("/reports/review/").status_code == 403
    with pytest.raises(PermissionDenied):
        draw(adjuster)
    review(check, supervisor)
    assert all("5% review" in client.get(url).text for url in timelines)


def test_a_corrected_loss_counts_once(claim, supervisor):
    finalized(claim, supervisor)
    review(draw(supervisor)[0], supervisor, result="differs", findings="Ten trees still stand.")
    corrected(claim, supervisor)
    year = review_year(cast.CROP_YEAR)
    assert (year.certified, year.reviewed, year.differing, year.unselected) == (1, 1, 1, [])


def test_a_claim_added_by_hand_does_not_replace_the_draw(unit, adjuster, supervisor):
    first, second = certified(unit, adjuster, supervisor, 2)
    services.add_spot_check(actor=supervisor, claim=first, reason="A neighbour called.")
    with pytest.raises(Refused, match="only once"):
        services.add_spot_check(actor=supervisor, claim=first, reason="Again.")
    assert [check.claim for check in draw(supervisor)] == [second]


def test_findings_need_another_person_and_say_what_differs(claim, supervisor):
    finalized(claim, supervisor)
    (check,) = draw(supervisor)
    with pytest.raises(Refused, match="Say what differs"):
        review(check, supervisor, result="differs")
    Claim.objects.update(adjuster=supervisor)
    with pytest.raises(Refused, match="another supervisor"):
        review(check, supervisor)
