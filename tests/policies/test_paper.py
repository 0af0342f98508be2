from decimal import Decimal

import pytest

from pecanclaims.core.signing.status import signing_status
from policies import services
from policies.links import link
from policies.paper import CTV_PRICES, PAIR, PAW, SUMMARY
from policies.selectors import current_paw, original_paw
from tests.helpers import pdf_text
from tests.policies import build
from tests.policies.build import ACTOR, block, trees
from tests.policies.test_services import INSPECTION
from tests.policies.test_terms import ctv_unit

NAME = "Hacienda Peñasco y Compañía, Société Générale des Pacaniers <b>Ümlaut</b> & Fils Limitée"


@pytest.fixture
def printed(client, supervisor):
    client.force_login(supervisor)

    def text(form, record, route="pdf"):
        response = client.get(f"/forms/{form.key}/{record.pk}/{route}/")
        return pdf_text(b"".join(response) if response.streaming else response.content)

    return text


@pytest.mark.slow
def test_the_paw_and_summary_hold_a_long_name_and_30_stage_blocks(printed):
    unit = build.unit(build.policy(NAME))
    stages = ("I", "II", "III")
    rows = [services.Reported(f"B{n}", s, 12_000 + n, "791", "002") for n in range(10) for s in stages]
    services.report_stage_blocks(actor=ACTOR, unit=unit, rows=rows)
    for stage in stages:
        build.price(stage, tree_price=200, premium_rate=Decimal(".006"), made_up=True)
    paw, summary = printed(PAW, current_paw(unit)), printed(SUMMARY, unit.policy)
    assert all(words in paw for words in (NAME, "B9-III", "360,135"))
    assert all(words in summary for words in ("B9-III", "$54,020,250", "$324,122", "Made-up"))
    assert "Made-up" not in paw


@pytest.mark.slow
def test_the_original_still_prints_beside_its_revision(printed):
    unit = build.unit()
    block(unit, trees(1000, "II"))
    build.revise(unit)
    block(unit, trees(1100, "II"))
    assert "1,000 → 1,100" in printed(PAW, current_paw(unit))
    assert "1,100" not in printed(PAW, original_paw(unit))


@pytest.mark.slow
def test_a_signed_pair_keeps_the_counts_it_was_written_with(printed, supervisor):
    unit = build.unit()
    block(unit, trees(1000, "II"))
    services.save_pair(actor=supervisor, unit=unit, values=INSPECTION | {"other_reason": "Spot check"})
    build.signed(unit, supervisor, form=PAIR)
    block(unit, trees(5, "II"))
    assert not signing_status(PAIR, unit).missing
    assert all(words in printed(PAIR, unit) for words in ("Spot check", "1,000", "06/01/2025"))


def test_the_ctv_worksheet_shows_each_step(printed, client):
    policy = ctv_unit("II", "III", "V").policy
    assert "202.68 232.46 Maximum 471.00 684 863 $684" in printed(CTV_PRICES, policy)
    assert "$684" in client.get(link("ctv_prices", policy.pk)).text


@pytest.mark.slow
def test_blank_forms_have_the_heading_and_no_entries(printed):
    unit = ctv_unit("II")
    for form, record in ((PAW, current_paw(unit)), (PAIR, unit), (CTV_PRICES, unit.policy)):
        text = printed(form, record, "blank")
        assert "Pecan Grower" in text
        assert not any(entry in text for entry in ("☒", "95,250"))


def test_the_insured_is_told_what_a_revision_changed(claim):
    assert not PAW.of_claim(claim)
    build.revise(claim.unit)
    block(claim.unit, trees(1100, "III"), number="2A")
    (paw,) = PAW.of_claim(claim)
    assert "Block 2A, stage III: 1,000 reported, 1,100 found." in PAW.in_plain_words(PAW.content(paw))
