from pecanclaims.rules.casefile import read_case
from pecanclaims.rules.undone_work import cost_of_undone_work, cost_of_work_left, practice_of
from pecanclaims.rules.vocabulary import Kind
from tests.rules.examples import line, loss, unit

# All done: 50,000 + 25,000 − 25,000 from the base policy, 40,000 + 20,000 − 20,000 from CTV.
HALF_DEHORNED = read_case(unit(loss(line(DO=1, FDDH=1, certified={"FDDH": 250})), ctv=True))


def test_each_kind_has_its_practice():
    assert [practice_of(kind) for kind in Kind] == [*["remove"] * 3, "dehorn", "reset", "prune"]


def test_skipping_a_practice_costs_base_and_ctv_dollars():
    assert cost_of_undone_work(HALF_DEHORNED) == {"remove": 90_000, "dehorn": 45_000, "all": 90_000}


def test_work_left_undone_costs_the_difference():
    assert cost_of_work_left(HALF_DEHORNED) == 12_500 + 10_000
