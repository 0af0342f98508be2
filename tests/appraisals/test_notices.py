import datetime

import pytest
from django.core.exceptions import PermissionDenied
from django.urls import reverse

from appraisals import selectors, services
from appraisals.models import Claim, Status
from appraisals.services import CauseEntry
from pecanclaims.core.errors import Refused, Stale
from pecanclaims.workflow.services import withdraw
from tests import cast
from tests.appraisals.builders import change, codes, days_after_damage, finalized
from tests.helpers import submit

WIND = [CauseEntry("wind")]
TYPED = {"damaged_on": "10/2/25", "notice_on": "10/3/25", "cause_ice": "on"}


def file(actor, unit, day=0, **values):
    dates = dict.fromkeys(["damaged_on", "notice_on"], days_after_damage(day))
    return services.file_notice(actor=actor, unit=unit, **dates | {"causes": WIND} | values)


def test_numbers_run_on_and_step_over_one_that_was_given(supervisor, unit):
    numbers = [
        file(supervisor, unit, n, number=given).number for n, given in enumerate(["", "2026-00002", ""])
    ]
    assert numbers == ["2026-00001", "2026-00002", "2026-00003"]


def test_a_number_in_use_is_refused_in_any_case(supervisor, unit):
    file(supervisor, unit, number="AB-1")
    with pytest.raises(Refused, match="already in use"):
        file(supervisor, unit, 1, number="ab-1")


def test_an_adjuster_who_files_is_the_adjuster(claim, adjuster, other_adjuster):
    assert file(adjuster, claim.unit, 1, adjuster=other_adjuster).adjuster == adjuster


def test_an_administrator_files_for_anyone_or_no_one(administrator, adjuster, unit):
    assert file(administrator, unit, adjuster=adjuster).adjuster == adjuster
    assert file(administrator, unit, 1).adjuster is None


def test_an_adjuster_cannot_file_on_a_policy_of_anothers(claim, other_adjuster):
    with pytest.raises(PermissionDenied):
        file(other_adjuster, claim.unit, 1)


@pytest.mark.parametrize(
    ("values", "field"),
    [
        ({"damaged_on": datetime.date(2025, 6, 30)}, "damaged_on"),
        ({"discovered_on": days_after_damage(-1)}, "discovered_on"),
        ({"notice_on": days_after_damage(-1)}, "notice_on"),
        ({"notice_on": datetime.date(9000, 1, 1)}, "notice_on"),
        ({"causes": []}, "causes"),
        ({"causes": WIND * 2}, "causes"),
        ({"causes": [CauseEntry("wind", 101)]}, "causes"),
    ],
)
def test_an_impossible_notice_is_refused_by_field(supervisor, unit, values, field):
    with pytest.raises(Refused) as refusal:
        file(supervisor, unit, **values)
    assert list(refusal.value.message_dict) == [field]
    assert not Claim.objects.exists()


def test_the_page_warns_of_a_second_notice_and_files_it_once_confirmed(client, claim):
    client.force_login(claim.adjuster)
    url, values = reverse("appraisals:new", args=[claim.unit_id]), TYPED | {"damaged_on": "9/19/25"}
    page = submit(client, url, **values).text
    assert "already has a notice" in page and 'name="second_notice"' in page
    assert submit(client, url, **values, second_notice="on").status_code == 302


def test_the_page_takes_percents_as_people_type_them(client, supervisor, unit):
    client.force_login(supervisor)
    causes = {"cause_wind": "on", "wind_percent": ".75", "wind_name": "Helene", "ice_percent": "25%"}
    submit(client, reverse("appraisals:new", args=[unit.pk]), **TYPED, **causes)
    assert list(Claim.objects.get().causes.values_list("name", "percent")) == [("Helene", 75), ("", 25)]


def test_units_are_found_by_name_among_ones_own(client, claim, other_adjuster):
    url = reverse("appraisals:start")
    for user, query, found in [
        (claim.adjuster, "insured", 1),
        (claim.adjuster, "x\0", 0),
        (other_adjuster, "", 0),
    ]:
        client.force_login(user)
        assert len(client.get(url, {"q": query}).context["page"].rows) == found


