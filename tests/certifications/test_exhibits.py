"""LASH Exhibits 5 and 6, item by item, on the screen and in the PDF."""

import html
import re

import pytest
from django.urls import reverse
from django.utils.html import strip_tags

from certifications.paper import CERTIFICATION, SET_OUT
from pecanclaims.core.statements import statements_in_force
from tests import cast
from tests.certifications.steps import certify, set_out
from tests.helpers import pdf_text

RETURN_TO = "Return To Any Company,? 1 Any Street,? Any Town, GA 31701"
DATE = r"\d\d/\d\d/\d{4}"


def heading(policy, claim, ninth):
    return [
        f"1. Policy # {policy}",
        "2. Name of Insured I. M. Insured",
        f"3. Date Originated {DATE}",
        f"4. Claim # {claim}",
        "5. Crop/Code # Pecan Trees 0284",
        "6. Crop Year 2026",
        "7. Unit # 00010000BU",
        "8. Location Description FN 0123",
        f"9. Total Number of {ninth}",
    ]


# Example 2. The handbook prints 400 for the total of item 15 (misprint M4).
EXHIBIT_5 = [
    *heading("1001", "2026-00001", "Damaged Trees 400"),
    f"10. {RETURN_TO}",
    "11. Field ID",
    "12. Intended Practice",
    r"13. Number of Damaged Trees \(Intended Practice\)",
    "14. Actual Practice",
    r"15. Number of Damaged Trees \(Actual Practice\)",
    "16. Date Completed",
    "17. Damage Adjustment Factor",
    r"1A Dehorn \(DH\) 40 Dehorned 32 09/19/2025 \.800",
    r"1A Prune \(P\) 10 Pruned 10 09/19/2025 1\.000",
    r"2A Remove \(DDM\) 100 Removed 100 09/19/2025 (☐ ?Yes ☐ ?No )?1\.000",
    r"2A Dehorn \(DH\) 125 Dehorned 100 09/19/2025 \.800",
    r"2A Prune \(P\) 125 Pruned 125 09/19/2025 1\.000",
    r"18. Totals (\(items 13 and 15\) )?400 367",
    "19. Remarks",
]
EXHIBIT_6 = [
    *heading("2002", "2026-00002", "Destroyed Trees 100"),
    "10. End of Set Out Period 06/30/2027",
    f"11. {RETURN_TO}",
    "12. Field ID",
    "13. Set Out Date",
    "14. Number of Replacement Trees Set Out",
    "15. Number of Destroyed Trees in SDT by Field ID",
    "16. Set Out Factor",
    r"2A 09/19/2025 50 100 \.500",
    r"17. Total (\(items 14 and 15\) )?50 100",
    "18. Remarks",
]


def screen_text(response):
    return " ".join(html.unescape(strip_tags(response.text.replace("<", " <"))).split())


def assert_in_order(items, text):
    for item in items:
        found = re.search(item, text)
        assert found, f"{item} is missing or out of order"
        text = text[found.end() :]


def check(client, paper, form, title, items, signature_items):
    assert_in_order(items, screen_text(client.get(paper.page_url(form))))
    texts, (insured, adjuster) = statements_in_force(), signature_items
    signing = [
        re.escape(texts[paper.statement]),
        re.escape(texts["certification"]),
        f"{insured}. Insured’s Signature I. M. Insured ?, signed on paper .*? Date {DATE}",
        f"{adjuster}. Adjuster’s Signature Ada Example ?, signed on paper Code Number C-ada Date {DATE}",
        "Privacy Act statement",
        "Non-discrimination statement",
    ]
    printed = pdf_text(client.get(reverse("signing:pdf", args=[paper.key, form.pk])).content)
    assert_in_order(["Any Company", title, r"within five \(5\) days", *items, *signing], printed)


@pytest.fixture(autouse=True)
def logged_in(client, adjuster):
    client.force_login(adjuster)


def test_exhibit_5(client, appraised, adjuster):
    form = certify(appraised, adjuster, {("1A", "FDDH"): 32, ("2A", "FDDH"): 100})
    check(client, CERTIFICATION, form, r"Pecan Tree \(PCT\) Certification Form", EXHIBIT_5, (20, 21))


def test_exhibit_6(client, native, adjuster):
    title = r"Pecan Tree \(PCT\) Set Out Certification Form – Native Pecan Trees"
    check(client, SET_OUT, set_out(native, adjuster, {"2A": 50}), title, EXHIBIT_6, (19, 20))


def test_an_issued_form_leaves_the_insureds_columns_and_the_factors_blank(client, issued):
    printed = pdf_text(client.get(reverse("signing:pdf", args=["certification", issued.pk])).content)
    assert "1A Dehorn (DH) 40 1A Prune (P) 10 2A" in printed
    assert "18. Totals (items 13 and 15) 400 19. Remarks" in printed
    assert "Count missing trees as removed" in printed
    assert re.search(r"\(DDM\) 100 ☐ ?Yes ☐ ?No", printed)
    assert (printed.count("Are any such trees left"), printed.count("Yes")) == (1, 1)


@pytest.mark.parametrize("route", ["blank", "blank_set_out", "blank_replanting"])
def test_a_blank_form_has_its_heading_before_anything_is_issued(client, claim, route):
    printed = pdf_text(client.get(reverse(f"certifications:{route}", args=[claim.number])).content)
    assert "Name of Insured I. M. Insured" in printed
    assert str(cast.CROP_YEAR) in printed
    assert "Version" not in printed
