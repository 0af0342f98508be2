import csv
import io

import pytest
from openpyxl import load_workbook

from appraisals.models import ClaimCause, Status
from pecanclaims.exports.season import season
from pecanclaims.queues.services import draw_spot_checks
from policies.models import Insured, Policy
from tests import cast
from tests.workflow.payments.builders import corrected, finalized, pay

pytestmark = pytest.mark.postgres


def rows(response):
    return list(csv.DictReader(io.StringIO(response.content.decode("utf-8-sig"))))


def test_claims_follow_the_list_s_filters_and_an_unsettled_amount_is_blank(client, claim, supervisor):
    finalized(cast.claim(claim.unit, None, "DONE"), supervisor, due=700)
    client.force_login(supervisor)
    assert [(r["Claim"], r["Indemnity"]) for r in rows(client.get("/exports/claims.csv?q=done"))] == [
        ("DONE", "700")
    ]
    assert [r["Indemnity"] for r in rows(client.get("/exports/claims.csv?step=appraisal"))] == [""]


def test_codes_keep_their_zeros_and_a_name_is_never_a_formula(client, claim, adjuster):
    Insured.objects.update(name="=1+1")
    client.force_login(adjuster)
    headers, row = load_workbook(io.BytesIO(client.get("/exports/claims.xlsx").content)).active.rows
    cells = {header.value: (cell.value, cell.data_type) for header, cell in zip(headers, row, strict=True)}
    assert (cells["County code"], cells["Insured"]) == (("095", "s"), ("=1+1", "s"))
    assert rows(client.get("/exports/claims.csv"))[0]["Insured"] == "'=1+1"


def test_payments_due_leave_out_what_is_held_or_paid(client, claim, supervisor):
    pay(finalized(claim, supervisor, due=700, set_out=50, ctv_due=30), supervisor)
    client.force_login(supervisor)
    assert [row["Payable"] for row in rows(client.get("/exports/payments.csv"))] == ["30"]
    assert [row["Reference"] for row in rows(client.get("/exports/payments.csv?show=paid"))] == ["000123"]


@pytest.mark.parametrize("table", ["claims", "payments"])
def test_an_adjuster_exports_only_their_own(client, claim, supervisor, other_adjuster, table):
    finalized(claim, supervisor, due=700)
    client.force_login(other_adjuster)
    assert rows(client.get(f"/exports/{table}.csv?show=all")) == []


def test_a_bad_filter_or_format_downloads_nothing(client, supervisor):
    client.force_login(supervisor)
    assert client.get("/exports/claims.csv?step=x").url == "/claims/?step=x"
    assert client.get("/exports/claims.exe").status_code == 404


def test_the_review_lists_what_was_selected(client, claim, supervisor):
    finalized(claim, supervisor)
    draw_spot_checks(actor=supervisor, crop_year=2026)
    client.force_login(supervisor)
    (row,) = rows(client.get("/exports/review-2026.csv"))
    assert (row["Claim"], row["How selected"], row["Result"]) == (claim.number, "At random", "")


def test_the_season_counts_each_loss_once_under_its_largest_cause(client, claim, supervisor):
    pay(finalized(claim, supervisor, due=1000, set_out=5), supervisor)
    corrected(claim, supervisor, due=1200, set_out=300, ctv_due=40)
    other = cast.unit("2002")
    Policy.objects.filter(pk=other.policy_id).update(county="Lee")
    cast.claim(other, None, "TWO-CAUSES").causes.update(percent=30)
    ClaimCause.objects.create(claim=other.claims.get(), cause="flood", percent=70)
    withdrawn = cast.claim(other, None, "WITHDRAWN")
    other.claims.filter(pk=withdrawn.pk).update(status=Status.WITHDRAWN)
    names = ("losses", "finalized", "indemnity", "ctv_indemnity", "paid", "held")
    assert {place: [totals[name] for name in names] for place, totals in season(2026).cells.items()} == {
        ("Dougherty, GA", "Wind"): [1, 1, 1500, 40, 1000, 300],
        ("Lee, GA", "Flood"): [1, 0, 0, 0, 0, 0],
    }
    client.force_login(supervisor)
    assert "Dougherty, GA: $1,540, 1 claim." in client.get("/reports/").text
    assert [row["Paid"] for row in rows(client.get("/exports/season-2026.csv"))] == ["1000", "0"]
