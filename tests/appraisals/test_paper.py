"""LASH Exhibits 3 and 9, item by item, on the screen and on paper."""

import io
import re
from html import unescape

import pytest
from django.urls import reverse
from django.utils.html import strip_tags
from pypdf import PdfReader

from appraisals.paper import PLOTS, appraisal_content
from policies.models import Insured
from tests import cast
from tests.appraisals import builders
from tests.certifications.steps import certify
from tests.helpers import pdf_text

HEADING = [
    "1. Name of Insured I. M. Insured",
    "2. Policy Number 1001",
    "3. County Dougherty",
    "4. Unit Number 00010000BU",
    "5. Crop/Type 0284 – 791",
    "6. Crop Year 2026",
]
PART_II = [
    "7 Field ID",
    "8a/8b No. of Trees/ SDT",
    "9 Stage",
    "10 Trees Destroyed",
    "11 Trees Fully Damaged",
    "12 Destroyed Loss Percent",
    "13 Fully Damaged Loss Percent",
    "14 Trees Partially Damaged",
    "15 Part. Tree Damage Percent",
    "16 Total Canopy Loss Percent",
    "17 Avg. Canopy Loss Percent",
    "18 Limb Adj. Percent",
    "19 Canopy Loss Percent",
    "20 Adj. Factor",
    "21 Destroyed Loss Percent",
    "22 Fully Damaged Loss Percent",
    "23 Part. Damaged Loss Percent",
]
PART_III = [
    "24 Undamaged",
    "25 Partially Damaged",
    "26 Destroyed",
    "27 Fully Damaged",
    "28 Canopy Loss Percent",
    "29. Total",
    "Previous Total",
    "Grand Total",
    "Trees Uninsurable (0)",
    "Trees Damaged by Uninsured Causes (0)",
    "30. Adjuster’s Signature",
    "31. Insured’s Signature",
    "Claim Number 2026-00001",
    "Any Company",
    "Page 1 of 3",
]
# Items 7 to 23 of the exhibit's two lines, but for 2A's doubled sample. Bottom halves come last.
LINES = [
    "1A 100 II 4 DH .400 FDDH 1 .100 PDP .400 .400 .100 .300 .101 DH .045 PD .040 FDDH .005 PDP 10",
    "2A 500 III 8 10 DH .200 .250 FDDH 10 .250 PDP 4.000 .400 .100 .300 .101 DH .069 PD "
    ".200 .025 FDDH .017 PDP 40",
]
EXHIBIT_9 = [
    "1. Name of Insured I. M. Insured",
    "2. Policy Number 7940",
    "3. State Georgia",
    "4. County Dougherty",
    "5. Crop/Type 0284 – 794",
    "6. Crop Year 2022",
    "7. Unit Number 00010000BU",
    "8. Block Number 001",
    "9. Measured Acreage 14.4",
    "10. Number of Plots 4",
    "11. Distance Between Plots 5 chains",
    "12. Distance Between Lines 5 chains",
    "Plot Number",
    "Plot Latitude °N",
    "Plot Longitude °W",
    "31° 34.712′",
    "84° 09.345′",
    "Total Trees/Stage",
    "Avg. No. of Trees/Acre/Stage",
    "Total Trees/Stage/SDT (claims)",
    "III 1 .33 5",
    "IV 5 1.67 24",
    "V 33 11.00 158",
]


def missing(expected, text):
    """Spaces aside, since a PDF's text breaks wherever its cells do."""
    return [item for item in expected if item.replace(" ", "") not in "".join(text.split())]


def screen(client, url):
    return unescape(strip_tags(client.get(url).text))


def printed(client, key, record, route="signing:pdf"):
    return client.get(reverse(route, args=[key, record.pk])).content


@pytest.fixture
def client(client, adjuster):
    client.force_login(adjuster)
    return client


@pytest.mark.slow
def test_every_item_of_exhibit_3_is_on_the_screen_and_on_paper(client, appraised):
    certify(appraised, appraised.adjuster)
    page = screen(client, reverse("appraisals:worksheet", args=[appraised.number]))
    assert missing(HEADING + PART_II + LINES, page) == []
    assert (
        missing(HEADING + PART_II + LINES + PART_III, pdf_text(printed(client, "appraisal", appraised))) == []
    )
    tally = screen(client, appraised.stands.first().get_absolute_url())
    assert (
        missing(
            [
                "Item 24 Undamaged",
                "Item 25 Prune",
                "Item 26 Dead",
                "Item 27 Dehorn",
                "28. Canopy",
                "29. Total",
            ],
            tally,
        )
        == []
    )


