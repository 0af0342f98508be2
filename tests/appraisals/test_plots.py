from decimal import Decimal

import pytest
from django.urls import reverse
from django.utils.html import strip_tags

from appraisals import selectors, services
from appraisals.coordinates import degrees_and_minutes, parse_degrees
from appraisals.paper import PLOTS, appraisal_content
from appraisals.selectors.plots import numbered_trees
from pecanclaims.core.errors import Refused
from pecanclaims.core.signing.status import signing_status
from tests.appraisals.builders import codes, exhibit_9, native_claim, plot, plot_tree, sheet, tree
from tests.helpers import submit


@pytest.fixture
def grove(adjuster):
    return native_claim(adjuster)


def item_8(claim):
    return {
        line.stage_block.stage: (line.trees, line.sample.size) for line in selectors.appraised_lines(claim)
    }


@pytest.mark.slow
def test_exhibit_9_fills_item_8_and_table_c_replaces_table_a(grove):
    exhibit_9(grove)
    assert item_8(grove) == {"III": (5, 1), "IV": (24, 5), "V": (158, 33)}
    assert codes(grove) == []
    status = signing_status(PLOTS, grove.plot_sheets.get())
    assert [blocker.code for blocker in status.blockers()] == ["signature_missing"]


def test_an_empty_plot_counts_in_the_average(grove):
    first = plot(sheet(grove), "30 30 30")
    assert item_8(grove) == {"V": (58, 3)}
    empty = plot(first.sheet)
    assert item_8(grove) == {"V": (29, 3)}
    services.remove_plot(actor=grove.adjuster, plot=empty, version=1)
    assert item_8(grove) == {"V": (58, 3)}


def test_too_few_plots_block_until_a_supervisor_accepts_them(grove, supervisor):
    short = sheet(grove)
    assert codes(grove) == ["no_plot_trees"]
    plot(short, "30")
    assert "1 of the 4 plots" in PLOTS.holds(short)[0].reason
    services.accept_short_sample(actor=supervisor, claim=grove, reason="Flooded")
    assert codes(grove) == PLOTS.holds(short) == []


def test_a_change_of_acreage_reaches_item_8a(grove):
    counted = plot(sheet(grove), "30 30 30").sheet
    sheet(grove, "10.0", sheet=counted, version=1)
    assert item_8(grove) == {"V": (40, 3)}
    with pytest.raises(Refused, match="switch between"):
        sheet(grove, "4.9", sheet=counted, version=2)


def test_under_five_acres_every_tree_is_counted(grove):
    small = sheet(grove, "4.9")
    for diameter in ("30", "31", "16"):
        plot_tree(small.plots.get(), diameter)
    assert (item_8(grove), codes(grove)) == ({"IV": (1, 1), "V": (2, 2)}, [])
    with pytest.raises(Refused, match="no plots"):
        plot(small)


def test_a_mirage_tree_counts_twice_but_is_sampled_once(grove):
    edge = plot(sheet(grove), "30", mirage=True)
    plot_tree(edge, "25", mirage=True)
    assert item_8(grove) == {"V": (58, 2)}
    assert PLOTS.content(edge.sheet)["pages"][0][2] == ["3", "25.0", "V", "1M"]


def test_a_plot_s_trees_are_numbered_on_screen_as_on_paper(client, grove):
    first = plot(sheet(grove), "12 2", mirage=True)
    plot(first.sheet)
    last = plot(first.sheet, "31 13")
    plot_tree(first, "30", "DDM", mirage=True)
    printed = [row[:2] for row in PLOTS.content(first.sheet)["pages"][0][:6]]
    assert printed == [
        ["1", "12.0"],
        ["2", "30.0"],
        ["3", "30.0"],
        ["", "none"],
        ["4", "31.0"],
        ["5", "13.0"],
    ]
    assert [(row.number, row.in_part_three) for row in numbered_trees(first.sheet)] == [
        (1, 1),
        (2, 1),
        (4, 2),
        (5, 2),
    ]
    assert appraisal_content(grove)["sheets"][1]["rows"][0] == ["1", "", "", "✓", "", ""]
    client.force_login(grove.adjuster)
    assert client.get(reverse("appraisals:plot_trees", args=[grove.number, last.pk])).json()["before"] == 3
    assert "Field 001-V, tree 2" in client.get(first.sheet.get_absolute_url()).text


def test_a_plot_leads_to_the_next_and_only_the_last_offers_a_new_one(client, grove):
    first = plot(sheet(grove), "30")
    last = plot(first.sheet)
    client.force_login(grove.adjuster)
    adding = reverse("appraisals:new_plot", args=[grove.number, first.sheet_id])
    page = client.get(first.get_absolute_url()).text
    assert (last.get_absolute_url() in page, adding in page) == (True, False)
    words = " ".join(client.get(last.get_absolute_url()).text.split())
    assert f'btn-primary" href="{adding}">Add plot 3' in words


