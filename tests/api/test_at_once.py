"""Real connections, let go together."""

from functools import partial

import pytest
from django.utils import timezone

from appraisals.models import Claim
from pecanclaims.api.models import Reply
from pecanclaims.workflow.payments.models import Remittance
from tests import cast
from tests.races import at_once, race
from tests.workflow.payments.builders import finalized

from .calls import Caller
from .test_writing import NOTICE


def four_at_once(user, call):
    return at_once(*(partial(call, Caller(user)) for _ in range(4)))


@race(key=Reply)
def test_twins_with_one_key_file_one_notice(unit, supervisor):
    replies = four_at_once(supervisor, lambda caller: caller.post("claims", NOTICE | {"second_notice": True}))
    assert {reply.json()["number"] for reply in replies} == {Claim.objects.get().number}


@race
def test_rivals_with_their_own_keys_record_one_payment(claim, supervisor):
    path = f"payments/{finalized(claim, supervisor, due=700).payments.get().pk}/record"
    body = {"version": 1, "paid_on": str(timezone.localdate()), "reference": "1"}
    replies = four_at_once(supervisor, lambda caller: caller.post(path, body, key=caller.secret[-8:]))
    assert sorted(reply.status_code for reply in replies) == [201, 422, 422, 422]
    assert Remittance.objects.count() == 1


@pytest.mark.slow
@pytest.mark.postgres
@pytest.mark.django_db(transaction=True)
def test_lists_read_together_each_show_every_claim(unit, supervisor):
    for n in range(20):
        cast.claim(unit, None, f"N{n}")
    replies = four_at_once(supervisor, lambda caller: caller.get("claims"))
    assert [len(reply.json()["items"]) for reply in replies] == [20] * 4
