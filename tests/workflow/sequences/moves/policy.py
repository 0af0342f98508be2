"""The policy, its PAW and prices, and losses settled on paper."""

import datetime
from decimal import Decimal

from pecanclaims.workflow import services
from policies import services as policies
from policies.models import Price
from policies.paper import PAW
from policies.selectors import current_paw
from tests.core.signing.steps import sign_all

from .base import move


@move(clears=["paw_unverified", "paw_revision_unsigned"])
def verify_paw(pick, user, claim):
    sign_all(PAW, current_paw(claim.unit), user)


@move()
def revise_paw(pick, user, claim):
    policies.revise_paw(actor=user, unit=claim.unit, reason="Counted again")


@move()
def change_price(pick, user, claim):
    price = pick(Price.objects.order_by("pk"))
    values = {"tree_price": Decimal(pick([253, 290]))}
    policies.save_price(actor=user, values=values, price=price, version=price.version)


@move(after_finalizing=True)
def correct_coverage(pick, user, claim):
    policy = claim.unit.policy
    election = policy.elections.get()
    level = {"coverage": Decimal(pick([".65", ".75", ".85"])), "price_percent": Decimal(1)}
    values = {
        "options": {"olo": pick([policy.olo, not policy.olo])},
        "elections": {election.type_code: level},
    }
    policies.save_coverage(actor=user, policy=policy, version=policy.version, reason="Mistyped", **values)


@move(after_finalizing=True)
def assign(pick, user, claim):
    policy, values = claim.unit.policy, {"assignee": pick(["First Bank", "Second Bank", ""])}
    policies.save_policy(actor=user, policy=policy, values=values, version=policy.version)


@move()
def enter_paper_loss(pick, user, claim):
    values = {"damaged_on": datetime.date(2025, 7, 1 + claim.unit.paper_losses.count()), "indemnity": 0}
    lines = {claim.unit.stage_blocks.first(): services.PaperLine(pick([20_000, 1, 5000]))}
    services.save_paper_loss(actor=user, unit=claim.unit, values=values, lines=lines)
