"""The policy, its PAW and prices, and losses settled on paper."""

import datetime
from decimal import Decimal

from pecanclaims.workflow import services
from pecanclaims.workflow.payments.services import name_transferee
from policies import services as policies
from policies.models import Insured, Price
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


@move(after_finalizing=True)
def revise_share(pick, user, claim):
    paw = current_paw(claim.unit)
    if not paw.revision:
        paw = policies.revise_paw(actor=user, unit=claim.unit, reason="Half was sold")
    block = pick(paw.blocks.order_by("-pk"))
    groups = list(block.groups.values("trees", "diameter_stage"))
    values = {"share": Decimal(pick(["0.5", "1"]))}
    policies.save_block(actor=user, paw=paw, block=block, version=block.version, values=values, groups=groups)


@move(after_finalizing=True)
def change_price(pick, user, claim):
    price = pick(Price.objects.order_by("-pk"))
    values = {"tree_price": Decimal(pick([280, 253, 290, 2900]))}
    policies.save_price(actor=user, values=values, price=price, version=price.version)


@move(after_finalizing=True)
def change_insured(pick, user, claim):
    policy, name = claim.unit.policy, pick(["Right Owner", "I. M. Insured"])
    insured = Insured.objects.filter(name=name).first() or policies.save_insured(
        actor=user, values={"name": name}
    )
    policies.save_policy(actor=user, policy=policy, values={"insured": insured}, version=policy.version)


@move(after_finalizing=True)
def transfer(pick, user, claim):
    name_transferee(actor=user, unit=claim.unit, transferee=pick(["The Buyer", ""]))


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


@move(after_finalizing=True)
def enter_paper_loss(pick, user, claim):
    """Before or after the claims."""
    day = pick([datetime.date(2026, 6, 1), datetime.date(2025, 7, 1)]) + datetime.timedelta(
        claim.unit.paper_losses.count()
    )
    damage = pick([20_000, 1, 150_000])
    values = {"damaged_on": day, "indemnity": pick([0, damage // 2])}
    lines = {pick(claim.unit.stage_blocks.all()): services.PaperLine(damage)}
    services.save_paper_loss(actor=user, unit=claim.unit, values=values, lines=lines)


@move(clears=["impossible_figure"], after_finalizing=True)
def remove_paper_loss(pick, user, claim):
    loss = pick(claim.unit.paper_losses.all())
    services.remove_paper_loss(actor=user, loss=loss, version=loss.version, reason="Another unit")
