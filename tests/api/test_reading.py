import json

import pytest
from django.db.models import F
from django.utils import timezone

from policies.models import Price
from tests import cast
from tests.helpers import pdf_text
from tests.workflow.payments.builders import finalized
from tests.workflow.steps import finalize

from .calls import Caller

CASE = {
    "format": 1,
    "crop_year": 2026,
    "blocks": [{"id": "1", "stage": "II", "reported": 100, "actual": 100, "coverage": 0.75, "price": 200}],
    "losses": [
        {
            "date": "2025-09-19",
            "causes": ["wind"],
            "lines": [{"block": "1", "trees": 100, "sample": {"undamaged": 5, "DDM": 5}}],
        }
    ],
}


def test_a_policy_keeps_its_zeros_and_its_decimals(unit, supervisor):
    (policy,) = Caller(supervisor).get("policies?number=1001").json()["items"]
    assert (policy["county_code"], policy["elections"][0]["coverage"]) == ("095", "0.75")
    assert policy["units"][0]["stage_blocks"][1]["actual"] == 1100


def test_pages_lead_from_one_to_the_next_and_keep_the_filter(unit, supervisor):
    for n, cause in enumerate(["wind", "flood", "wind", "wind"]):
        cast.claim(unit, None, f"N{n}", cause=cause)
    caller = Caller(supervisor)
    first = caller.get("claims?cause=wind&limit=2").json()
    second = caller.get(first["next"]).json()
    assert [claim["number"] for claim in first["items"] + second["items"]] == ["N0", "N2", "N3"]
    assert second["next"] is None


@pytest.mark.parametrize(
    "path", ["claims?limit=0", "claims?step=x", "claims?q=%00", "payments?crop_year=5000000000"]
)
def test_a_bad_query_is_refused(supervisor, path):
    assert Caller(supervisor).get(path).status_code == 422


def test_an_open_claim_has_blockers_an_estimate_and_pdfs(appraised, adjuster, other_adjuster):
    caller, path = Caller(adjuster), f"claims/{appraised.number}"
    assert any("Certification" in each["reason"] for each in caller.get(f"{path}/blockers").json())
    worksheets = caller.get(f"{path}/worksheets").json()
    assert worksheets["estimate"]
    assert worksheets["figures"]["damage"] > 0
    (pdf,) = [form["pdf"] for form in worksheets["forms"] if form["key"] == "appraisal"]
    assert "I. M. Insured" in pdf_text(caller.get(pdf).content)
    assert Caller(other_adjuster).get(pdf).status_code == 404


def test_another_adjuster_s_records_are_not_there(claim, supervisor, other_adjuster):
    payment = finalized(claim, supervisor, due=700).payments.get()
    assert Caller(supervisor).get(f"claims/{claim.number}").json()["finalization"]["indemnity"] == 700
    caller = Caller(other_adjuster)
    paths = [
        f"claims/{claim.number}{part}" for part in ("", "/blockers", "/worksheets", "/payments", "/file")
    ]
    paths += [f"policies/{claim.unit.policy_id}", f"payments/{payment.pk}"]
    assert {caller.get(path).status_code for path in paths} == {404}
    assert [caller.get(path).json()["items"] for path in ("claims", "policies", "payments")] == [[], [], []]


def test_a_case_file_is_settled_or_refused_with_its_cause(adjuster):
    caller = Caller(adjuster, can_write=False)
    assert caller.post("settle", CASE).json()["losses"][0]["indemnity"] == 5000
    refusal = caller.post("settle", json.dumps(CASE).replace('"trees": 100', '"trees": 101'))
    assert refusal.status_code == 422
    assert "losses[0].lines[0].trees" in refusal.json()["detail"]


def test_a_finalized_claim_reads_as_frozen_settles_again_and_can_be_paid(claim, supervisor, quick_pdfs):
    finalize(cast.appraise(claim, {"2A": (1100, {"undamaged": 25, "DO": 25})}), supervisor)
    caller, path = Caller(supervisor), f"claims/{claim.number}"
    before = caller.get(f"{path}/worksheets").json()
    Price.objects.update(tree_price=F("tree_price") + 1)
    assert caller.get(f"{path}/worksheets").json() == before
    assert caller.get(f"{path}/blockers").json() == []
    again = caller.post("settle", caller.get(f"{path}/case").content).json()
    (due,) = caller.get(f"{path}/payments").json()
    assert again["losses"][0]["indemnity"] == before["figures"]["indemnity"] == due["payable"] > 0
    body = {"version": due["version"], "paid_on": str(timezone.localdate()), "reference": "1"}
    assert caller.post(f"payments/{due['id']}/record", body).status_code == 422
    Price.objects.update(tree_price=F("tree_price") - 1)
    caller.post(f"payments/{due['id']}/record", body)
    assert caller.get(path).json()["step"] == "closed"
