"""LASH Exhibit 4, item by item, against the screen and the PDF."""

import io
import re

import pytest
from django.utils.html import strip_tags
from pypdf import PdfReader

from appraisals.models import Claim
from appraisals.services import close_without_inspection
from pecanclaims.core.files import read
from pecanclaims.core.signing.documents import blank_pdf, current_document
from pecanclaims.demo import published
from pecanclaims.demo.progress import Stop, walk_case
from pecanclaims.demo.records import Orchard
from pecanclaims.workflow import services
from pecanclaims.workflow.paper import CTV_PRODUCTION, PRODUCTION, STATEMENT
from policies.models import Policy
from tests import cast
from tests.certifications.steps import certify
from tests.helpers import pdf_text, submit
from tests.rules.examples import example

HEADING = [
    "1. Crop/Code # Pecan Trees 0284",
    "2. Unit # 00010000BU",
    "3. Location Description FN 0123",
    "4. Date(s) of Damage SEP 19",
    "5. Cause(s) of Damage Wind (Hurricane)",
    "6. Insured Cause % 100",
    "7. Company/Agency Any Company / Any Agency",
    "8. Name of Insured I. M. Insured",
    "9. Claim # X-1",
    "10. Policy # 1",
    "11. Crop Year 2018",
    "12. Additional Units",
    "13. Date(s) of Notice of Loss",
    "14. Companion Policy(ies)",
]
SECTION_ONE = [
    "A Field ID",
    "B Total Reported Trees",
    "C Total Trees (Stage)",
    "D SDT",
    "E Interest or Share",
    "F Rate Class (Stage)",
    "G Practice",
    "H Type/ Class/ Variety",
    "I Coverage Level",
    "J Ref. Price",
    "K Restoration Method",
    "L % Damage",
    "☒ Damage Value",
    "N Unit Deductible",
    "O Unit Value",
    "1A 1,000 1,000 100 1.000 D02 002 791 .75 253.00",
    "RM3 .040 FDDH 1,012",
    "RM3 .005 PDP 127",
    "2A 1,000 1,100 500 1.000 D03 002 791 .75 290.00",
    "RM1 .200 DDM 29,000",
    "15. Totals 36,229 143,000 429,000",
    "16. OLO Minimum 17. URF .949",
]
ANSWERS = [
    "18. End of the Insurance Period",
    "19. Similar Damage",
    "20. Assignment of Indemnity",
    "21. Transfer of Right",
]
SECTION_TWO = [
    "B Date of Previous Loss",
    "D Previous Damage Value",
    "E Current Damage Value",
    "F Total Damage Value All Claims",
    "H Remaining Deductible",
    "I Unit Value to Count",
    "D02 189,750 1,139 1,139 63,250 +62,111 251,861",
    "D03 239,250 35,090 35,090 79,750 +44,660 283,910",
    "22. Total (100% Share) 535,771",
]


def text_of(form, claim):
    return pdf_text(read(current_document(form, claim).pdf))


def assert_in_order(text, entries):
    text, place = re.sub(r"\s", "", text), 0
    for entry in entries:
        place = text.find(entry.replace(" ", ""), place)
        assert place >= 0, entry


@pytest.mark.slow
def test_the_screen_and_the_pdf_have_every_item_in_order(client, staff):
    [claim] = walk_case(
        staff,
        published.HANDBOOK,
        Orchard("I. M. Insured", "1"),
        number="X-1",
        event="Hurricane",
        stop=Stop.CERTIFIED,
    )
    client.force_login(staff.adjuster)
    screen = strip_tags(client.get("/claims/X-1/production/").text).replace("&nbsp;", " ")
    assert_in_order(screen, [*HEADING, *ANSWERS, *SECTION_ONE, *SECTION_TWO, "Narrative"])
    signatures = ["24. Insured’s Signature", "23. Adjuster’s Signature", "Code Number"]
    pdf = text_of(PRODUCTION, claim)
    assert_in_order(pdf, [*HEADING, *SECTION_ONE, "Narrative", *ANSWERS, *SECTION_TWO, *signatures])
    assert "36,229 143,000 429,000" in pdf, "no figure may break across lines"
    assert "Page 1 of 1" in pdf


