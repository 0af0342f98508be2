"""Remakes the manual's pictures from a demo served on loopback. Run by scripts/screenshots."""

import io
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import django
from PIL import Image
from playwright.sync_api import sync_playwright

from tests.browser.chromium import PHONE, launch_options
from tests.operations.processes import CHECKOUT, Installation

IMAGES = CHECKOUT / "docs" / "images"
DESK = {"width": 1200, "height": 720}
PATIENCE = 120_000


def main(demo=None):
    IMAGES.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        installation = Installation(Path(folder) / "demo")
        if demo:
            shutil.copytree(demo, installation.data_dir)
        logins = read_logins(installation.run("demo"))
        with installation.serving() as server, sync_playwright() as playwright:
            browser = playwright.chromium.launch(**launch_options())

            def logged_in(role, **options):
                return log_in(browser.new_context(base_url=server.url, **options), *logins[role])

            supervise(logged_in("supervisor", viewport=DESK))
            adjust(logged_in("adjuster", viewport=DESK))
            open_the_mail(logged_in("adjuster", viewport=DESK))
            go_to_the_orchard(logged_in("adjuster", viewport=PHONE, device_scale_factor=1.5))


def read_logins(printed):
    rows = (line.split() for line in printed.splitlines() if "password:" in line)
    return {role: (username, password) for role, username, _, password in rows}


def log_in(context, username, password):
    context.set_default_timeout(PATIENCE)
    page = context.new_page()
    page.goto("/login/")
    page.fill("[name=username]", username)
    page.fill("[name=password]", password)
    with page.expect_navigation():
        page.press("[name=password]", "Enter")
    return page


def open_claim(page, insured, tab=""):
    """Returns the claim's number, which changes with the crop year."""
    page.goto(f"/claims/?q={insured}")
    number = page.locator("tbody a").first.inner_text()
    assert page.goto(f"/claims/{number}/{tab}").ok
    return number


def supervise(page):
    save("home", page.screenshot())
    page.goto("/storms/")
    page.goto(page.locator("tbody a").first.get_attribute("href") + "?map=estimated")
    save("storm", page.screenshot(full_page=True, clip={"x": 0, "y": 0, "width": 1200, "height": 940}))
    number = open_claim(page, "Sandy Ridge", "why/earned/")
    save("why", page.screenshot())
    page.goto(f"/claims/{number}/")
    address = page.locator("a[href*=pdf]", has_text="Production Worksheet").first.get_attribute("href")
    command = ["pdftoppm", "-png", "-singlefile", "-scale-to", "1300", "-"]
    pdf = page.request.get(address).body()
    save("worksheet", subprocess.run(command, input=pdf, capture_output=True, check=True).stdout)


def adjust(page):
    open_claim(page, "Flint Bottom")
    save("claim", page.screenshot())
    open_claim(page, "Three Creeks", "appraisal/")
    page.get_by_role("link", name="Go on with the tally").click()
    page.wait_for_load_state("networkidle")
    save("tally", page.screenshot())


def open_the_mail(page):
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    from tests.scans import paper

    page.goto("/claims/DEMO-GROWER-1/all-units/")
    save("grower", page.screenshot())
    sheets = paper.printed(page.request.get(page.url + "to-sign.pdf").body())
    signed = next(sheet for sheet in reversed(sheets) if sheet.labels).signed("insured")
    scan = {"name": "mail.pdf", "mimeType": "application/pdf", "buffer": paper.as_pdf([signed.picture])}
    page.set_input_files("[name=files]", scan)
    with page.expect_navigation():
        page.get_by_role("button", name="Read the pages").click()
    page.wait_for_load_state("networkidle")
    page.set_viewport_size(DESK | {"height": 1000})
    save("inbox", page.screenshot())


def go_to_the_orchard(page):
    number = open_claim(page, "Three Creeks")
    page.goto("/orchard/")
    page.get_by_role("button", name=f"Take along {number}").click()
    page.get_by_text("Ready to work offline").wait_for()
    page.locator(".card").click()
    page.get_by_text("Photos and notes").first.wait_for()
    page.context.set_offline(True)
    page.locator(".card").last.click()
    before = page.locator(".last").inner_text()
    page.locator(".pad").get_by_role("button", name="Undamaged").click()
    page.locator(".last").filter(has_not_text=before).wait_for()
    page.get_by_text("No connection").wait_for()
    save("orchard", page.screenshot())


def save(name, png):
    path = IMAGES / f"{name}.png"
    picture = Image.open(io.BytesIO(png)).convert("RGB")
    picture.quantize(256, dither=Image.Dither.NONE).save(path, optimize=True)
    print(f"{path.relative_to(CHECKOUT)}  {path.stat().st_size // 1024} KB")


if __name__ == "__main__":
    main(*sys.argv[1:])
