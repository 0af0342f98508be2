"""The notice, the inspection and the sample."""

import datetime
import uuid

from appraisals import services as appraisals
from appraisals.models import SampleTree
from appraisals.selectors import earlier_claims, shared_trees, shared_with_later
from appraisals.selectors.shared import destroyed_earlier, what_is_left
from pecanclaims.core.models import Role, User
from pecanclaims.queues.services import assign
from pecanclaims.workflow.services import enter_in_error
from tests import cast

from .base import move

CONDITIONS = ["DO", "DDM", "FDDH", "undamaged"]
SAMPLES = [
    {"DO": 35, "DDM": 5, "FDDH": 5, "undamaged": 5},
    {"DO": 50},
    {"DO": 20, "FDDH": 25, "undamaged": 5},
    {"DDM": 5, "undamaged": 45},
    {"undamaged": 50},
]


@move()
def file_notice(pick, user, claim):
    day = cast.DAMAGED_ON + datetime.timedelta(days=pick([60, -30, 0, 90, -10]))
    causes = [appraisals.CauseEntry("wind")]
    if claim.unit.claims.count() < 4:
        appraisals.file_notice(
            actor=user, unit=claim.unit, damaged_on=day, notice_on=day, causes=causes, adjuster=claim.adjuster
        )


@move(clears=["not_inspected"])
def inspect(pick, user, claim):
    values = {"inspected_on": claim.notice_on, "early_work": "none"}
    appraisals.record_inspection(actor=user, claim=claim, version=claim.version, values=values)


@move(clears=["no_stands"])
def sample_a_stand(pick, user, claim):
    # A later loss begins on the other stage-block, so that it has something to pay.
    blocks = claim.unit.stage_blocks.order_by("pk" if earlier_claims(claim) else "-pk")
    left = {block: what_is_left(block, destroyed_earlier(claim, block))[0] for block in blocks}
    if max(left.values()) < 50:
        enter_in_error(actor=user, claim=claim, version=claim.version, reason="No trees are left")
        return
    block = pick(block for block in blocks if left[block] >= 50)
    size = min(pick([1000, 800, 400]), left[block])
    stand = appraisals.save_stand(actor=user, claim=claim, stage_block=block, trees=size)
    trees = [(condition, None) for condition, count in pick(SAMPLES).items() for _ in range(count)]
    appraisals.add_trees(actor=user, stand=stand, trees=trees)


@move()
def add_tree(pick, user, claim):
    stand = pick(claim.stands.all())
    appraisals.add_tree(actor=user, stand=stand, uid=uuid.uuid4(), condition=pick(CONDITIONS))


@move()
def correct_tree(pick, user, claim):
    tree = pick(SampleTree.objects.filter(stand__claim=claim).order_by("pk"))
    appraisals.correct_tree(actor=user, tree=tree, version=tree.version, condition=pick(CONDITIONS))


@move()
def recount_stand(pick, user, claim):
    stand = pick(claim.stands.all())
    values = {"stage_block": stand.stage_block, "trees": pick([400, 800, 100]), "version": stand.version}
    appraisals.save_stand(actor=user, claim=claim, stand=stand, **values)


@move()
def redate(pick, user, claim):
    day = cast.DAMAGED_ON + datetime.timedelta(days=pick([-40, 0, 30]))
    values = dict.fromkeys(["damaged_on", "discovered_on", "notice_on"], day)
    causes = [appraisals.CauseEntry("wind")]
    appraisals.change_notice(actor=user, claim=claim, version=claim.version, values=values, causes=causes)


@move(clears=["destroyed_earlier"])
def find_no_more_damage(pick, user, claim):
    """For a loss that comes after nearly all the trees are gone."""
    for stand in claim.stands.all():
        appraisals.remove_stand(actor=user, stand=stand, version=stand.version)
    block = claim.unit.stage_blocks.latest("actual")
    stand = appraisals.save_stand(actor=user, claim=claim, stage_block=block, trees=5)
    appraisals.add_trees(actor=user, stand=stand, trees=[("undamaged", None)] * 5)


@move(clears=["stand_too_large", "short_sample", "sample_too_large"])
def remove_stand(pick, user, claim):
    stand = pick(claim.stands.all())
    appraisals.remove_stand(actor=user, stand=stand, version=stand.version)


@move(clears=["shared_trees"])
def answer_shared_trees(pick, user, claim):
    for asked in [*shared_trees(claim), *shared_with_later(claim)]:
        trees = pick([asked.least, asked.most, 0])
        appraisals.answer_overlap(
            actor=user, claim=claim, earlier=asked.earlier, stage_block=asked.stage_block, trees=trees
        )


@move()
def reassign(pick, user, claim):
    assign(
        actor=user,
        claims={claim: claim.version},
        adjuster=pick(User.objects.exclude(role=Role.ADMINISTRATOR).exclude(username="olive").order_by("pk")),
    )
