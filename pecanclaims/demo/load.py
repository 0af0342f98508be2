"""Everything in the demo."""

from django.utils import timezone

from appraisals.models import Claim
from pecanclaims.core import records
from pecanclaims.core.accounts.demo import DEMO_LOGINS, DEMO_PASSWORD, DemoLogin
from pecanclaims.core.models import Company, User
from pecanclaims.workflow.payments import services as payments
from pecanclaims.workflow.payments.models import State

from . import paperwork, plots, published
from .grower import fill_grower
from .progress import days_after, walk_case
from .records import Orchard, Staff
from .season import fill_season
from .storm import add_storm

COMMAND = "The demo command"


def fill_demo() -> None:
    address = "1 Any Street\nAny Town, GA 31701"
    records.create(
        Company(name="Any Company Crop Insurance", address=address, large_claim=300_000), actor=COMMAND
    )
    users = [_user(login, code=f"{number}") for number, login in enumerate(DEMO_LOGINS, 101)]
    adjuster, supervisor = next(u for u in users if u.is_adjuster), next(u for u in users if u.is_supervisor)
    staff = Staff(adjuster, supervisor, scans=True)
    for claim in _published(staff):
        _pay(staff, claim)
    fill_season(staff)
    fill_grower(staff)
    add_storm(staff)


def _user(login: DemoLogin, *, code: str) -> User:
    user = User(**login._asdict(), code=code)
    user.set_password(DEMO_PASSWORD)
    return records.create(user, actor=COMMAND)


def _published(staff: Staff) -> list[Claim]:
    in_oklahoma = Orchard("I. M. Native", "100005", state="OK", county="Okmulgee", county_code="111")
    in_lee = Orchard("I. M. Endorsed", "100003", county="Lee", county_code="177")
    examples = (
        ("DEMO-HANDBOOK", published.HANDBOOK, Orchard("I. M. Insured", "100001")),
        ("DEMO-OLO", published.OLO, Orchard("I. M. Optioned", "100002")),
        ("DEMO-CTV", published.CTV, in_lee),
        ("DEMO-NATIVE", published.NATIVE, Orchard("I. M. Grover", "100004")),
    )
    claims = [
        walk_case(staff, case, orchard, number=n, event="Hurricane")[-1] for n, case, orchard in examples
    ]
    [grove] = walk_case(
        staff, plots.GROVE, in_oklahoma, number="DEMO-PLOTS", event="Tornado", sampler=plots.sample_plots
    )
    paperwork.receive_set_out(staff, grove, plots.SET_OUT, days_after(grove.damaged_on, 150))
    return [*claims, grove]


def _pay(staff: Staff, claim: Claim) -> None:
    """Settles what can be, so that claims of past crop years do not stand overdue."""
    actor, today = staff.supervisor, timezone.localdate()
    if claim.finalization.held_for_replanting:
        paperwork.verify_replanting(staff, claim, days_after(claim.damaged_on, 150))
    for payment in claim.payments.filter(state=State.HELD):
        payments.release(actor=actor, payment=payment, version=payment.version)
    for payment in claim.payments.filter(state=State.DUE):
        check = f"Demo check {1000 + payment.pk}"
        payments.record_payment(
            actor=actor, payment=payment, version=payment.version, paid_on=today, reference=check
        )
