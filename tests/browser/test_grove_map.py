import pytest
from playwright.sync_api import expect

from appraisals.models import Claim
from policies.grove_map.selectors import map_for
from tests.browser.helpers import PHONE, check_page, click, log_in
from tests.policies.grove_map.drawings import aerial, box, draw

pytestmark = pytest.mark.slow


def on_screen(page, x, y):
    sheet = page.locator("#sheet").bounding_box()
    return sheet["x"] + x * sheet["width"] / 1000, sheet["y"] + y * sheet["height"] / 750


def save(page):
    click(page, "Save the map")
    expect(page.get_by_text("The map is saved.")).to_be_visible()


def near(corners):
    return [pytest.approx(corner, abs=5) for corner in corners]


def drag_finger(page, path):
    touch = page.context.new_cdp_session(page)
    for kind, point in zip(["touchStart"] + ["touchMove"] * len(path), path, strict=False):
        x, y = on_screen(page, *point)
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y}]})
    touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})


def test_blocks_and_a_stand_are_drawn_by_mouse_over_a_picture(page, appraised, adjuster):
    # Smooth scrolling would move the sheet between measuring it and clicking on it.
    page.emulate_media(reduced_motion="reduce")
    log_in(page, adjuster)
    page.goto(f"/units/{appraised.unit_id}/map/")
    check_page(page, "map-empty")
    page.set_input_files("[name=picture]", {"name": "air.jpg", "mimeType": "image/jpeg", "buffer": aerial()})
    for outline in (box("", 60, 100, 470, 650), box("", 520, 100, 940, 500)):
        click(page, "Draw a block")
        for corner in [*outline["corners"], outline["corners"][0]]:
            page.mouse.click(*on_screen(page, *corner))
    save(page)
    page.get_by_role("link", name="Claim 2026-00001").click()
    click(page, "Draw a stand")
    for corner in ([100, 200], [400, 250], [900, 700]):
        page.mouse.click(*on_screen(page, *corner))
    click(page, "Undo")
    page.mouse.click(*on_screen(page, 250, 500))
    save(page)
    check_page(page, "map-claim")
    saved = map_for(appraised.unit, appraised.pk)
    assert [outline["label"] for outline in saved.blocks + saved.stands] == ["1A", "2A", "1A Stand 1"]
    assert saved.stands[0]["corners"] == near([[100, 200], [400, 250], [250, 500]])
    assert saved.picture.name == "air.jpg"


def test_a_finger_traces_a_stand_and_moves_a_corner(new_page, claim, adjuster):
    draw(adjuster, claim.unit)
    page = new_page(PHONE, has_touch=True)
    log_in(page, adjuster)
    page.goto(f"/claims/{claim.number}/map/")
    click(page, "Draw a stand")
    page.locator("#sheet").scroll_into_view_if_needed()
    drag_finger(page, [(600, 400), (750, 400), (900, 400), (900, 650), (600, 650), (600, 420)])
    expect(page.get_by_label("Stand label")).to_have_value("Stand 1")
    page.touchscreen.tap(*on_screen(page, 250, 200))
    drag_finger(page, [(400, 300), (420, 400), (450, 500)])
    check_page(page, "map-finger")
    save(page)
    saved = map_for(claim.unit, claim.pk)
    assert near([[900, 650]])[0] in saved.stands[0]["corners"]
    assert saved.blocks[0]["corners"] == near([[100, 100], [400, 100], [450, 500], [100, 300]])


def test_a_finalized_claims_map_is_shown_without_tools(page, claim, adjuster):
    draw(adjuster, claim.unit, claim=claim, stands=[box("East", 150, 150)], notes="North is up")
    Claim.objects.update(status="finalized")
    log_in(page, adjuster)
    page.goto(f"/claims/{claim.number}/map/")
    expect(page.locator("#shapes text")).to_have_text(["1A", "East"])
    expect(page.get_by_role("main").get_by_role("button")).to_have_text(["Zoom 1×"])
    check_page(page, "map-locked")


def test_the_keyboard_draws_renames_and_deletes_and_a_refusal_keeps_it_all(page, claim, adjuster):
    draw(adjuster, claim.unit, [box("1A"), box("Old")])
    log_in(page, adjuster)
    page.goto(f"/units/{claim.unit_id}/map/")
    page.get_by_role("button", name="Delete block Old").press("Enter")
    page.get_by_role("button", name="Draw a block").press("Enter")
    for key in ("Space", "ArrowRight", "Space", "ArrowDown", "Space", "Enter"):
        page.keyboard.press(key)
    page.get_by_label("Block label").last.fill("1A")
    click(page, "Save the map")
    expect(page.locator(".alert-danger")).to_contain_text("Two blocks are labeled “1A”")
    expect(page.locator(".alert-danger")).to_be_focused()
    page.get_by_label("Block label").last.fill("<b>Creek</b>")
    save(page)
    assert map_for(claim.unit, None).blocks[1:] == [
        {"label": "<b>Creek</b>", "corners": [[500, 375], [525, 375], [525, 400]]}
    ]
    expect(page.locator("#sheet text").last).to_have_text("<b>Creek</b>")
