import pytest
from django.utils import timezone

from appraisals.models import Claim
from pecanclaims.core.models import Event
from pecanclaims.workflow.payments.models import Remittance
from tests.workflow.payments.builders import finalized

from .calls import Caller

NOTICE = {
    "policy": "1001",
    "unit": "00010000BU",
    "damaged_on": "2025-09-19",
    "notice_on": "2025-09-20",
    "causes": [{"cause": "wind", "name": "Hurricane"}],
}


def test_a_notice_sent_twice_is_filed_once(unit, supervisor, adjuster):
    caller = Caller(supervisor)
    first, second = (caller.post("claims", NOTICE | {"adjuster": "ada"}) for _ in range(2))
    assert (first.status_code, second.status_code, second["Idempotent-Replayed"]) == (201, 201, "true")
    assert first.json() == second.json()
    assert (first.json()["step"], first.json()["due_on"]) == ("inspection", "2025-09-30")
    assert Claim.objects.get().adjuster == adjuster
    assert Event.objects.get(action="Filed the notice of loss").actor == supervisor


def test_a_key_is_required_and_belongs_to_one_request(unit, supervisor):
    caller = Caller(supervisor)
    assert "Idempotency-Key" in caller.post("claims", NOTICE, key="").json()["errors"]
    caller.post("claims", NOTICE)
    assert caller.post("claims", NOTICE | {"notice_on": "2025-09-21"}).status_code == 409


@pytest.mark.parametrize(
    ("wrong", "field"),
    [
        ({"notice_on": "2025-09-01"}, "notice_on"),
        ({"damaged_on": "soon"}, "damaged_on"),
        ({"damaged_on": "9999-12-31"}, "unit"),
        ({"policy": "10\x0001"}, "policy"),
        ({"causes": [{"cause": "locusts"}]}, "causes.0.cause"),
        ({"adjuster": "nobody"}, "adjuster"),
        ({"number": "no spaces"}, "number"),
        ({"discoverd_on": "2025-09-19"}, "discoverd_on"),
    ],
)
def test_a_refusal_names_its_field_and_leaves_the_key_unused(unit, supervisor, wrong, field):
    caller = Caller(supervisor)
    refusal = caller.post("claims", NOTICE | wrong)
    assert (refusal.status_code, list(refusal.json()["errors"])) == (422, [field])
    assert caller.post("claims", NOTICE).status_code == 201


@pytest.mark.parametrize("body", ["{", "[]", "null", '"x"', b"\xff"])
def test_a_body_that_is_no_notice_is_refused(supervisor, body):
    assert Caller(supervisor).post("claims", body).status_code in (400, 422)


def test_writing_needs_a_token_that_may_and_a_policy_within_reach(unit, supervisor, adjuster):
    assert Caller(supervisor, can_write=False).post("claims", NOTICE).status_code == 403
    assert Caller(adjuster).post("claims", NOTICE).status_code == 422
    assert not Claim.objects.exists()


def test_a_payment_system_records_what_is_due_once(claim, supervisor, administrator, adjuster):
    finalized(claim, supervisor, due=700, set_out=50)
    caller = Caller(administrator)
    (due,) = caller.get("payments?show=due").json()["items"]
    path = f"payments/{due['id']}/record"
    body = {"version": due["version"], "paid_on": str(timezone.localdate()), "reference": "ACH-1"}
    assert Caller(adjuster).post(path, body).status_code == 403
    assert caller.post(path, body | {"version": 9}).status_code == 409
    assert [caller.post(path, body).json()["reference"] for _ in range(2)] == ["ACH-1", "ACH-1"]
    assert caller.post(path, body, key="another").status_code == 422
    assert Remittance.objects.count() == 1
    assert [each["state"] for each in caller.get(f"claims/{claim.number}/payments").json()] == [
        "paid",
        "held",
    ]
