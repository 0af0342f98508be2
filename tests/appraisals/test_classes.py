import pytest

from appraisals.classes import TESTS, not_offered
from appraisals.models import Condition
from pecanclaims.rules.vocabulary import Cause


def test_every_class_has_its_test():
    assert set(TESTS) == set(Condition)


@pytest.mark.parametrize(("crop_year", "largest", "too_large"), [(2022, "III", "IV"), (2026, "II", "III")])
def test_a_toppled_tree_too_large_to_reset_is_otherwise_destroyed(crop_year, largest, too_large):
    assert set(not_offered(crop_year, largest, [Cause.WIND])) == {"DDY"}
    why = not_offered(crop_year, too_large, [Cause.WIND])["FDR"]
    assert f"stage {too_large} tree is too large" in why and "Otherwise destroyed (DO)" in why


def test_a_drought_topples_no_tree():
    reasons = not_offered(2026, "III", [Cause.DROUGHT])
    assert set(reasons) == {"FDDH", "FDR", "PDP"}
    assert "toppled" not in reasons["FDR"]
