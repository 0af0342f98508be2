from decimal import Decimal

import pytest

from pecanclaims.rules.appraisal import appraise
from pecanclaims.rules.case import Sample
from pecanclaims.rules.certification import certification_factor
from pecanclaims.rules.vocabulary import Kind
from tests.rules.examples import block, column, line, loss, settled


def test_a_canopy_loss_of_ten_percent_is_undamaged():
    trees = [(None, None), (Kind.DO, None), (Kind.PDP, Decimal(".100")), (Kind.PDP, Decimal(".101"))]
    assert Sample.tally((*tree, 2) for tree in trees) == Sample(undamaged=4, DO=2, PDP=(Decimal(".101"),) * 2)


def test_an_empty_sample_can_be_appraised_while_the_tally_is_under_way():
    appraisal = appraise("A", 500, Sample())
    assert (appraisal.sample_is_short, appraisal.appraised, int(appraisal.damaged_trees)) == (True, {}, 0)


@pytest.mark.parametrize(("canopy_loss", "factor"), [("0.3004", ".030"), ("0.3005", ".070")])
def test_the_prune_band_includes_its_upper_end(canopy_loss, factor):
    assert settled(loss(line(PDP=[canopy_loss]))).appraisals["A"].adjustment_factor["PDP"].text == factor


@pytest.mark.parametrize(
    ("kind", "intended", "certified", "factor"),
    [("FDDH", 40, 32, ".800"), ("DO", 40, 41, "1.000"), ("DO", 0, 0, "1.000"), ("DDY", 3000, 2999, ".000")],
)
def test_the_factor_is_trees_certified_over_trees_intended(kind, intended, certified, factor):
    assert certification_factor(Kind(kind), intended, certified).text == factor


def test_more_trees_certified_than_intended_earn_nothing_more_and_warn():
    result = settled(loss(line(undamaged=1, DO=1, certified={"DO": 600})))
    assert column(result, "percent") == {"DO": ".500"}
    assert "600 trees were certified" in result.warnings[0]


@pytest.mark.parametrize(
    ("year", "destroyed", "percent"), [(2027, 800, ".800"), (2027, 801, "1.000"), (2022, 801, ".801")]
)
def test_above_80_percent_destroyed_counts_in_full_from_2023(year, destroyed, percent):
    result = settled(loss(line(undamaged=1000 - destroyed, DO=destroyed)), crop_year=year)
    assert column(result, "percent") == {"DO": percent}


def test_under_the_80_percent_rule_the_first_of_equal_entries_takes_up_the_rest():
    result = settled(loss(line(DDM=9, DO=9, FDR=2, certified={"FDR": 0})))
    assert column(result, "percent") == {"DDM": ".550", "DO": ".450", "FDR": ".000"}


def test_the_80_percent_rule_leaves_ctv_and_set_out_counts_real():
    result = settled(loss(line(DO=9, FDDH=1)), blocks=[block(native=True, removal_factor=".2")], ctv=True)
    assert column(result.ctv, "damage") == {"destroyed": "72,000", "fully": "4,000"}
    assert int(result.set_out.lines["A"].destroyed) == 900


def test_dying_trees_left_in_another_block_do_not_cancel_the_80_percent_rule():
    lines = line(undamaged=1, DDM=9), line(block="B", DDY=1, certified={"DDY": 1})
    result = settled(loss(*lines, causes=["drought"]), blocks=[block(), block("B")])
    assert (column(result, "percent"), column(result, "percent", 1)) == ({"DDM": "1.000"}, {"DDY": ".000"})