@pytest.mark.slow
def test_every_item_of_exhibit_9_is_on_the_screen_and_on_paper(client, adjuster):
    sheet = builders.exhibit_9(builders.native_claim(adjuster))
    assert missing(EXHIBIT_9, screen(client, sheet.get_absolute_url())) == []
    assert (
        missing(["13. Tree Diameter", "14. Stage"], screen(client, sheet.plots.first().get_absolute_url()))
        == []
    )
    on_paper = [
        "13 Tree Diameter",
        "14 Stage",
        "20. Total Trees/Stage",
        "22. Total Trees/Block",
        "24. Adjuster’s Signature",
        "1 34.9 V 1 31° 34.712′",
        "9 12.5 III",
        "39 37.1 V",
        "Page 1 of 1",
    ]
    assert missing(EXHIBIT_9 + on_paper, pdf_text(printed(client, "plots", sheet))) == []


def test_items_20_to_23_wait_for_the_certification(appraised):
    cells = [
        cell for line in appraisal_content(appraised)["lines"] for half in line["halves"] for cell in half
    ]
    assert {cell["item"] for cell in cells if cell["entries"]} == set(range(8, 20))


def test_an_adjusted_percent_strikes_the_first_one_through(client, appraised, quick_pdfs):
    certify(appraised, appraised.adjuster, certified={("1A", "FDDH"): 32})
    page = client.get(reverse("appraisals:worksheet", args=[appraised.number])).text
    assert re.findall(r"<del>(.*?)</del>\s+<a[^>]*>(.*?)</a>", page) == [(".400", ".320")]


def test_part_iii_marks_each_class_as_the_exhibit_says(claim):
    classes = ["undamaged", "uninsured", "uninsurable", "PDP", "DDM", "DDY", "DO", "FDDH", "FDR"]
    cast.appraise(claim, {"1A": (100, dict.fromkeys(classes, 1))})
    [sheet] = appraisal_content(claim)["sheets"]
    assert ["|".join(row) for row in sheet["rows"][:9]] == [
        "1|✓||||",
        "2|U||||",
        "3||✓|||.400",
        "4|||✓||",
        "5|||✓✓||",
        "6|||✓✓✓||",
        "7||||DH✓|",
        "8||||R✓|",
        "9",
    ]


def test_totals_carry_from_sheet_to_sheet(claim):
    cast.appraise(claim, {"1A": (1000, {"undamaged": 130, "PDP": 10})})
    totals = appraisal_content(claim)["sheets"][1]["totals"]
    assert [(t["undamaged"], t["PDP"], t["canopy"]) for t in totals] == [
        ("", "5", "2.000"),
        ("130", "5", "2.000"),
        ("130", "10", "4.000"),
    ]


def test_plot_trees_run_on_to_a_continuation_sheet_and_an_empty_plot_takes_no_number(adjuster):
    sheet = builders.sheet(builders.native_claim(adjuster))
    builders.plot(sheet)
    builders.plot(sheet, "30 " * 48)
    first, second = PLOTS.content(sheet)["pages"]
    assert (first[0][:4], second[0]) == (["", "none", "", "1"], ["48", "30.0", "V"])


@pytest.mark.slow
def test_long_names_and_thirty_stage_blocks_keep_one_page_to_a_sheet(client, claim):
    name = ("Société Agricole Peña & Müller <b> " * 3)[:90]
    Insured.objects.update(name=name)
    pdf = printed(client, "appraisal", builders.many_stage_blocks(claim, 30))
    pages = [page.extract_text() for page in PdfReader(io.BytesIO(pdf)).pages]
    sheets = [page for page in pages if "PART III" in page]
    assert [missing([name, "Grand Total"], sheet) for sheet in sheets] == [[]] * 30
    assert len(pages) <= 34


def test_signatures_that_run_over_take_a_line_of_figures_with_them(client, claim):
    pdf = printed(client, "appraisal", builders.many_stage_blocks(claim, 6), "signing:blank")
    second = PdfReader(io.BytesIO(pdf)).pages[1].extract_text()
    assert missing(["7 Field ID", "REMARKS", "30. Adjuster’s Signature"], second) == []


@pytest.mark.slow
def test_blank_forms_have_the_heading_and_no_figures(client, appraised):
    blank = pdf_text(printed(client, "appraisal", appraised, "signing:blank"))
    assert missing([*HEADING, ".400"], blank) == [".400"]
    plots = pdf_text(client.get(reverse("appraisals:blank_plot_sheet", args=[appraised.number])).content)
    assert missing([HEADING[0], "Page 2 of 2"], plots) == []
