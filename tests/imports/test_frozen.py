import pytest
from django.core.management import call_command

from pecanclaims.core.errors import Refused
from pecanclaims.workflow.selectors.settling import settle_claim
from tests.workflow.steps import finalize

from .files import FACTORS, NOTICES, POLICIES, PRICES, counts, load

pytestmark = pytest.mark.slow


def test_no_import_changes_a_finalized_claim(appraised, supervisor, quick_pdfs):
    claim = finalize(appraised, supervisor)
    before = settle_claim(claim)

    assert load("prices", PRICES.replace("253.00", "999")).changed == 2
    assert load("factors", FACTORS.replace(",,,", ",791,002,").replace("0.101", "0.5")).changed == 2
    assert load("policies", POLICIES.replace("0012345", "1001").replace("0.75", "0.60")).changed == 1
    assert counts(load("notices", NOTICES.replace("0012345", "1001"))) == (1, 0, 1)
    with pytest.raises(Refused, match="frozen"):
        load("tally", user=supervisor, claim=claim)

    after = settle_claim(claim)
    assert after.case == before.case
    assert repr(after.loss) == repr(before.loss)  # Figures compare by identity.
    call_command("verify_records")
