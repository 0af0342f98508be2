import json
import uuid

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from appraisals import services
from appraisals.models import Claim, SampleTree
from tests import cast
from tests.appraisals import builders
from tests.browser.helpers import check_page, follow, log_in, press

pytestmark = pytest.mark.slow


def tallied():
    return list(SampleTree.objects.order_by("pk").values_list("condition", flat=True))


def all_saved(page):
    expect(page.locator("#saving")).to_have_text("All saved", timeout=60_000)


@pytest.fixture
def tally(page, claim):
    stand = builders.stand(claim, trees=1000)
    log_in(page, claim.adjuster)
    page.goto(stand.get_absolute_url())
    all_saved(page)
    return stand


def test_an_adjuster_goes_from_notice_to_part_ii(page, unit, adjuster):
    unit.policy.entered_by = adjuster
    unit.policy.save()
    log_in(page, adjuster)
    page.goto(reverse("appraisals:start"))
    check_page(page, "appraisals-start")
    follow(page, unit.number)
    page.get_by_label("Date of damage").fill("9/19/25")
    page.get_by_label("Date of notice").fill("9/20/25")
    page.get_by_label("Wind").check()
    page.fill("[name=wind_name]", "Hurricane")
    check_page(page, "appraisals-notice")
    press(page, "File the notice")
    page.goto(reverse("appraisals:worksheet", args=[Claim.objects.get().number]))
    follow(page, "Record the inspection")
    page.get_by_label("Date of inspection").fill("9/22/25")
    page.get_by_label("No", exact=True).check()
    check_page(page, "appraisals-inspection")
    press(page, "Save")
    follow(page, "Add a stand in 1A")
    page.get_by_label("Insurable trees").fill("100")
    press(page, "Save and tally")
    page.keyboard.type("uhuup40\nhhhuu")
    expect(page.locator("#figures [data-item='13']").first).to_have_text(".400 FDDH")
    expect(page.locator("#progress")).to_contain_text("Minimum met")
    check_page(page, "appraisals-tally")
    follow(page, "Done")
    follow(page, "Add a stand in 2A")
    page.get_by_label("Insurable trees").fill("500")
    press(page, "Save and tally")
    follow(page, "Enter paper totals")
    for label, typed in {
        "24. Undamaged": "6",
        "26. Dead": "4",
        "27. Dehorn": "5",
        "Canopy loss": "5 x 40",
    }.items():
        page.get_by_label(label).fill(typed)
    check_page(page, "appraisals-totals")
    press(page, "Save")
    expect(page.locator(".blockers")).to_contain_text("20 of the 25 sample trees")
    check_page(page, "appraisals-worksheet")


def test_any_tree_can_be_corrected_removed_or_undone(page, tally):
    page.keyboard.type("umohz")
    for key in ("ArrowLeft", "ArrowLeft", "r"):
        page.keyboard.press(key)
    page.get_by_label("Tree no.").fill("1")
    page.keyboard.type("\nmzp140\n")
    expect(page.locator("#problem")).to_contain_text("up to 100")
    page.keyboard.type(".35\n")
    page.locator("#trees li").nth(2).click()
    page.keyboard.press("Delete")
    all_saved(page)
    assert tallied() == ["undamaged", "FDR", "PDP"]
    page.locator("#trees li").first.click()
    page.keyboard.press("Delete")
    page.keyboard.type("zp5\nz")
    all_saved(page)
    assert tallied() == ["FDR", "PDP", "undamaged"]


def test_undo_takes_no_tree_of_anyone_else(page, tally, supervisor):
    page.keyboard.type("m")
    all_saved(page)
    services.correct_tree(actor=supervisor, tree=SampleTree.objects.get(), version=1, condition="DO")
    services.add_trees(actor=supervisor, stand=tally, trees=[("FDDH", None)])
    page.keyboard.type("uz")
    all_saved(page)
    page.keyboard.type("z")
    expect(page.locator("#problem")).to_contain_text("changed since")
    page.keyboard.type("z")
    expect(page.locator("#problem")).to_contain_text("left to undo")
    assert tallied() == ["DO", "FDDH"]


def test_a_key_that_tallies_nothing_says_why(page, claim):
    log_in(page, claim.adjuster)
    page.goto(builders.stand(claim, "2A").get_absolute_url())
    answers = {
        "r": "toppled or leaning one is Otherwise destroyed (DO)",
        "y": "need drought",
        "d": "No class has the key D",
        "4": "press P first",
        "Delete": "First select the tree",
    }
    for key, answer in answers.items():
        page.keyboard.press(key)
        expect(page.locator("#problem")).to_contain_text(answer)
    page.get_by_label("Use keys").uncheck()
    page.keyboard.type("u")
    expect(page.locator("#problem")).to_contain_text("Keys are off")
    expect(page.locator("#trees li")).to_have_count(0)


def test_an_entry_that_the_server_fails_on_is_given_up_and_holds_up_no_other(page, tally):
    failed = []

    def fail_on_dehorn(route):
        if "FDDH" not in route.request.post_data:
            return route.continue_()
        failed.append(route)
        return route.fulfill(status=500)

    page.clock.install()
    page.route("**/sync/", fail_on_dehorn)
    page.keyboard.type("uhm")
    expect(page.locator("#trouble")).to_contain_text("sending them has stopped", timeout=60_000)
    expect(page.locator("#saving")).to_have_text("1 not saved yet")
    page.clock.run_for("05:00")
    page.keyboard.type("o")
    expect(page.locator("#progress")).to_contain_text("3 sampled")
    assert (len(failed), tallied()) == (4, ["undamaged", "DDM", "DO"])
    page.unroute_all()
    page.get_by_role("button", name="Send now").click()
    all_saved(page)
    assert tallied()[-1] == "FDDH"


