"""Every worked example, entered as records and taken through the whole workflow."""

import json
from dataclasses import replace

import pytest

from pecanclaims.core.models import Freeze
from pecanclaims.demo import published
from pecanclaims.demo.progress import walk_case
from pecanclaims.demo.records import Orchard
from pecanclaims.rules.casefile import read_case
from pecanclaims.rules.results import settlement_to_json
from pecanclaims.rules.settlement import settle
from pecanclaims.workflow.paper.packet import case_file
from pecanclaims.workflow.selectors.verification import differences
from tests.rules.examples import NAMES, example, expected, restricted


def worksheet(claim, form):
    frozen = Freeze.objects.filter(form=form, record_id=claim.pk).first()
    return frozen and frozen.document.printed["content"]


def whole(cell):
    return cell and int(cell["text"].replace(",", "").lstrip("$"))


@pytest.mark.slow
@pytest.mark.parametrize("name", NAMES)
def test_the_stored_worksheets_show_the_expected_figures(name, staff, other_supervisor, quick_pdfs):
    wanted = expected(name)
    claims = walk_case(staff, example(name), Orchard("I. M. Insured", "1"))

    for claim, loss in zip(claims, [loss for loss in wanted["losses"] if "lines" in loss], strict=True):
        sheet, ctv = worksheet(claim, "production"), worksheet(claim, "ctv-production")
        damage = {
            line["field_id"]: {
                split["kind"]: whole(split["damage"]) for split in line["splits"] if "kind" in split
            }
            for line in sheet["section_one"]
            if line["stand"]
        }
        assert damage == {field_id: line["damage"] for field_id, line in loss["lines"].items()}
        assert float(sheet["urf"]["text"]) == float(wanted["urf"])
        assert whole(sheet["total_deductible"]) == wanted["deductible"]
        assert whole(sheet["olo_minimum"]) == loss["olo_minimum"]
        assert whole(sheet["value_to_count"]) == loss["value_to_count"]
        assert whole(sheet["payment"][0]["amount"]) == loss["indemnity"]
        assert (ctv and whole(ctv["value_to_count"])) == (loss["ctv"] and loss["ctv"]["value_to_count"])
        assert claim.finalization.due_at_claim == loss["due_at_claim"]

    downloaded = settlement_to_json(settle(read_case(case_file(claims[-1]))))
    assert restricted(downloaded, wanted) == wanted
    assert not list(differences())


@pytest.mark.parametrize(
    ("case", "name"),
    [
        (published.HANDBOOK, "handbook-1-no-indemnity"),
        (published.OLO, "handbook-3-olo"),
        (published.CTV, "endorsement-loss"),
    ],
)
def test_the_demo_has_the_inputs_of_the_published_example(case, name):
    assert case == replace(example(name), note="")


def test_a_claim_under_way_downloads_as_a_case_file_that_settles(client, paying, adjuster):
    client.force_login(adjuster)
    downloaded = client.get(f"/claims/{paying.number}/case.json").content
    assert json.loads(downloaded)["format"] == 1
    assert int(settle(read_case(downloaded)).last.indemnity) == 106_478
