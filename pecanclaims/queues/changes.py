"""Notes which claims' list rows a write may have changed, and has `standings` follow its commit."""

from collections.abc import Callable
from typing import Any

from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.models import Q, QuerySet

from appraisals.models import Claim, SampleTree, Status
from appraisals.models.claim import UNDER_WAY
from certifications.models import Bulletin
from pecanclaims import __version__
from pecanclaims.core.models import Company, Event
from policies.models import Factors, Price, SpecialProvisions, StageBlock

from .models import Change, StormMove
from .standings import follow_commit, rebuild
from .tallies import TALLY_ROWS

Table = Price | Factors | SpecialProvisions
Source = Claim | Event | StormMove | Bulletin | Company | Table


def note_change(instance: Source, raw: bool = False, **_: object) -> None:
    if not raw:
        is_tally = isinstance(instance, Event) and instance.code == SampleTree.TALLY_CODE
        claim_ids = list(_affected(instance).values_list("pk", flat=True))
        note_claims(claim_ids, TALLY_ROWS.follow if is_tally else follow_commit)


def note_claims(claim_ids: list[int], follow: Callable[[list[int]], None] = follow_commit) -> None:
    """The notes are part of the write's transaction, so they outlive a crash that comes after it."""
    if claim_ids:
        Change.objects.bulk_create(Change(claim_id=pk) for pk in claim_ids)
        # The write has succeeded by then, so a failure is logged and not shown as the write's.
        transaction.on_commit(lambda: follow(claim_ids), robust=True)


def _affected(written: Source) -> QuerySet[Claim]:
    """A claim's row also depends on the unit's other claims, on its policy, and on a few shared tables."""
    claims = Claim.objects.order_by()
    if isinstance(written, Claim):
        return claims.filter(unit=written.unit_id)
    if isinstance(written, StormMove):
        return claims.filter(unit=written.claim.unit_id)
    if isinstance(written, Bulletin):
        return claims.filter(status=Status.OPEN, certifications__bulletin=written.pk)
    if isinstance(written, Company):
        return claims.filter(status=Status.SUBMITTED)
    if not isinstance(written, Event):
        place: dict[str, object] = {
            "unit__policy__crop_year": written.crop_year,
            "unit__policy__state": written.state,
        }
        place |= {"unit__policy__county_code": written.county_code} if written.county_code else {}
        if not isinstance(written, SpecialProvisions):
            place["unit__in"] = StageBlock.objects.filter(stage=written.stage).values("unit")
        return claims.filter(Q(status__in=[*UNDER_WAY, Status.FINALIZED]) | Q(standing__ended=0), **place)
    if written.claim_id:
        of_unit = claims.filter(unit__in=claims.filter(pk=written.claim_id).values("unit"))
        # Sample trees change nothing for a claim that has been finalized or closed.
        return of_unit.filter(status__in=UNDER_WAY) if written.code == SampleTree.TALLY_CODE else of_unit
    return claims.filter(unit__policy=written.policy_id) if written.policy_id else claims.none()


def after_migrating(**signal: Any) -> None:
    """`serve` and `restore` both migrate. Makes the rows that are missing, noted, or of another release."""
    if "plan" not in signal:  # `flush` sends this signal too
        return
    executor = MigrationExecutor(connection)
    if not executor.migration_plan(executor.loader.graph.leaf_nodes()):
        rebuild(Claim.objects.exclude(standing__release=__version__))
