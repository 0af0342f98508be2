from tests.rules.examples import block, column, elsewhere, line, loss, settled


def test_rounding_above_100_percent_comes_off_the_largest_percent():
    result = settled(loss(line(DDM=1, DDY=1, DO=4), causes=["drought"]), crop_year=2020)
    assert column(result, "percent") == {"DDM": ".167", "DDY": ".167", "DO": ".666"}


def test_half_the_survivors_carry_half_the_earlier_damage():
    first = loss(line(undamaged=3, DO=5, FDDH=2))
    result = settled(first, loss(line(400, DO=1, overlaps={1: 250})))
    assert column(result, "percent") == {"DO": ".875"}  # 1 − 1,000 × .100 × 250/500 ÷ 400


def test_shared_trees_beyond_the_survivors_count_as_paid_in_full_and_warn():
    result = settled(loss(line(400, undamaged=1, DO=1)), loss(line(500, DO=1, overlaps={1: 300})))
    assert column(result, "percent") == {"DO": ".800"}
    assert "100 more than survived" in result.warnings[0]


def test_survivors_of_a_line_counted_in_full_earn_nothing_later():
    result = settled(loss(line(500, undamaged=1, DO=9)), loss(line(100, DO=1, overlaps={1: 50})))
    assert column(result, "percent") == {"DO": ".500"}


def test_a_cut_larger_than_the_largest_percent_goes_on_to_the_next():
    first = loss(line(FDDH=1))
    result = settled(first, loss(line(DDM=1, DO=1, overlaps={1: 1000})), blocks=[block(dehorn_factor=".7")])
    assert column(result, "percent") == {"DDM": ".000", "DO": ".300"}


def test_dehorning_at_the_rm1_price_cannot_exceed_the_stands_rm2_value():
    result = settled(loss(line(FDDH=1)), blocks=[block(rm2_price="40")], crop_year=2020, price_basis="RM2")
    assert column(result, "damage") == {"FDDH": "40,000"}
    assert any("from 50,000 to 40,000" in each and "CP 13(f)" in each for each in result.narrative)


def test_damage_settled_elsewhere_uses_up_the_stage_blocks_value():
    result = settled(elsewhere({"A": 90_000}, 65_000), loss(line(500, DO=1)))
    assert (column(result, "damage"), int(result.indemnity)) == ({"DO": "10,000"}, 10_000)


def test_ctv_takes_off_what_the_same_trees_were_counted_before():
    result = settled(loss(line(500, FDDH=1)), loss(line(500, DO=1, overlaps={1: 500})), ctv=True)
    assert column(result.ctv, "damage") == {"destroyed": "20,000"}  # 500 × (80 − 40)
