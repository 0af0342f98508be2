import re
from pathlib import Path

import pytest
from django.core.management import get_commands

from pecanclaims.rules.rulings import RULINGS

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def links(page):
    targets = re.findall(r'(?:\]\(|src=")([^)"\s]+)', page.read_text())
    return [target for target in targets if "://" not in target]


def anchors(page):
    headings = re.findall(r"^#+ (.+)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def resolves(page, link):
    name, _, anchor = link.partition("#")
    target = page.parent / name if name else page
    return target.exists() and (not anchor or anchor in anchors(target))


@each_page
def test_every_link_and_image_resolves(page):
    assert [link for link in links(page) if not resolves(page, link)] == []


@each_page
def test_every_path_named_is_in_the_checkout(page):
    tops = "pecanclaims|policies|appraisals|certifications|templates|static|tests|scripts"
    paths = re.findall(rf"`((?:{tops})/[\w./-]*)`", page.read_text())
    assert [path for path in paths if not (ROOT / path).exists()] == []


def test_the_readme_leads_to_every_page():
    assert {f"docs/{page.name}" for page in PAGES[1:]} <= set(links(PAGES[0]))


def test_every_ruling_and_misprint_has_its_row_in_the_rules():
    rows = re.findall(r"^\| ([RM]\d+) \|", (ROOT / "docs/rules.md").read_text(), re.MULTILINE)
    assert rows == [*RULINGS, *(f"M{number}" for number in range(1, 9))]


def test_every_command_of_ours_is_in_the_reference():
    ours = {name for name, app in get_commands().items() if (ROOT / app.partition(".")[0]).is_dir()}
    assert "settle" in ours
    assert ours <= set(re.findall(r"`(\w+)", (ROOT / "docs/commands.md").read_text()))
