"""A share that differs between losses (R18), and a later loss that was settled on paper first (R17).

The unit is worth $400,000 and its deductible is $100,000.
"""

import pytest

from pecanclaims.rules.casefile import read_case
from pecanclaims.rules.errors import ImpossibleCase
from pecanclaims.rules.settlement import settle

from .examples import block, elsewhere, line, loss, unit

STORM, ICE = loss(line(514, DO=50)), loss(line(120, "B", DO=50), date="2027-02-03")


def settled(*losses, share="1", **options):
    sizes = {"A": 600, "B": 400}
    blocks = [block(name, price="400", share=share, reported=n, actual=n) for name, n in sizes.items()]
    return [
        each
        for each in settle(read_case(unit(*losses, blocks=blocks, **options))).losses
        if hasattr(each, "worksheet")
    ]


def paid(losses):
    return [int(each.indemnity) for each in losses]


def at(share, of=STORM):
    return of | {"shares": {"A": share, "B": share}}


def paper(damage, indemnity=0, **ctv):
    return elsewhere(damage, indemnity, **ctv) | {"date": "2027-02-03"}


def before(*later, of=STORM):
    return of | {"later_elsewhere": later}


@pytest.mark.parametrize(
    ("first", "second", "expected", "said"),
    [
        ("1", "1", [105_600, 48_000], "gives an indemnity of $48,000"),
        ("0.5", "1", [52_800, 48_000], "higher share, which takes $52,800 off"),
        ("1", "0.5", [105_600, 0], "lower share, which costs this loss $24,000"),
        ("1", "0.9", [105_600, 32_640], "lower share, which costs this loss $10,560"),
    ],
)
def test_no_damage_is_paid_again_at_a_higher_share(first, second, expected, said):
    losses = settled(at(first), ICE, share=second)
    assert paid(losses) == expected
    assert said in " ".join(losses[-1].narrative)


def test_ctv_follows_the_same_ruling():
    # 514 and 120 trees at $80, above a deductible of $20,000.
    assert [int(each.ctv.indemnity) for each in settled(at("0.5"), ICE, ctv=True)] == [10_560, 9_600]


def test_a_third_loss_does_not_make_up_for_the_one_at_a_lower_share():
    may = loss(line(10, "B", DO=5), date="2027-05-01")
    assert paid(settled(STORM, at("0.5", ICE), may)) == [105_600, 0, 4_000]


@pytest.mark.parametrize(("paid_on_paper", "expected"), [(0, 153_600), (48_000, 105_600)])
def test_the_claim_makes_up_what_a_later_loss_on_paper_lacks(paid_on_paper, expected):
    [storm] = settled(before(paper({"B": 48_000}, paid_on_paper)))
    assert (int(storm.worksheet.damage), int(storm.indemnity)) == (205_600, expected)
    assert "with $48,000 from later losses settled on paper" in " ".join(storm.narrative)


@pytest.mark.parametrize(
    ("olo", "damage", "indemnity"), [(True, 180_000, 180_000), (False, 240_000, 140_000)]
)
def test_a_block_that_paper_paid_in_full_earns_no_more(olo, damage, indemnity):
    ctv = {"ctv_damage": {"A": {"destroyed": damage // 5}}, "ctv_indemnity": indemnity // 5}
    dehorned = loss(line(600, FDDH=50))
    [storm] = settled(before(paper({"A": damage}, indemnity, **ctv), of=dehorned), olo=olo, ctv=True)
    assert (int(storm.worksheet.damage), int(storm.indemnity), storm.ctv) == (damage // 2, 0, None)


def test_under_olo_only_the_value_that_was_paid_twice_comes_off():
    both = loss(line(600, FDDH=50), line(100, "B", DO=50))
    ctv = {"ctv_damage": {"A": {"destroyed": 36_000}}, "ctv_indemnity": 36_000}
    [storm] = settled(before(paper({"A": 180_000}, 180_000, **ctv), of=both), olo=True, ctv=True)
    assert (int(storm.indemnity), int(storm.ctv.indemnity)) == (30_000, 6_000)


def test_a_loss_after_both_counts_no_tree_twice():
    on_paper, may = paper({"A": 240_000}, 140_000), loss(line(10, "B", DO=5), date="2027-05-01")
    assert paid(settled(before(on_paper), on_paper, may)) == [0, 4_000]


@pytest.mark.parametrize(
    ("entry", "place"),
    [
        (at("1.5"), "shares.A"),
        (STORM | {"shares": {"Z": "1"}}, "shares.Z"),
        (before(paper({"A": 1}) | {"date": "2026-08-01"}), r"later_elsewhere\[0\].date"),
        (before(paper({"Z": 1})), "settled_elsewhere.damage.Z"),
    ],
)
def test_what_cannot_be_right_is_refused(entry, place):
    with pytest.raises(ImpossibleCase, match=place):
        settled(entry)
