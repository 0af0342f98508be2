"""Balancing the units' accounts, once, on data that an earlier release stored."""

from typing import Any

from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.models import Q

from appraisals.models import Status
from policies.access import lock_policy
from policies.models import Unit

from ..payments.models import OTHER_PARTS, UNPAID, Payment
from ..payments.services import balance_account
from ..payments.services.opening import keep_decisions

ACTOR = "The upgrade"
MIGRATION = ("payments", "0004_interest")


def after_migrating(**signal: Any) -> None:
    """A migration cannot do this, because it has only the tables of its own day and writes no seals."""
    applied = {(step.app_label, step.name) for step, backward in signal.get("plan") or () if not backward}
    if MIGRATION in applied:
        executor = MigrationExecutor(connection)
        if not executor.migration_plan(executor.loader.graph.leaf_nodes()):
            balance_accounts()


def balance_accounts() -> None:
    """A unit whose claims were simply paid in full needs nothing. No finalization changes."""
    unsure = Q(state__in=UNPAID) | Q(part__in=OTHER_PARTS) | Q(already_paid__gt=0)
    for unit in Unit.objects.filter(pk__in=Payment.objects.filter(unsure).values("claim__unit")).order_by(
        "pk"
    ):
        with transaction.atomic():
            lock_policy(unit.policy_id)
            for claim in unit.claims.filter(status=Status.FINALIZED):
                keep_decisions(ACTOR, claim)
            balance_account(actor=ACTOR, unit=unit)