@pytest.mark.parametrize(
    ("options", "mark"), [({"olo": True}, "OL"), ({"ctv": True}, "CV"), ({"olo": True, "ctv": True}, "CV/OL")]
)
def test_the_unit_number_carries_the_options(options, mark, appraised):
    Policy.objects.update(**options)
    assert PRODUCTION.content(type(appraised).objects.get())["unit"] == f"00010000BU {mark}"


def test_the_ctv_worksheet_has_fully_damaged_trees_above_destroyed_and_no_stage_one(staff, quick_pdfs):
    [claim] = walk_case(staff, published.CTV, Orchard("I. M. Insured", "1"), stop=Stop.APPRAISED)
    lines = CTV_PRODUCTION.content(claim)["section_one"]
    assert [line["field_id"] for line in lines] == ["3", "5"]
    assert [(s["price"]["text"], s["damage"]["text"]) for s in lines[0]["splits"]] == [
        ("177.00", "53,100"),
        ("212.00", "21,200"),
    ]


def test_under_rm2_each_kind_shows_its_own_price(staff, quick_pdfs):
    [claim] = walk_case(
        staff, example("ruling-rm2-prices"), Orchard("I. M. Insured", "1"), stop=Stop.APPRAISED
    )
    [line] = PRODUCTION.content(claim)["section_one"]
    assert [(s["restoration"], s["price"]["text"]) for s in line["splits"]] == [
        ("RM2", "160.00"),
        ("RM3", "253.00"),
    ]


def test_an_estimate_says_so_on_every_page_and_a_long_narrative_is_attached_as_text(appraised, adjuster):
    narrative = "<img src=x> Rows 4 to 9 lay flat. " * 200
    services.save_production(actor=adjuster, claim=appraised, values={"narrative": narrative})
    pages = [
        page.extract_text()
        for page in PdfReader(io.BytesIO(read(current_document(PRODUCTION, appraised).pdf))).pages
    ]
    assert len(pages) > 1
    assert all("ESTIMATE" in page for page in pages)
    assert "<img src=x>" in pages[-1]


def test_no_inspection_takes_one_page(claim, adjuster):
    Claim.objects.update(inspected_on=None)
    claim = close_without_inspection(actor=adjuster, claim=claim, version=claim.version, reason="No damage")
    printed = pdf_text(read(current_document(PRODUCTION, claim).pdf))
    assert "No Inspection" in printed and "Page 1 of 1" in printed


def test_the_blank_form_has_its_heading_and_no_figures(appraised):
    text = pdf_text(blank_pdf(PRODUCTION, appraised))
    assert "Page 1 of 1" in text
    assert "I. M. Insured" in text
    assert "36,229" not in text


def test_the_statement_promises_nothing_later_when_nothing_is_held(appraised):
    assert "after you plant" not in pdf_text(read(current_document(STATEMENT, appraised).pdf))


def test_a_bad_entry_stands_beside_its_field_and_the_narrative_is_kept(client, appraised, adjuster):
    client.force_login(adjuster)
    values = {"period_ended_on": "7/1/26", "similar_damage": "True", "transfer": "False", "narrative": "Kept"}
    response = submit(client, f"/claims/{appraised.number}/production/entries/", **values)
    assert response.context["form"].errors == {
        "period_ended_on": ["Give a date from 09/19/2025 to 06/30/2026."]
    }
    assert "Kept" in response.text


def test_the_statement_says_on_one_page_what_is_paid_when_and_what_undone_work_costs(adjuster, company):
    claim = cast.claim(cast.unit(type_code="794", ctv=True), adjuster)
    cast.appraise(claim, {"2A": (1100, {"undamaged": 5, "DO": 40, "FDDH": 5})})
    pdf = read(current_document(STATEMENT, claim).pdf)
    assert len(PdfReader(io.BytesIO(pdf)).pages) == 1
    assert_in_order(
        pdf_text(pdf),
        ["an estimate", "set out 880 replacement trees", "06/30/2027", "Remove only 880", "Dehorn only 110"],
    )


def test_the_statement_says_what_work_left_undone_did_cost(paying, adjuster, quick_pdfs):
    certify(paying, adjuster, {("2A", "DO"): 770})
    # (223,300 − 143,000) × .949 = 76,205, against 106,478
    assert "lowers the claim by $30,273" in " ".join(STATEMENT.content(paying)["why"])