def test_keystrokes_left_in_the_first_releases_outbox_arrive_from_any_page(page, tally):
    address = reverse("appraisals:stand_trees", args=[tally.claim.number, tally.pk])
    uid, other = str(uuid.uuid4()), str(uuid.uuid4())
    left = [
        {"uid": uid, "action": "add", "condition": "DDM", "canopy_loss": ""},
        {"uid": other, "action": "add", "condition": "DO", "canopy_loss": ""},
        {"uid": uid, "action": "correct", "condition": "PDP", "canopy_loss": "40%"},
    ]
    for at, keystroke in enumerate(left):
        key = str(uuid.uuid4())
        stored = [
            f"tally:{tally.claim.adjuster.pk}:{address}:{key}",
            json.dumps(keystroke | {"key": key, "at": at}),
        ]
        page.evaluate("stored => localStorage.setItem(...stored)", stored)
    with page.expect_response("**/trees/?hand_over"):
        page.goto("/")
    assert tallied() == ["PDP", "DO"]
    page.goto(tally.get_absolute_url())
    expect(page.locator("#trees li")).to_have_text(["1 Prune (PDP) .400", "2 Otherwise destroyed (DO)"])
    page.keyboard.type("u")
    all_saved(page)
    assert page.evaluate("localStorage.length") == 0


def test_a_lost_reply_and_a_reload_lose_and_double_nothing(page, tally):
    def drop_reply(route):
        route.fetch()
        route.abort()

    page.route("**/sync/", drop_reply)
    page.keyboard.type("umh")
    expect(page.locator("#trouble")).to_contain_text("cannot be reached")
    page.on("dialog", lambda dialog: dialog.accept())
    page.unroute_all(behavior="ignoreErrors")
    page.route("**/sync/", lambda route: route.abort())
    page.reload()
    expect(page.locator("#trees li")).to_have_count(3)
    page.unroute_all()
    all_saved(page)
    assert tallied() == ["undamaged", "DDM", "FDDH"]


def test_trees_tallied_after_the_login_ends_are_sent_after_the_next(page, tally):
    page.context.clear_cookies()
    page.keyboard.type("mu")
    expect(page.locator("#trouble")).to_contain_text("login has ended")
    log_in(page.context.new_page(), tally.claim.adjuster)
    all_saved(page)
    assert tallied() == ["DDM", "undamaged"]


def test_a_refused_tree_is_kept_until_it_can_be_saved(page, tally):
    builders.change(tally.claim, status="submitted")
    page.keyboard.type("m")
    expect(page.locator("#held")).to_contain_text("awaiting review")
    builders.tree(builders.change(tally.claim, status="returned").stands.get())
    page.reload()
    check_page(page, "appraisals-refused")
    follow(page, "Decide")
    press(page, "Apply the selected entries")
    assert tallied() == ["undamaged", "DDM"]


def test_the_tally_goes_on_past_two_thousand_trees(page, claim):
    claim.unit.stage_blocks.update(actual=9000)
    stand = builders.stand(claim, trees=9000, undamaged=1500, PDP=490)
    log_in(page, claim.adjuster)
    page.goto(stand.get_absolute_url())
    page.keyboard.type("mh" * 10)
    all_saved(page)
    expect(page.locator("#trees li")).to_have_count(2010)
    assert tallied()[1990:] == ["DDM", "FDDH"] * 10


def test_a_native_grove_is_sampled_by_plots(page, adjuster):
    claim = builders.native_claim(adjuster)
    log_in(page, adjuster)
    page.goto(reverse("appraisals:worksheet", args=[claim.number]))
    follow(page, "Sample by plots")
    page.get_by_label("Measured acreage").fill("14.4")
    press(page, "Save")
    follow(page, "Add a plot")
    page.get_by_label("latitude").fill("31 34.712")
    page.get_by_label("mirage method").check()
    check_page(page, "appraisals-plot")
    press(page, "Save and tally")
    page.keyboard.type("34.9u18.1p30\nu")
    expect(page.locator("#problem")).to_contain_text("diameter")
    page.get_by_label("mirage plot").check()
    page.keyboard.type("29m")
    expect(page.locator("#trees li").last).to_have_text("3 29.0″ V ×2 Dead or missing (DDM)")
    page.keyboard.type("2.5m")
    expect(page.locator("#problem")).to_have_text("That tree is Uninsurable: its trunk is under 3 inches.")
    check_page(page, "appraisals-plot-tally")
    follow(page, "Done")
    expect(page.get_by_role("row", name="V 3 4.00 58")).to_be_visible()
    check_page(page, "appraisals-plot-sheet")


def test_the_less_usual_pages_are_accessible(page, appraised, supervisor):
    claim = cast.claim(appraised.unit, supervisor, "SECOND", builders.days_after_damage(90), "freeze")
    stand = builders.stand(claim, undamaged=4, DDM=2)
    services.reappraise(
        actor=supervisor, stand=stand, version=1, reappraised_on=builders.days_after_damage(120), dead=3
    )
    log_in(page, supervisor)
    routes = dict.fromkeys(["worksheet", "checks", "shared_trees", "short_sample", "extension"], ())
    for route, args in (routes | {"reappraisal": [stand.pk]}).items():
        page.goto(reverse(f"appraisals:{route}", args=[claim.number, *args]))
        check_page(page, f"appraisals-second-{route}")
