"""A unit on which a storm comes to $105,600, and a later ice loss adds $48,000."""

from decimal import Decimal

from pecanclaims.workflow import services
from policies import services as policies
from policies.models import Price
from policies.paper import PAW
from policies.selectors import current_paw
from tests.core.signing.steps import sign_all
from tests.helpers import fresh
from tests.policies import build
from tests.workflow import season
from tests.workflow.payments.seasons import loss

PRICES = {"III": 310, "II": 240}


def prices(**place):
    for stage, price in PRICES.items():
        codes = {"stage": stage, "type_code": "", "practice_code": ""} | place
        build.price(**codes, tree_price=price, ctv_min=price // 4, ctv_max=price // 2)
        factors = {"dehorn_factor": Decimal(".600"), "removal_factor": Decimal(".300")}
        policies.save_factors(actor="test", values=build.PLACE | codes | factors)


def enter(adjuster, type_code="791", **values):
    with season.in_the_spring():
        policy = build.policy(entered_by=adjuster, **values)
        if type_code != "791":
            election = {"type_code": type_code, "coverage": Decimal(".750")}
            policies.save_election(actor="test", policy=policy, values=election)
        unit = build.unit(policy)
        build.block(unit, build.trees(1200, "III"), number="7", type_code=type_code)
        build.block(unit, build.trees(720, "II"), number="8")
    return fresh(unit)


def storm_on(unit, adjuster):
    return loss(unit, adjuster, 780)


def ice_on(unit, adjuster):
    return loss(unit, adjuster, 200, on=season.ICE, stage="II")


def set_price(dollars, stage="III"):
    price = Price.objects.filter(stage=stage).first()
    policies.save_price(actor="test", price=price, values={"tree_price": dollars}, version=price.version)


def revise_share(unit, adjuster, share):
    if not current_paw(fresh(unit)).revision:
        build.revise(unit)
    build.block(fresh(unit), build.trees(1200, "III"), number="7", share=Decimal(share))
    build.block(fresh(unit), build.trees(720, "II"), number="8", share=Decimal(share))
    sign_all(PAW, current_paw(fresh(unit)), adjuster)


def move_policy(unit, name):
    insured = policies.save_insured(actor="test", values={"name": name, "address": f"1 {name} Road"})
    build.change(unit.policy, insured=insured)


def on_paper(unit, actor, damage, indemnity=0, *, on=season.ICE, stage="II"):
    lines = {unit.stage_blocks.get(stage=stage): services.PaperLine(damage)}
    values = {"damaged_on": on, "indemnity": indemnity}
    return services.save_paper_loss(actor=actor, unit=fresh(unit), values=values, lines=lines)
