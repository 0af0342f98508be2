import pytest

from appraisals.models import Claim, Status

from .files import NOTICES, counts, load, refusal


@pytest.fixture(autouse=True)
def policies(adjuster):
    load("policies")


def test_each_notice_opens_a_claim(adjuster, administrator):
    load(
        "notices",
        NOTICES.replace(",wind,", ",Hurricane,").replace(",ada", ",ADA EXAMPLE"),
        user=administrator,
    )
    stored = Claim.objects.order_by("pk").values_list(
        "status", "adjuster", "causes__cause", "causes__percent"
    )
    assert list(stored) == [("open", adjuster.pk, "wind", 100), ("open", None, "wind", 100)]


def test_two_rows_for_one_unit_and_day_are_one_claim_with_two_causes():
    load(
        "notices",
        "Policy,Unit,Date of loss,Date of notice,Cause,Cause percent\n"
        "12345,0001-0000 BU,9/19/25,9/20/25,wind,60\n12345,0001-0000 BU,9/19/25,9/20/25,flood,40\n",
    )
    assert list(Claim.objects.get().causes.values_list("cause", "percent")) == [("wind", 60), ("flood", 40)]


def test_an_uninsured_cause_is_named_in_the_event():
    load("notices", NOTICES.replace("wind,Hurricane", "Uninsured,Hail"))
    assert str(Claim.objects.first().causes.get()) == "Hail (not insured)"


@pytest.mark.parametrize("status", [Status.OPEN, Status.WITHDRAWN])
def test_a_claim_that_is_there_is_left_as_it_is(status):
    load("notices")
    Claim.objects.update(status=status)
    batch = load("notices", NOTICES.replace("2025-09-22", "2025-09-21"))
    assert counts(batch) == (0, 0, 2)
    assert batch.notes[0].startswith("Row 3 differs from claim")


@pytest.mark.parametrize(
    ("old", "new", "problem"),
    [
        ("0012346", "99", "Row 3, column policy_number: There is no policy 99 for crop year 2026"),
        ("6,00010000BU", "6,00020000BU", "Row 3, column unit_number: The policy has no unit 00020000BU"),
        ("2025-09-22", "2025-09-01", "Row 3, column notice_on: The notice cannot come before"),
        (",ada", ",nobody", "Row 2, column adjuster: No active adjuster"),
        ("wind", "hail", "Row 2, column cause: “hail” is not an insured cause"),
    ],
)
def test_one_wrong_notice_keeps_all_out(old, new, problem):
    assert problem in refusal("notices", NOTICES.replace(old, new))
    assert not Claim.objects.exists()
