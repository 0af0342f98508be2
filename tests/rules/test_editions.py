from datetime import date
from decimal import Decimal

import pytest

from pecanclaims.rules.editions import crop_year_bounds, crop_year_of, default_olo_trigger, edition_for
from pecanclaims.rules.vocabulary import DESTROYED, Cause, Kind, PriceBasis, Stage

OLD, NEW = edition_for(2022), edition_for(2023)


def test_a_crop_year_is_named_for_the_year_it_ends_in():
    assert [crop_year_of(day) for day in (date(2026, 6, 30), date(2026, 7, 1))] == [2026, 2027]
    assert crop_year_bounds(2027) == (date(2026, 7, 1), date(2027, 6, 30))


def test_there_is_no_edition_before_2018():
    with pytest.raises(ValueError, match="2017"):
        edition_for(2017)


def test_rate_classes_follow_the_elected_price():
    assert [OLD.rate_class(Stage.V), OLD.rate_class(Stage.V, PriceBasis.RM2)] == ["D05", "D10"]
    assert [NEW.rate_class(stage) for stage in NEW.stages] == ["D01", "D02", "D03"]


def test_restoration_codes_changed_in_2023():
    assert [OLD.restoration_code(kind, PriceBasis.RM2) for kind in Kind] == [
        *["RM2"] * 3,
        "RM3",
        "RM4",
        "RM3",
    ]
    assert [NEW.restoration_code(kind) for kind in Kind] == ["", "", "", "RM1", "RM2", "RM1"]


def test_a_stage_three_tree_could_be_reset_only_before_2023():
    assert Kind.FDR in OLD.kinds_allowed(Stage.III, [Cause.WIND])
    assert NEW.kinds_allowed(Stage.III, [Cause.WIND]) == (Kind.DDM, Kind.DO, Kind.FDDH, Kind.PDP)


def test_drought_alone_only_destroys():
    assert NEW.kinds_allowed(Stage.I, [Cause.DROUGHT]) == DESTROYED
    assert NEW.kinds_allowed(Stage.I, [Cause.DROUGHT, Cause.WIND]) == tuple(Kind)


@pytest.mark.parametrize(
    ("year", "cause", "trigger"),
    [(2020, "wind", ".02"), (2020, "irrigation", ".05"), (2021, "wind", ".10"), (2027, "drought", ".10")],
)
def test_the_olo_trigger_depends_on_year_and_cause(year, cause, trigger):
    assert default_olo_trigger(year, [Cause(cause)]) == Decimal(trigger)
