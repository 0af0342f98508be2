import pytest

from tests.rules.examples import block, elsewhere, line, loss, settled


def test_swapped_ctv_prices_are_pointed_out():
    swapped = block(ctv_min="80", ctv_max="40")
    [warning] = settled(loss(line(DO=1)), blocks=[swapped], ctv=True).warnings
    assert "minimum CTV price is above the maximum" in warning
    assert not settled(loss(line(DO=1)), ctv=True).warnings


@pytest.mark.parametrize(
    ("damage", "indemnity", "expected"),
    [
        (100_000, 75_000, []),
        (100_001, 75_000, ["$100,001, is more than the $100,000"]),
        (100_000, 75_001, ["$75,001, is above the limit of $75,000"]),
    ],
)
def test_a_loss_settled_elsewhere_beyond_the_units_worth_is_pointed_out(damage, indemnity, expected):
    warnings = settled(elsewhere({"A": damage}, indemnity), loss(line(DO=1))).warnings
    assert len(warnings) == len(expected)
    assert all(words in warning for words, warning in zip(expected, warnings, strict=True))


def test_the_narrative_explains_ctv_parts_that_do_not_add_up():
    shared = block(reported=100, actual=100, ctv_min="50", ctv_max="100", share=".931")
    result = settled(loss(line(100, DO=5, FDDH=5)), blocks=[shared], ctv=True)
    ctv = result.ctv
    assert [int(ctv.indemnity), int(ctv.due_at_claim), int(ctv.held_for_replanting)] == [4_655, 3_095, 1_559]
    assert "together they are $1 less" in " ".join(result.ctv_narrative)
