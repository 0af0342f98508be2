"""From the review queue through a grower's units to one check."""

import datetime
import re

import pytest
from django.urls import reverse
from django.utils import timezone

from appraisals.models import Claim, Status
from pecanclaims.core.errors import Refused
from pecanclaims.demo import grower
from pecanclaims.queues.selectors.review import next_to_review
from pecanclaims.workflow.models import PaperLoss, Submission
from pecanclaims.workflow.payments.models import Payment, Remittance
from pecanclaims.workflow.payments.services import record_check
from policies.models import Unit
from tests import cast
from tests.helpers import fresh, guards
from tests.workflow import steps
from tests.workflow.payments.builders import finalized, pay


def waiting(unit, adjuster, number, days):
    claim = cast.claim(unit, adjuster, number)
    at = timezone.now() - datetime.timedelta(days=days)
    Submission.objects.create(claim=claim, by=adjuster, at=at, entries=[])
    claim.status = Status.SUBMITTED
    claim.save()
    return claim


def boxes(page):
    return re.findall(r'name="payment"\s+value="([^"]+)"[^>]*checked', page.text)


@pytest.fixture
def second_unit(unit):
    return Unit.objects.create(policy=unit.policy, number="00020000BU")


@pytest.fixture
def due(claim, second_unit, supervisor):
    """Two amounts of one grower's, and one that is held."""
    other = cast.claim(second_unit, claim.adjuster, "SECOND")
    return finalized(claim, supervisor, due=700, set_out=50), finalized(other, supervisor, due=300)


@pytest.mark.slow
def test_a_supervisor_takes_three_units_from_review_to_paid_in_six_loads(client, staff, quick_pdfs):
    claims = [steps.submit(claim) for claim in grower.appraise_grower(staff)]
    client.force_login(staff.supervisor)
    loads = [client.get("/")]
    amounts = [row["amount"] for row in loads[0].context["growers"][0]]
    loads.append(client.get(re.search(r'href="([^"]+/review/\?next=[^"]+)"', loads[0].text)[1]))

    def send(**values):
        page = loads[-1]
        loads.append(client.post(page.wsgi_request.get_full_path(), guards(page) | values, follow=True))

    for claim in claims:
        assert loads[-1].context["claim"] == claim
        send()
    assert amounts == [fresh(claim).finalization.amounts.total for claim in claims]
    send(payment=boxes(loads[-1]), paid_on=f"{timezone.localdate()}", reference="Check 77")
    now = sum(fresh(claim).finalization.amounts.now for claim in claims)
    assert f"Recorded a check for ${now:,}" in loads[-1].text
    assert "Nothing more awaits your review" in loads[-1].text
    assert not Payment.objects.filter(state="due").exists()
    assert sum(each.payment.payable for each in Remittance.objects.filter(reference="Check 77")) == now > 0
    assert len(loads) == 6


@pytest.mark.postgres
def test_a_growers_units_stay_together_behind_their_longest_wait(
    client, unit, second_unit, adjuster, supervisor
):
    waiting(cast.unit("other"), adjuster, "OTHER", 3)
    waiting(unit, adjuster, "FIRST", 1)
    late = waiting(second_unit, adjuster, "SECOND", 9)
    PaperLoss.objects.create(unit=late.unit, damaged_on=datetime.date(2025, 8, 1), indemnity=0)
    client.force_login(supervisor)
    growers = client.get(reverse("queues:review")).context["growers"]
    assert [[(row["number"], row["days"]) for row in rows] for rows in growers] == [
        [("FIRST", 1), ("SECOND", 9)],
        [("OTHER", 3)],
    ]
    assert ["Loss settled on paper" in row["flags"] for row in growers[0]] == [False, True]


def test_the_next_claim_is_never_one_that_the_supervisor_adjusted(unit, second_unit, adjuster, supervisor):
    waiting(unit, supervisor, "OWN", 5)
    other = waiting(second_unit, adjuster, "OTHER", 1)
    assert next_to_review(supervisor, [unit.policy.insured_id]) == other


def test_a_check_pays_only_what_was_shown_and_ticked(client, due, supervisor):
    url = reverse("payments:check", args=[due[0].unit.policy_id])
    client.force_login(supervisor)
    assert url in client.get(reverse("payments:list")).text
    page = client.get(url)
    assert page.context["total"] == "$1,000"
    values = guards(page) | {"paid_on": f"{timezone.localdate()}", "reference": "9"}
    assert "Select the amounts" in client.post(url, values).text
    pay(due[1], supervisor)
    assert "amounts due have changed" in client.post(url, values | {"payment": boxes(page)}).text
    assert Remittance.objects.count() == 1
    for _repeat in range(2):
        assert client.post(url, values | {"payment": boxes(page)[:1]}).status_code == 302
    assert Remittance.objects.count() == 2


@pytest.mark.parametrize("fault", ["payee", "waits"])
def test_a_check_is_recorded_whole_or_not_at_all(due, supervisor, fault):
    if fault == "payee":
        due[1].payments.update(assignee="Any Bank")
    else:
        correction = cast.claim(due[1].unit, None, "CORRECTION")
        Claim.objects.filter(pk=correction.pk).update(corrects=due[1])
    payments = {payment: payment.version for payment in Payment.objects.filter(state="due")}
    with pytest.raises(Refused, match=fault):
        record_check(actor=supervisor, payments=payments, paid_on=timezone.localdate(), reference="9")
    assert not Remittance.objects.exists()
