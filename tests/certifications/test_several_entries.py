"""Several practices on a line (ruling R13), and several plantings."""

import datetime
from importlib import import_module
from types import SimpleNamespace

import pytest
from django.apps import apps
from django.db import connection
from django.template.loader import render_to_string
from django.utils.html import strip_tags

from appraisals.models import Claim
from certifications import services
from certifications.answers import entry_name
from certifications.models import Planting
from certifications.paper import CERTIFICATION, SET_OUT
from certifications.selectors import certification_state, set_out_state
from certifications.services import Answer
from pecanclaims.core.errors import Refused, by_field
from pecanclaims.workflow.selectors.settling import settle_claim
from tests import cast
from tests.certifications.steps import certify, fill_in
from tests.core.signing.steps import sign_all
from tests.helpers import fresh
from tests.workflow.steps import finalize, ice_storm

pytestmark = pytest.mark.usefixtures("quick_pdfs")
ON = cast.DAMAGED_ON
NEXT_DAY = ON + datetime.timedelta(days=1)


def work(first, *more):
    trees, practice = first
    return Answer(trees, ON, practice, more=tuple(Answer(count, ON, done) for count, done in more))


def test_a_dehorned_tree_counts_as_pruned_and_a_removed_one_does_not(appraised, adjuster):
    certify(appraised, adjuster, {("1A", "PDP"): work((5, "pruned"), (3, "dehorned"), (2, "removed"))})
    figures = settle_claim(fresh(appraised))
    assert figures.result["lines"]["1A"]["factor"]["PDP"] == "0.800"
    assert figures.working["certified.PDP:1A"]["rulings"] == ["R13"]
    assert "2 trees were removed instead" in figures.certification.remarks[0]


def test_a_pruned_tree_does_not_count_as_dehorned(appraised, adjuster):
    certify(appraised, adjuster, {("1A", "FDDH"): work((10, "pruned"), (30, "dehorned"))})
    assert next(iter(certification_state(appraised).certified.values())) == 30


def test_entering_the_answers_again_replaces_the_further_entries(appraised, adjuster):
    fill_in(appraised, adjuster, {("1A", "FDDH"): work((10, "dehorned"), (5, "dehorned"), (1, "removed"))})
    form = fill_in(appraised, adjuster, {("1A", "FDDH"): work((10, "dehorned"), (7, "dehorned"))})
    assert [each.trees for each in form.lines.first().work] == [10, 7]


@pytest.mark.parametrize(
    ("further", "item"),
    [
        (Answer(5, None, "dehorned"), "completed_on"),
        (Answer(5, ON), "practice"),
        (Answer(0, None, "reset"), "trees"),
    ],
)
def test_a_fault_in_a_further_entry_is_named_at_its_place(issued, adjuster, further, item):
    with pytest.raises(Refused) as refusal:
        fill_in(
            issued.claim, adjuster, {("1A", "FDDH"): Answer(10, ON, "dehorned", more=(Answer(None), further))}
        )
    assert list(by_field(refusal.value)) == [entry_name(issued.lines.first(), item, 2)]


def test_every_entry_is_dated_between_the_inspection_and_the_signature(issued, appraised, adjuster):
    later = Answer(10, ON, "dehorned", more=(Answer(30, NEXT_DAY, "dehorned"),))
    fill_in(appraised, adjuster, {("1A", "FDDH"): later})
    with pytest.raises(Refused, match="before some of the work"):
        sign_all(CERTIFICATION, issued, adjuster, on=ON)
    Claim.objects.update(inspected_on=NEXT_DAY)
    earlier = Answer(10, NEXT_DAY, "dehorned", more=(Answer(30, ON, "dehorned"),))
    certify(appraised, adjuster, {("1A", "FDDH"): earlier})
    assert issued.lines.first() in certification_state(fresh(appraised)).early_lines


def test_a_post_may_hold_further_entries_or_none(issued, adjuster):
    data = {}
    for line in issued.lines.all():
        practice = "replaced" if line.is_destroyed else line.intended_practices[0]
        data |= {f"practice_{line.pk}": practice, f"trees_{line.pk}": "4", f"completed_on_{line.pk}": str(ON)}
    data |= {
        f"practice_{line.pk}_3": "dehorned",
        f"trees_{line.pk}_3": "6",
        f"completed_on_{line.pk}_3": str(ON),
    }
    questions = CERTIFICATION.questions(issued, guided=False, data=data)
    assert questions.is_valid()
    questions.write(adjuster, issued.version)
    assert [line.certified for line in issued.lines.all()] == [4, 4, 4, 4, 10]


def test_from_2023_only_native_trees_are_offered_replacing(issued, native):
    def removal(form):
        row = next(row for row in CERTIFICATION.questions(form, guided=True).rows if row["line"].is_destroyed)
        return row["line"].intended_practice, row["task"], "Replaced" in str(row["practice"])

    assert removal(issued) == ("Remove (DDM)", "remove", False)
    assert removal(native.certifications.get()) == ("Remove/Replace (DDM)", "remove or replace", True)


def test_only_the_plantings_made_in_time_count(native, adjuster):
    form = services.issue_set_out(actor=adjuster, claim=native)
    answers = {form.lines.get().key: Answer(50, ON, more=(Answer(30, NEXT_DAY), Answer(20, NEXT_DAY)))}
    services.record_set_out(actor=adjuster, certification=form, version=form.version, answers=answers)
    sign_all(SET_OUT, form, adjuster)
    assert list(set_out_state(native).set_out.values()) == [100]
    assert set_out_state(native).status.content["answers"][0]["factor"] == "1.000"
    Planting.objects.filter(trees=20).update(completed_on=datetime.date(2027, 7, 1))
    assert list(set_out_state(native).set_out.values()) == [80]


def test_a_claim_finalized_before_r13_hands_the_same_damage_to_later_losses(appraised, adjuster, supervisor):
    first = finalize(appraised, supervisor, {("2A", "PDP"): Answer(125, ON, "removed")})
    # What release 0.1.0 stored for these figures, where the insured had dehorned the trees.
    first.certifications.get().lines.filter(practice="removed", kind="PDP").update(practice="dehorned")
    migration = import_module("certifications.migrations.0003_finalized_before_r13")
    migration.mark(apps, SimpleNamespace(connection=connection))

    earlier = settle_claim(ice_storm(first)).settlement.losses[0]
    assert int(earlier.worksheet.damage) == first.finalization.damage
    assert earlier.appraisals["2A"].factor["PDP"].text == ".000"


def test_the_form_shows_every_entry_and_whether_any_tree_is_left(appraised, adjuster):
    answers = {
        ("1A", "PDP"): work((5, "pruned"), (3, "dehorned")),
        ("2A", "DDM"): Answer(98, ON, "removed", none_left=True),
    }
    content = CERTIFICATION.content(fill_in(appraised, adjuster, answers))
    sheet = " ".join(strip_tags(render_to_string(CERTIFICATION.template, {"content": content})).split())
    assert "Pruned 5 09/19/2025 .800 The same line Dehorned 3 09/19/2025" in sheet
    assert "Removed 98 09/19/2025 ☐&nbsp;Yes&emsp;☒&nbsp;No" in sheet
    assert content["total_done"] == "396"
    words = " ".join(CERTIFICATION.in_plain_words(content))
    assert "were pruned by 09/19/2025, and 3 more were dehorned" in words
    assert "None is left." in words
