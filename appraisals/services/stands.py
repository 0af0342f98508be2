"""Stands of damaged trees, their short samples and their reappraisal."""

import datetime
from collections import Counter
from collections.abc import Collection
from itertools import count
from typing import NamedTuple

from django.db import transaction
from django.db.models import Count, Max, Sum
from django.utils import timezone

from pecanclaims.core import records
from pecanclaims.core.access import require_role
from pecanclaims.core.errors import Refused
from pecanclaims.core.formats import day
from pecanclaims.core.models import Role, User
from pecanclaims.rules.deadlines import appraisal_deadline
from policies.access import lock_policy
from policies.models import StageBlock

from ..access import lock_for_edit, require_editable, stand_with_claim
from ..models import Claim, Condition, SampleTree, Stand
from ..selectors import short_stands, stand_sample
from ..selectors.shared import destroyed_earlier, what_is_left
from .closing import required_reason

ACCEPTED_SHORT = "Accepted a short sample"


class Tallied(NamedTuple):
    by_condition: Counter[str]
    last_position: int


def stand_name(name: str, taken: Collection[str]) -> str:
    if name.strip() in taken:
        raise Refused({"name": "Another stand here has this name."})
    return name.strip() or next(free for n in count(1) if (free := f"Stand {n}") not in taken)


def lock_stand(stand: Stand, actor: User | None) -> Stand:
    """The stand read again under its claim's lock, with the claim in the same query: every tree asks."""
    lock_policy(stand.claim.unit.policy_id)
    fresh = stand_with_claim(stand.pk).get()
    require_editable(fresh.claim, actor)
    return fresh


def refuse_if_plotted(stand: Stand) -> None:
    if stand.plot_sheet_id:
        raise Refused("This stand comes from a Sample Plot Worksheet. Change it there.")


def refuse_if_reappraised(stand: Stand) -> None:
    if stand.reappraised_on:
        raise Refused(
            f"{stand} was reappraised, so its first appraisal is kept. Remove the reappraisal first."
        )


def tallied(stand: Stand) -> Tallied:
    rows = (
        SampleTree.objects.filter(stand=stand)
        .order_by()
        .values_list("condition")
        .annotate(Count("pk"), Max("position"))
    )
    counts = Counter({condition: trees for condition, trees, _ in rows})
    return Tallied(counts, max((last for _, _, last in rows), default=0))


def next_position(stand: Stand, *, adding: int, so_far: Tallied | None = None) -> int:
    """Refuses a sample larger than its stand. Plots give their stand's size, and so have no such bound."""
    counts, last_position = so_far or tallied(stand)
    if not stand.plot_sheet_id and counts.total() - counts[Condition.UNINSURABLE] + adding > stand.trees:
        raise Refused(f"The sample cannot be larger than the stand, which has {stand.trees:,} trees.")
    return last_position + 1


@transaction.atomic
def save_stand(
    *,
    actor: User,
    claim: Claim,
    stage_block: StageBlock,
    trees: int,
    name: str = "",
    stand: Stand | None = None,
    version: int | None = None,
) -> Stand:
    claim = lock_for_edit(claim, actor)
    if not (block := claim.unit.stage_blocks.filter(pk=stage_block.pk).first()):
        raise Refused({"stage_block": "This stage-block is not in the claim’s unit."})
    others = claim.stands.filter(stage_block=block).exclude(pk=stand.pk if stand else 0)
    elsewhere = others.aggregate(trees=Sum("trees"))["trees"] or 0
    if trees < 1:
        raise Refused({"trees": "A stand has at least one tree."})
    destroyed = destroyed_earlier(claim, block)
    left, why = what_is_left(block, destroyed)
    if destroyed and trees + elsewhere > left:
        in_others = f" This claim’s other stands hold {elsewhere:,}." if elsewhere else ""
        raise Refused({"trees": f"{why}{in_others} Count only the trees that were still there."})
    if trees + elsewhere > block.actual:
        in_others = f", and {elsewhere:,} are in other stands" if elsewhere else ""
        reason = f"{block.field_id} has {block.actual:,} trees{in_others}. If you found more, revise the PAW."
        raise Refused({"trees": reason})
    name = stand_name(name, set(others.values_list("name", flat=True)))
    values = {"stage_block": block, "trees": trees, "name": name}
    if stand is None:
        return records.create(Stand(claim=claim, **values), actor=actor)
    stand = claim.stands.get(pk=stand.pk)
    refuse_if_plotted(stand)
    part = stand_sample(stand)
    if trees < part.sampled:
        raise Refused({"trees": f"{part.sampled:,} trees of this stand are already in the sample."})
    return records.update(stand, values, actor=actor, version=version)


