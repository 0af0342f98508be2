"""What must be true of `backups/0.2.0/wrongly-offered.zip` once it is restored. It runs in that installation.

Release 0.2.0 made it, with made-up growers, on the unit of `tests.workflow.money.orchard`. The comments give
what that release offered.
"""

from django.conf import settings

from pecanclaims.core.models import User
from pecanclaims.queues.models import Standing
from pecanclaims.workflow.payments.models import Payment, State
from pecanclaims.workflow.payments.selectors import with_figures
from tests.workflow.money.totals import check_totals

OFFERED = [
    ("BANKS-C1", "First Bank", -26_400),  # from the second bank
    ("BANKS-C1", "Second Bank", -79_200),
    ("BUYER", "The Buyer", 48_000),  # nothing: it was set off against the seller's debt
    ("COUNTY", "", 105_600),  # nothing: its flag outlasted the cause
    ("SELLER-C1", "", -55_800),  # -7,800
    ("SOUND", "", 105_600),
]
WAITING = [
    ("HALF", "", 105_600),
    ("MOVED", "", 105_600),
    ("PAPER", "", 48_825),
    ("PRICE", "", 1_444_800),
    # Nothing was offered for these two. Only a person can say whether the insured is another.
    ("RENAMED-C1", "", -105_600),
    ("RENAMED-C1", "", 105_600),
    ("SHARE-ICE", "", 100_800),
]


def check():
    due = with_figures(Payment.objects.filter(state=State.DUE))
    found = {False: [], True: []}
    for each in due:
        found[bool(each.waits_for)].append(
            (each.claim.number, each.assignee or each.transferee, each.payable)
        )
    # SLIP's recovery of $105,600 and DENIED's $50,000 are in neither.
    assert (sorted(found[False]), sorted(found[True])) == (OFFERED, WAITING), found
    listed = Standing.objects.filter(step="correction").values_list("claim__number", flat=True)
    assert set(listed) == {number for number, _, _ in WAITING}, listed
    settings.ALLOWED_HOSTS.append("testserver")
    totals = check_totals(User.objects.get(username="sam"))
    # FORFEIT-C1 held its $73,920 again.
    assert (totals["held"], totals["forfeited"]) == (0, 73_920), totals
