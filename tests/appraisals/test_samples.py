import uuid
from decimal import Decimal

import pytest
from django.core.exceptions import PermissionDenied
from django.urls import reverse

from appraisals import selectors, services
from pecanclaims.core.errors import Refused, Stale
from pecanclaims.core.models import Event
from pecanclaims.rules.case import Sample
from tests.appraisals.builders import (
    block,
    change,
    codes,
    days_after_damage,
    finalized,
    many_stage_blocks,
    stand,
    tree,
)
from tests.helpers import guards, submit


def test_the_handbooks_sample_gives_its_intended_trees(appraised):
    assert [line.intended for line in selectors.appraised_lines(appraised)] == [
        {"FDDH": 40, "PDP": 10},
        {"DDM": 100, "FDDH": 125, "PDP": 125},
    ]
    assert codes(appraised) == []


def test_a_new_notice_is_blocked_until_inspected_and_appraised(claim):
    assert codes(change(claim, inspected_on=None)) == ["not_inspected", "no_stands"]
    assert codes(change(claim, inspected_on=claim.notice_on, early_work="")) == ["early_work", "no_stands"]


def test_stands_add_up_but_each_needs_its_own_minimum(claim):
    stand(claim, trees=100, undamaged=30)
    second = stand(claim, trees=40, DDM=4)
    [line] = selectors.appraised_lines(claim)
    assert (line.trees, line.sample.size) == (140, 34)
    assert [part.stand for part in selectors.short_stands(claim)] == [second]


def test_stands_cannot_hold_more_trees_than_their_stage_block(claim):
    stand(claim, trees=900, undamaged=45)
    with pytest.raises(Refused, match="900 are in other stands"):
        stand(claim, trees=101)
    claim.unit.stage_blocks.update(actual=899)
    assert codes(claim) == ["stand_too_large"]


def test_a_sample_cannot_outgrow_its_stand(claim):
    full = stand(claim, trees=5, undamaged=5)
    skipped = tree(full, "uninsurable")
    with pytest.raises(Refused, match="larger than the stand"):
        tree(full)
    with pytest.raises(Refused, match="larger than the stand"):
        services.correct_tree(actor=claim.adjuster, tree=skipped, version=1, condition="DDM")
    with pytest.raises(Refused, match="already in the sample"):
        values = {"stage_block": full.stage_block, "trees": 4, "stand": full, "version": 1}
        services.save_stand(actor=claim.adjuster, claim=claim, **values)


def test_uninsured_trees_count_as_undamaged_and_uninsurable_ones_not_at_all(claim):
    stand(claim, undamaged=7, uninsured=2, uninsurable=3, DO=1)
    [line] = selectors.appraised_lines(claim)
    assert (line.sample, line.uninsured, line.uninsurable) == (Sample(undamaged=9, DO=1), 2, 3)
    assert codes(claim) == ["uninsured_unexplained"]
    assert "2 of 10 sample trees (.200)" in " ".join(selectors.narrative_notes(claim))


@pytest.mark.parametrize(("loss", "condition"), [(".100", "undamaged"), (".101", "PDP")])
def test_a_canopy_loss_must_be_above_ten_percent(claim, loss, condition):
    assert tree(stand(claim), "PDP", canopy_loss=Decimal(loss)).condition == condition


@pytest.mark.parametrize(
    ("condition", "loss", "why"),
    [
        ("FDR", None, "too large to reset"),
        ("DDY", None, "need drought"),
        ("PDP", None, "needs its canopy"),
        ("PDP", Decimal("1.001"), "needs its canopy"),
        ("DDM", Decimal(".4"), "Only a tree"),
        ("gone", None, "Choose"),
    ],
)
def test_an_impossible_tree_is_refused(claim, condition, loss, why):
    with pytest.raises(Refused, match=why):
        tree(stand(claim, "2A"), condition, canopy_loss=loss)


def test_a_change_of_cause_shows_up_classes_that_are_no_longer_allowed(appraised):
    appraised.causes.update(cause="irrigation")
    assert codes(appraised).count("class_not_allowed") == 4
    assert selectors.conditions_allowed(2026, "I", selectors.claim_causes(appraised)) == [
        "undamaged",
        "DDM",
        "DDY",
        "DO",
        "uninsured",
        "uninsurable",
    ]


def test_a_tree_sent_twice_is_tallied_once(claim):
    empty, uid = stand(claim), uuid.uuid4()
    assert tree(empty, uid=uid) == tree(empty, uid=uid)
    services.add_trees(actor=claim.adjuster, stand=empty, trees=[("DO", None)] * 2, uids=[uid, uuid.uuid4()])
    assert [t.condition for t in empty.sample.all()] == ["undamaged", "DO"]


def test_a_correction_is_in_the_history_and_needs_the_current_version(claim):
    edit = {"actor": claim.adjuster, "tree": tree(stand(claim)), "version": 1}
    services.correct_tree(**edit, condition="DO")
    [changed] = Event.objects.filter(claim_id=claim.pk).last().changes
    assert (changed["before"], changed["after"]) == ("Undamaged", "Otherwise destroyed")
    with pytest.raises(Stale):
        services.remove_tree(**edit)