def test_a_stand_counted_whole_shows_its_count_in_every_stage(client, grove):
    whole = sheet(grove, "3.2").plots.get()
    for diameter in ("12", "30", "31"):
        plot_tree(whole, diameter)
    client.force_login(grove.adjuster)
    progress = client.get(reverse("appraisals:plot_trees", args=[grove.number, whole.pk])).json()["progress"]
    assert " ".join(strip_tags(progress).split()) == "Stage III: 1 Stage V: 2"


def test_marking_a_plot_as_a_mirage_returns_to_its_tally(client, grove):
    edge = plot(sheet(grove), "30")
    client.force_login(grove.adjuster)
    url = reverse("appraisals:edit_plot", args=[grove.number, edge.pk])
    assert submit(client, f"{url}?next={edge.get_absolute_url()}", mirage="on").url == edge.get_absolute_url()


def test_a_second_worksheet_starts_with_a_word_about_the_first(client, grove):
    client.force_login(grove.adjuster)
    url = reverse("appraisals:new_plot_sheet", args=[grove.number])
    assert "Already begun" not in client.get(url).text
    sheet(grove)
    assert "Already begun: Block 001, Stand 1." in client.get(url).text
    assert "Already begun" not in client.get(f"{url}?block=002").text


def test_a_corrected_diameter_moves_the_tree_to_its_stage(grove):
    wrong = plot_tree(plot(sheet(grove)), "13.0")
    services.correct_tree(actor=grove.adjuster, tree=wrong, version=1, condition="DO", diameter=Decimal(31))
    assert item_8(grove) == {"V": (19, 1)}
    assert grove.stands.count() == 1


def test_a_pruned_tree_keeps_its_lower_stage_when_its_class_is_corrected(grove):
    pruned = plot_tree(plot(sheet(grove)), "30", stage="III")
    services.correct_tree(actor=grove.adjuster, tree=pruned, version=1, condition="DO", diameter=Decimal(30))
    assert list(item_8(grove)) == ["III"]


def test_in_a_block_that_is_one_stage_block_no_diameter_is_needed(adjuster):
    grove = native_claim(adjuster, ["V"])
    plot_tree(plot(sheet(grove), "12.5"))
    assert item_8(grove) == {"V": (38, 2)}


def test_trees_are_restaged_after_the_paw_is_revised(grove):
    grove.unit.stage_blocks.exclude(stage="V").update(actual=0)
    counted = plot(sheet(grove), "12.5 30").sheet
    grove.unit.stage_blocks.update(actual=500)
    assert codes(grove) == ["plots_misstaged", "short_sample"]
    sheet(grove, sheet=counted, version=1)
    assert (item_8(grove), codes(grove)) == ({"III": (19, 1), "V": (19, 1)}, ["short_sample"])


def test_a_native_tree_under_three_inches_is_uninsurable(grove):
    assert plot_tree(plot(sheet(grove)), "2.9", "DDM").condition == "uninsurable"
    assert (item_8(grove), codes(grove)) == ({}, ["no_plot_trees"])


@pytest.mark.parametrize(
    ("diameter", "why"), [(None, "needs its diameter"), ("8", "no stage II trees"), ("201", "up to 200")]
)
def test_a_tree_that_cannot_be_staged_is_refused(grove, diameter, why):
    with pytest.raises(Refused, match=why):
        plot_tree(plot(sheet(grove)), diameter)


def test_a_stand_that_comes_from_plots_is_changed_only_there(grove):
    with pytest.raises(Refused, match="Change it there"):
        tree(plot_tree(plot(sheet(grove)), "30").stand)


def test_plots_are_for_native_blocks(claim):
    with pytest.raises(Refused, match="native block"):
        services.save_plot_sheet(actor=claim.adjuster, claim=claim, block_number="1A", acres=Decimal(9))


@pytest.mark.parametrize("typed", ["84.15575", "-84.15575", "84° 09.345' W", "w 84 9 20.7", "84°09′20.7″"])
def test_a_longitude_is_read_as_a_gps_shows_it(typed):
    assert degrees_and_minutes(parse_degrees(typed, "W")) == "84° 09.345′"


@pytest.mark.parametrize("typed", ["-31.5", "31 60", "31.5 20", "31 S", "north", "1e3"])
def test_an_unclear_latitude_is_refused(typed):
    with pytest.raises(ValueError, match="Write it like"):
        parse_degrees(typed, "N")
