"""Two people at once, each on a connection of their own."""

import uuid
from functools import partial

from appraisals import services
from appraisals.models import SampleTree
from tests import cast
from tests.appraisals.builders import stand, tree
from tests.races import at_once, race


@race
def test_notices_filed_at_once_on_different_policies_get_different_numbers(supervisor):
    dates = dict.fromkeys(["damaged_on", "notice_on"], cast.DAMAGED_ON)
    file = partial(services.file_notice, actor=supervisor, causes=[services.CauseEntry("wind")], **dates)
    claims = at_once(*(partial(file, unit=cast.unit(str(n))) for n in range(4)))
    assert sorted(claim.number for claim in claims) == [f"2026-0000{n}" for n in (1, 2, 3, 4)]


@race
def test_trees_tallied_at_once_each_take_a_place_and_a_repeat_takes_none(claim):
    tally, uids = stand(claim), [uuid.uuid4() for _ in range(2)]
    at_once(*(partial(tree, tally, uid=uid) for uid in uids * 2))
    assert list(SampleTree.objects.values_list("position", flat=True)) == [1, 2]