def test_a_finalized_claim_takes_no_tree(claim):
    empty = stand(claim)
    finalized(claim)
    with pytest.raises(Refused, match="frozen"):
        tree(empty)


def test_only_a_supervisor_accepts_a_short_sample_and_only_for_those_counts(claim, supervisor):
    short = stand(claim, "2A", 500, DDM=20)
    with pytest.raises(PermissionDenied):
        services.accept_short_sample(actor=claim.adjuster, claim=claim, reason="Flooded")
    services.accept_short_sample(actor=supervisor, claim=claim, reason="Flooded")
    assert codes(claim) == []
    assert "20 of the 25 sample trees" in selectors.narrative_notes(claim)[-1]
    tree(short)
    assert codes(claim) == ["short_sample"]


def test_a_supervisor_cannot_accept_counts_they_have_not_seen(client, claim, supervisor):
    short = stand(claim, DDM=8)
    client.force_login(supervisor)
    url = reverse("appraisals:short_sample", args=[claim.number])
    opened = guards(client.get(url))
    tree(short)
    refused = client.post(url, opened | {"reason": "Flooded"})
    assert "have changed" in refused.text
    assert client.post(url, guards(refused) | {"reason": "Flooded"}).status_code == 302


def test_an_empty_sample_cannot_be_accepted(claim, supervisor):
    stand(claim)
    with pytest.raises(Refused, match="no sample trees"):
        services.accept_short_sample(actor=supervisor, claim=claim, reason="Flooded")


def test_paper_totals_replace_a_tally(client, claim):
    url = reverse("appraisals:totals", args=[claim.number, stand(claim, DO=3).pk])
    client.force_login(claim.adjuster)
    submit(client, url, undamaged="5", FDDH="4", canopy_loss="35 %, .1; 2 x 40", replace="on")
    losses = tuple(map(Decimal, [".35", ".4", ".4"]))
    assert selectors.appraised_lines(claim)[0].sample == Sample(undamaged=6, FDDH=4, PDP=losses)


@pytest.mark.parametrize("typed", ["", "lots", "140", "x", "0x40", "99999999 x 40", "1"])
def test_bad_paper_totals_are_refused_and_kept(client, claim, typed):
    empty = stand(claim)
    client.force_login(claim.adjuster)
    page = submit(client, reverse("appraisals:totals", args=[claim.number, empty.pk]), canopy_loss=typed)
    assert page.context["form"].errors and page.context["form"]["canopy_loss"].value() == typed
    assert not empty.sample.exists()


def test_paper_totals_do_not_replace_trees_tallied_since_the_page_opened(client, claim):
    tally = stand(claim, DO=3)
    url, typed = reverse("appraisals:totals", args=[claim.number, tally.pk]), {"DDM": "9", "replace": "on"}
    client.force_login(claim.adjuster)
    opened = guards(client.get(url))
    tree(tally)
    refused = client.post(url, opened | typed)
    assert "tally has changed" in refused.text
    assert client.post(url, guards(refused) | typed).status_code == 302


def test_a_new_stand_is_offered_the_trees_that_are_left(client, appraised):
    client.force_login(appraised.adjuster)
    form = client.get(reverse("appraisals:new_stand", args=[appraised.number]), {"block": "2A"}).context[
        "form"
    ]
    assert form.initial == {"stage_block": block(appraised, "2A"), "trees": 600}


def reappraise(stand, **values):
    values = {"reappraised_on": days_after_damage(60)} | values
    return services.reappraise(actor=stand.claim.adjuster, stand=stand, version=stand.version, **values)


def test_a_reappraisal_adds_dead_trees_and_keeps_the_other_damage(claim):
    claim.causes.create(cause="irrigation")
    reappraise(stand(claim, undamaged=5, DDM=1, DDY=2, FDDH=2), dead=5, were_dying=1)
    [line] = selectors.appraised_lines(claim)
    assert line.sample == Sample(undamaged=2, DDM=5, DDY=1, FDDH=2)
    assert line.first_sample == Sample(undamaged=5, DDM=1, DDY=2, FDDH=2)


@pytest.mark.parametrize(
    ("values", "why"),
    [
        ({"dead": 1}, "must find more"),
        ({"dead": 6}, "At most 5"),
        ({"dead": 3, "were_dying": 1}, "At most 0"),
        ({"dead": 3, "reappraised_on": days_after_damage(0)}, "after the first"),
    ],
)
def test_an_impossible_reappraisal_is_refused(claim, values, why):
    with pytest.raises(Refused, match=why):
        reappraise(stand(claim, undamaged=4, uninsured=1, DDM=1, FDDH=4), **values)


def test_a_reappraised_tally_is_kept_until_the_reappraisal_is_removed(claim):
    kept = reappraise(stand(claim, undamaged=10), dead=2)
    with pytest.raises(Refused, match="first appraisal is kept"):
        tree(kept)
    services.remove_reappraisal(actor=claim.adjuster, stand=kept, version=kept.version)
    assert tree(kept).position == 11


def test_lines_take_two_queries_however_many_there_are(claim, django_assert_num_queries):
    many_stage_blocks(claim, 5)
    with django_assert_num_queries(2):
        assert (
            len([(line.intended, str(line.stands[0].stand)) for line in selectors.appraised_lines(claim)])
            == 5
        )