@transaction.atomic
def remove_stand(*, actor: User, stand: Stand, version: int | None) -> None:
    stand = lock_stand(stand, actor)
    refuse_if_plotted(stand)
    action = f"Removed a stand and its {stand.sample.count():,} tallied trees"
    records.delete(stand, actor=actor, version=version, action=action)


def short_counts(claim: Claim) -> str:
    """The counts that a supervisor is asked to accept."""
    return "; ".join(f"{part.stand}: {part.progress}" for part in short_stands(claim) if not part.is_accepted)


@transaction.atomic
def accept_short_sample(*, actor: User, claim: Claim, reason: str, seen: str | None = None) -> None:
    """`seen` is `short_counts` as the supervisor was shown it."""
    require_role(actor, Role.SUPERVISOR)
    claim = lock_for_edit(claim, actor)
    short = [part for part in short_stands(claim) if not part.is_accepted]
    if not short:
        raise Refused("No short sample is waiting to be accepted.")
    if seen is not None and seen != short_counts(claim):
        raise Refused("The samples have changed since you opened this page. Check the counts above again.")
    for part in short:
        if not part.sampled:
            raise Refused(f"{part.stand} has no sample trees, so there is nothing to accept.")
        done, needed, size = part.counts
        values = {
            "accepted_done": done,
            "accepted_needed": needed,
            "accepted_size": size,
            "accepted_counts": part.progress,
            "accepted_by": actor,
            "accepted_reason": required_reason(reason),
        }
        records.update(
            part.stand,
            values,
            actor=actor,
            version=part.stand.version,
            action=ACCEPTED_SHORT,
            code=Stand.ACCEPTANCE_CODE,
        )


@transaction.atomic
def reappraise(
    *,
    actor: User,
    stand: Stand,
    version: int | None,
    reappraised_on: datetime.date,
    dead: int,
    were_dying: int = 0,
) -> Stand:
    """LASH 37(8)(b): `dead` is the dead or missing trees now found in a sample of the first one's size."""
    stand = lock_stand(stand, actor)
    _check_reappraisal_date(stand.claim, reappraised_on)
    part = stand_sample(stand)
    first = part.first_sample
    if dead <= first.DDM:
        raise Refused(
            {"dead": f"The first appraisal found {first.DDM:,} dead. A reappraisal must find more."}
        )
    most = min(first.DDY, dead - first.DDM)
    if not 0 <= were_dying <= most:
        raise Refused(
            {"were_dying": f"At most {most:,} of the newly dead trees were first tallied as dying."}
        )
    if dead > (most := first.DDM + were_dying + first.undamaged - part.uninsured):
        raise Refused(
            {"dead": f"At most {most:,} can count as dead: the other sample trees keep their first class."}
        )
    values = {
        "reappraised_on": reappraised_on,
        "died_dying": were_dying,
        "died_undamaged": dead - first.DDM - were_dying,
    }
    return records.update(stand, values, actor=actor, version=version, action="Reappraised the dead trees")


@transaction.atomic
def remove_reappraisal(*, actor: User, stand: Stand, version: int | None) -> Stand:
    values = {"reappraised_on": None, "died_dying": 0, "died_undamaged": 0}
    stand = lock_stand(stand, actor)
    return records.update(stand, values, actor=actor, version=version, action="Removed the reappraisal")


def _check_reappraisal_date(claim: Claim, date: datetime.date) -> None:
    deadline = appraisal_deadline(claim.unit.policy.crop_year, claim.claim_extended_to)
    if not claim.inspected_on:
        raise Refused("Record the first inspection before a reappraisal.")
    if not claim.inspected_on < date <= timezone.localdate():
        reason = f"Enter a day after the first inspection ({day(claim.inspected_on)}), and not after today."
        raise Refused({"reappraised_on": reason})
    if deadline.missed(date):
        raise Refused({"reappraised_on": f"Damage had to be determined by {day(deadline.due)} (CP 13(h))."})
