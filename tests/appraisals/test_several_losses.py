import pytest
from django.core.exceptions import PermissionDenied
from django.urls import reverse

from appraisals import selectors, services
from appraisals.blockers import appraisal_blockers
from appraisals.models import Status
from appraisals.paper import PLOTS
from appraisals.services.closing import close
from pecanclaims.core.errors import Refused
from tests import cast
from tests.appraisals import builders
from tests.appraisals.builders import change, days_after_damage, finalized, stand
from tests.helpers import submit


@pytest.fixture
def second(appraised):
    claim = cast.claim(appraised.unit, appraised.adjuster, "SECOND", days_after_damage(90), "ice")
    stand(claim, "1A", 200, undamaged=10)
    return claim


def correct(claim, supervisor):
    return services.copy_for_correction(actor=supervisor, claim=claim, reason="Miscounted")


def share(second, earlier, trees):
    pair = {"claim": second, "earlier": earlier, "stage_block": builders.block(second, "1A")}
    services.answer_overlap(actor=second.adjuster, **pair, trees=trees)


def test_losses_are_in_order_of_date_then_of_filing(appraised, second):
    same_day = cast.claim(appraised.unit, None, "SAME-DAY")
    change(cast.claim(appraised.unit, None, "GONE"), status=Status.WITHDRAWN)
    assert selectors.earlier_claims(second) == [appraised, same_day]
    assert selectors.later_claims(appraised) == [same_day, second]


def test_shared_trees_are_asked_for_each_stage_block_in_both_stands(client, appraised, second):
    assert [blocker.code for blocker in appraisal_blockers(second)] == ["shared_trees"]
    client.force_login(second.adjuster)
    url = reverse("appraisals:shared_trees", args=[second.number])
    [field] = client.get(url).context["form"].fields
    assert "At most 100 trees" in submit(client, url, **{field: "101"}).text
    submit(client, url, **{field: "0"})
    assert appraisal_blockers(second) == []


def test_an_answer_that_no_longer_fits_blocks_the_claim(appraised, second):
    share(second, appraised, 100)
    second.stands.update(trees=99)
    assert "At most 99" in appraisal_blockers(second)[0].reason


def test_a_correction_takes_its_originals_place_once_finalized_and_keeps_the_answer(
    appraised, second, supervisor
):
    share(second, appraised, 60)
    correction = correct(finalized(appraised), supervisor)
    assert selectors.earlier_claims(second) == [appraised]
    assert selectors.earlier_claims(correction) == []
    change(appraised, status=Status.SUPERSEDED)
    finalized(correction)
    assert [(asked.earlier, asked.trees) for asked in selectors.shared_trees(second)] == [(correction, 60)]


def test_a_correction_copies_the_appraisal_and_its_answers(appraised, second, supervisor):
    share(second, appraised, 60)
    copy = correct(finalized(second), supervisor)
    assert (copy.number, copy.status, selectors.claim_causes(copy)) == ("SECOND-C1", Status.OPEN, ("ice",))
    assert selectors.appraised_lines(copy)[0].sample == selectors.appraised_lines(second)[0].sample
    assert appraisal_blockers(copy) == []


def test_a_correction_has_plots_of_its_own(adjuster, supervisor):
    sheet = builders.sheet(builders.native_claim(adjuster))
    builders.plot(sheet, "12.5 30.0")
    copied = correct(finalized(sheet.claim), supervisor).plot_sheets.get()
    assert PLOTS.content(copied)["pages"] == PLOTS.content(sheet)["pages"]
    services.remove_plot_sheet(actor=supervisor, sheet=copied, version=1)
    assert sheet.plots.get().trees.count() == sheet.stands.count() == 2


def test_only_a_supervisor_corrects_and_only_a_finalized_claim(appraised, supervisor):
    with pytest.raises(Refused, match="Only a finalized"):
        correct(appraised, supervisor)
    with pytest.raises(PermissionDenied):
        correct(finalized(appraised), appraised.adjuster)


def test_one_correction_is_open_at_a_time(appraised, supervisor):
    first = correct(finalized(appraised), supervisor)
    with pytest.raises(Refused, match="already correcting"):
        correct(appraised, supervisor)
    first = close(supervisor, first, 1, Status.WITHDRAWN, "Withdrew the correction", "Not needed")
    assert correct(appraised, supervisor).number == "2026-00001-C2"
    with pytest.raises(Refused, match="corrected again"):
        services.reopen(actor=supervisor, claim=first, version=first.version, reason="Needed")
