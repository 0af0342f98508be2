"""A unit with 1,000 stage III trees at $300 and 500 stage II at $200, entered through the services."""

import datetime
from contextlib import ExitStack, contextmanager, nullcontext
from decimal import Decimal
from unittest import mock

from pecanclaims.core.models import Event
from pecanclaims.workflow.selectors.settling import settle_claim
from policies import services
from policies.models import Policy, TermChange, Unit
from tests import cast
from tests.helpers import fresh
from tests.policies import build
from tests.workflow.steps import noted

STORM, ICE, MAY = datetime.date(2025, 10, 6), datetime.date(2026, 2, 3), datetime.date(2026, 5, 12)


@contextmanager
def in_the_spring(year=2025):
    """What is entered here is on record before the next crop year begins."""
    at = datetime.datetime(year, 5, 1, 12, tzinfo=datetime.UTC)
    stamps = [model._meta.get_field("at") for model in (Event, TermChange)]
    with ExitStack() as patches:
        for field in stamps:
            patches.enter_context(mock.patch.object(field, "get_default", lambda: at))
        yield


def enter(actor, *, in_time=True, type_code="791", practice_code="002", **values):
    """Without `in_time`, the policy is first entered today."""
    with in_the_spring(values.get("crop_year", 2026) - 1) if in_time else nullcontext():
        unit = build.unit(build.policy(**values))
        codes = {"type_code": type_code, "practice_code": practice_code}
        build.block(unit, build.trees(1000, "III"), number="7", **codes)
        build.block(unit, build.trees(500, "II"), number="8")
    Policy.objects.filter(pk=unit.policy_id).update(entered_by=actor)
    return fresh(unit)


def prices(crop_year=2026):
    for stage, price in (("I", 100), ("II", 200), ("III", 300)):
        build.price(stage, crop_year=crop_year, tree_price=price, ctv_min=price // 4, ctv_max=price // 2)
        factors = dict.fromkeys(["dehorn_factor", "reset_factor"], Decimal(".600"))
        place = build.PLACE | {"crop_year": crop_year, "stage": stage}
        services.save_factors(actor="test", values=place | factors, bands=[(Decimal(1), Decimal(".1"))])


def loss(unit, adjuster, samples, on=STORM):
    number = f"C-{unit.pk}-{unit.claims.count() + 1}"
    return cast.appraise(cast.claim(Unit.objects.get(pk=unit.pk), adjuster, number, on), samples)


def indemnity(claim):
    return int(settle_claim(fresh(claim)).loss.indemnity)


def flagged(claim, name):
    return [flag.detail for flag in noted(claim) if flag.name == name]