def test_causes_that_miss_100_percent_block_the_claim(appraised):
    causes = [CauseEntry("wind", 60), CauseEntry("flood", 30)]
    services.change_notice(actor=appraised.adjuster, claim=appraised, version=1, values={}, causes=causes)
    assert codes(appraised) == ["cause_percents"]


def test_a_change_of_causes_alone_makes_an_open_page_stale(claim):
    edit = {"actor": claim.adjuster, "claim": claim, "version": 1, "values": {}}
    services.change_notice(**edit, causes=[CauseEntry("ice")])
    with pytest.raises(Stale):
        services.change_notice(**edit, causes=WIND)


def test_a_late_notice_needs_its_reason_for_the_narrative(appraised):
    assert codes(change(appraised, notice_on=days_after_damage(3))) == []
    assert codes(change(appraised, notice_on=days_after_damage(4))) == ["late_notice"]
    assert codes(change(appraised, late_notice_reason="No power")) == []
    assert "reported on 09/23/2025. No power." in selectors.narrative_notes(appraised)[0]


def test_withdrawing_needs_the_warning_and_can_be_taken_back(client, claim):
    client.force_login(claim.adjuster)
    url = reverse("workflow:withdraw", args=[claim.number])
    assert "LASH 41(4)(d)" in submit(client, url, reason="Minor").text
    submit(client, url, reason="Minor", warned="on")
    assert Claim.objects.get().status == Status.WITHDRAWN
    submit(client, reverse("appraisals:reopen", args=[claim.number]), reason="Worse than thought")
    assert Claim.objects.get().status == Status.OPEN


def test_the_service_too_refuses_a_withdrawal_without_the_warning(claim):
    with pytest.raises(Refused, match="must be told"):
        withdraw(actor=claim.adjuster, claim=claim, version=1, reason="Minor")


def test_no_inspection_is_only_for_a_unit_not_inspected(claim):
    closing = {"actor": claim.adjuster, "claim": claim, "version": 1, "reason": "Wrong unit"}
    with pytest.raises(Refused, match="has been inspected"):
        services.close_without_inspection(**closing)
    change(claim, inspected_on=None)
    assert services.close_without_inspection(**closing).status == Status.NO_INSPECTION


def test_a_delay_needs_the_advice_and_goes_on_the_narrative(claim):
    delay = {"actor": claim.adjuster, "claim": claim, "version": 1, "reason": "Dormant"}
    with pytest.raises(Refused, match="must be advised"):
        services.delay_appraisal(**delay, advised_on=None)
    notes = selectors.narrative_notes(services.delay_appraisal(**delay, advised_on=cast.DAMAGED_ON))
    assert notes[0] == "Delayed appraisal: Dormant." and "advised to do no work" in notes[1]


def test_an_appraisal_after_twelve_months_needs_a_supervisors_record_of_an_extension(appraised, supervisor):
    assert codes(change(appraised, inspected_on=datetime.date(2027, 6, 30))) == []
    assert codes(change(appraised, inspected_on=datetime.date(2027, 7, 1))) == ["appraised_too_late"]
    extension = {
        "claim": appraised,
        "version": 1,
        "claim_extended_to": datetime.date(2027, 9, 1),
        "authority": "Letter",
    }
    with pytest.raises(PermissionDenied):
        services.record_extension(actor=appraised.adjuster, **extension)
    assert codes(services.record_extension(actor=supervisor, **extension)) == []


def test_only_set_out_can_be_extended_once_finalized(claim, supervisor):
    extension = {"actor": supervisor, "claim": finalized(claim), "version": 1, "authority": "Letter"}
    later = datetime.date(2027, 12, 1)
    with pytest.raises(Refused, match="frozen"):
        services.record_extension(**extension, claim_extended_to=later)
    assert services.record_extension(**extension, set_out_extended_to=later).set_out_extended_to == later
