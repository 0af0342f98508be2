from decimal import Decimal

from pecanclaims.rules.amounts import Amounts
from pecanclaims.rules.payments import payment_limit
from pecanclaims.rules.review import percent_reviewed

ODD_HALVES = Amounts(0, 0, 0, 0, ctv_indemnity=101, ctv_due_at_claim=51, held_for_replanting=51)
NOTHING = Amounts(0, 0, 0, 0, 0, 0, 0)


def test_the_highest_limit_counts_and_only_the_endorsements_takes_its_rounding():
    settled = [({"limit": 900, "ctv": {"limit": 101}}, ODD_HALVES), ({"limit": 450, "ctv": None}, NOTHING)]
    assert (payment_limit(settled, ctv=False), payment_limit(settled, ctv=True)) == (900, 102)
    assert (ODD_HALVES.parts_add_up, NOTHING.parts_add_up) == (False, True)


def test_the_percent_reviewed_is_cut():
    assert (percent_reviewed(6, 121), percent_reviewed(0, 0)) == (Decimal("4.9"), 0)
