"""A claim is verified under the rulings that it was finalized under, and under no others."""

import io
import json

import pytest
from django.core.management import call_command

from pecanclaims.demo.progress import walk_case
from pecanclaims.demo.records import Orchard
from pecanclaims.rules.amounts import Amounts
from pecanclaims.rules.rulings import Rulings
from pecanclaims.rules.settlement import settle
from pecanclaims.workflow.models import Finalization
from pecanclaims.workflow.selectors import settling
from pecanclaims.workflow.selectors.verification import differences
from tests.rules.examples import CASES, example

CASE = "ruling-ctv-parts-within-limit"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("settled_under", "marked", "held", "passes"),
    [
        (Rulings.BEFORE_R12, Rulings.BEFORE_R12, 20_149, True),
        (Rulings.BEFORE_R12, Rulings.CURRENT, 20_149, False),
        (Rulings.CURRENT, Rulings.BEFORE_R12, 20_148, False),
    ],
)
def test_only_its_own_rulings_verify_a_claim(
    settled_under, marked, held, passes, staff, quick_pdfs, monkeypatch
):
    save = Finalization.save

    def save_marked(final, **how):
        final.rulings = marked
        save(final, **how)

    with monkeypatch.context() as patch:
        patch.setattr(settling, "settle", lambda case, _: settle(case, settled_under))
        patch.setattr(Finalization, "save", save_marked)
        claim = walk_case(staff, example(CASE), Orchard("I. M. Insured", "1"))[-1]

    assert settling.settle_claim(claim).result["ctv"]["held_for_replanting"] == held
    assert (Amounts.settled(settling.settle_claim(claim).loss) == claim.finalization.amounts) == passes
    faults = list(differences())
    assert (not faults) == passes
    assert all("held_for_replanting" in fault for fault in faults)


@pytest.mark.parametrize(("flags", "held"), [([], 20_148), (["--rulings", "1"], 20_149)])
def test_an_auditor_can_settle_under_the_earlier_rulings(flags, held):
    out = io.StringIO()
    call_command("settle", "--json", *flags, str(CASES / f"{CASE}.json"), stdout=out)
    assert json.loads(out.getvalue())["losses"][-1]["ctv"]["held_for_replanting"] == held
