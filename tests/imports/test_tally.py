from decimal import Decimal

import pytest
from django.core.exceptions import PermissionDenied

from appraisals.models import SampleTree, Stand

from .files import TALLY, counts, load, read, refusal

HEADER = "field_id,tree,condition,canopy_loss\n"


def tally(claim, content=TALLY):
    return load("tally", content, user=claim.adjuster, claim=claim)


def sample(field_id="1A"):
    trees = SampleTree.objects.filter(stand__stage_block__field_id=field_id)
    return list(trees.values_list("condition", "canopy_loss"))


@pytest.mark.parametrize(
    ("word", "code"),
    [("ddm", "DDM"), ("Dead or missing", "DDM"), ("dying", "DDY"), ("Dehorn", "FDDH"), ("reset.", "FDR")],
)
def test_a_condition_is_a_code_or_words(word, code):
    assert read("tally", f"{HEADER}1A,1,{word},").rows[0]["condition"] == code


def test_a_tally_makes_its_stands_and_keeps_the_trees_in_order(claim):
    tally(claim, TALLY.replace("1A,1,", "1A,10,"))
    assert list(Stand.objects.values_list("trees", flat=True)) == [100, 500]
    assert sample() == [("FDDH", None), ("PDP", Decimal(".4")), ("undamaged", None)]


def test_a_later_file_corrects_known_trees_and_adds_new_ones(claim):
    tally(claim)
    assert counts(tally(claim, f"{HEADER}1a,3,prune,55\n1a,4,DO,")) == (0, 1, 0)
    assert sample() == [("undamaged", None), ("FDDH", None), ("PDP", Decimal(".55")), ("DO", None)]


def test_trees_tallied_elsewhere_stay_and_are_pointed_out(appraised):
    assert "also has 10 trees" in tally(appraised, f"{HEADER}1A,1,DDM,").notes[0]
    assert len(sample()) == 11


def test_a_light_canopy_loss_is_undamaged_however_often_it_is_imported(claim):
    light = TALLY.replace("0.400", "10%")
    assert "counted as undamaged" in tally(claim, light).notes[0]
    assert counts(tally(claim, light)) == (0, 0, 2)


def test_one_of_several_stands_must_be_named(appraised):
    Stand.objects.create(
        claim=appraised, stage_block=Stand.objects.first().stage_block, name="North", trees=9
    )
    assert "Name the stand" in refusal(
        "tally", f"{HEADER}1A,1,DDM,", user=appraised.adjuster, claim=appraised
    )
    tally(appraised, "field_id,tree,condition,canopy_loss,stand\n1A,1,DDM,,north")
    assert Stand.objects.get(name="North").sample.count() == 1


@pytest.mark.parametrize(
    ("old", "new", "problem"),
    [
        ("DDM", "destroyed", "Row 5, column condition: “destroyed” is not one of"),
        ("DDM", "reset", "Row 5, column condition: A stage III tree"),
        ("0.400", "", "Row 4, column canopy_loss: A tree to be pruned needs"),
        ("dehorn,", "dehorn,40", "Row 3, column canopy_loss: Only a tree to be pruned"),
        ("1A,2", "1A,1", "Row 3, column tree: Row 2 already has"),
        ("2A", "9Z", "Row 5, column field_id: The unit has no stage-block “9Z”. It has 1A, 2A."),
        (",500", ",", "Row 5, column stand_trees: The claim has no such stand"),
        (",100", ",2", "Row 2: The sample cannot be larger than the stand"),
    ],
)
def test_one_wrong_tree_keeps_all_out(claim, old, new, problem):
    assert problem in refusal("tally", TALLY.replace(old, new), user=claim.adjuster, claim=claim)
    assert not Stand.objects.exists()


def test_another_adjuster_cannot_import_a_tally(claim, other_adjuster):
    with pytest.raises(PermissionDenied):
        load("tally", user=other_adjuster, claim=claim)
