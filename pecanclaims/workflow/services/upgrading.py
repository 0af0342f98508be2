"""Opening the units' accounts, once, on data that release 0.1.0 stored."""

from typing import Any

from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.models import Exists, F, OuterRef, Q

from appraisals.models import Claim, Status
from policies.access import lock_policy
from policies.models import Unit

from ..payments.models import UNPAID, Payment
from ..payments.services import balance_account
from .outdated import update_flags

ACTOR = "The upgrade"
MIGRATION = ("payments", "0003_account")


def after_migrating(**signal: Any) -> None:
    """A migration cannot settle a claim, because it has only the tables of its own day."""
    applied = {(step.app_label, step.name) for step, backward in signal.get("plan") or () if not backward}
    if MIGRATION in applied:
        executor = MigrationExecutor(connection)
        if not executor.migration_plan(executor.loader.graph.leaf_nodes()):
            open_accounts()


def open_accounts() -> None:
    """Only a claim that was flagged, or finalized out of order, is settled again. No finalization changes."""
    finalized = Claim.objects.filter(status=Status.FINALIZED)
    overtaken = finalized.filter(
        unit=OuterRef("unit"),
        damaged_on__lte=OuterRef("damaged_on"),
        finalization__at__gt=OuterRef("finalization__at"),
    )
    doubtful = finalized.filter(Q(outdated__isnull=False) | Exists(overtaken))
    reassigned = ~Q(assignee=F("claim__unit__policy__assignee"))
    unpaid = Payment.objects.filter(Q(claim__corrects__isnull=False) | reassigned, state__in=UNPAID)
    units = Q(pk__in=doubtful.values("unit")) | Q(pk__in=unpaid.values("claim__unit"))
    for unit in Unit.objects.filter(units).order_by("pk"):
        with transaction.atomic():
            lock_policy(unit.policy_id)
            update_flags(ACTOR, doubtful.filter(unit=unit))
            balance_account(actor=ACTOR, unit=unit)
