"""One unit's crop year as a state machine: any of `moves` by any role, with `invariants` checked after each.

Chance alone would seldom get a claim to its end, so some rules go at whatever blocks it.
"""

import re
from collections import Counter, defaultdict
from contextlib import contextmanager

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import connection, transaction
from hypothesis import note, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    precondition,
    rule,
    run_state_machine_as_test,
)

from appraisals.models import Claim, Status
from appraisals.models.claim import UNDER_WAY, UNPAID
from appraisals.selectors import open_correction
from pecanclaims.core.chain.checking import chain_faults
from pecanclaims.core.errors import Refused
from pecanclaims.core.models import Role, User
from pecanclaims.queues.storms.services import save_storm
from pecanclaims.workflow.blockers import blockers, blockers_before_review, doubts_of
from pecanclaims.workflow.payments.account import accounts_of
from pecanclaims.workflow.payments.models import Payment, State
from pecanclaims.workflow.payments.selectors import offered
from pecanclaims.workflow.selectors.correcting import known_fault
from pecanclaims.workflow.selectors.settling import settle_claim
from pecanclaims.workflow.selectors.verification import differences
from tests import cast

from .invariants import INVARIANTS, frozen_claims
from .moves import AFTER_FINALIZING, MOVES, REMEDIES, certifying, ending, paying, reviewing

# More moves than any claim needs to reach its end.
LONGEST_WAY = 20
SECOND_PERSONS = (
    reviewing.answer_doubts,
    reviewing.approve,
    reviewing.correct_the_earlier_claim,
    ending.close_uncertified,
    ending.deny,
)
IF_THE_INSURED_WILL_NOT = {
    certifying.sign_certification: ending.close_uncertified,
    reviewing.sign_worksheets: ending.refuse_to_sign,
}


def search(opening, *, examples, steps, **options):
    """Runs seasons that begin with `opening(season)`, and counts the moves that were carried out.

    `examples` is their number in the seeded profile; a larger profile multiplies it.
    """
    done = Counter()
    examples = examples * settings().max_examples // settings.get_profile("seeded").max_examples
    run_state_machine_as_test(
        lambda: Season(opening, done),
        settings=settings(max_examples=examples, stateful_step_count=steps, **options),
    )
    return done


class Season(RuleBasedStateMachine):
    def __init__(self, opening, done):
        super().__init__()
        self.opening, self.done, self.memory = opening, done, defaultdict(dict)
        self.users = list(User.objects.order_by("pk"))
        self.supervisors = [user for user in self.users if user.is_supervisor]
        self.savepoint = transaction.savepoint()
        # Comes in only as the second person, once both the others have worked on a claim.
        self.outsider = User.objects.create(username="olive", role=Role.SUPERVISOR)
        self.is_sound, self.insured_signs = False, True
        # What the bank would say has gone to the insured.
        self.moved = 0

    @initialize(olo=st.booleans(), type_code=st.sampled_from(["794", "791"]), signs=st.booleans())
    def notice_of_loss(self, olo, type_code, signs):
        adjuster = User.objects.filter(role=Role.ADJUSTER).earliest("pk")
        self.first = cast.claim(cast.unit(type_code=type_code, ctv=True, olo=olo), adjuster)
        storm = {"name": "Eva", "cause": "wind", "counties": "GA-095"}
        save_storm(
            actor=self.outsider, values=storm | dict.fromkeys(["began_on", "ended_on"], cast.DAMAGED_ON)
        )
        self.opening(self)
        self.is_sound, self.signs_in_the_end = True, signs

    @rule(data=st.data(), move=st.sampled_from(MOVES))
    def anyone_tries_anything(self, data, move):
        pick = _drawing(data)
        self.attempt(move, pick(self.users), pick(_claims()), pick)

    @rule(data=st.data(), move=st.sampled_from(MOVES))
    def a_supervisor_tries_anything(self, data, move):
        pick = _drawing(data)
        self.attempt(move, pick(self.supervisors), pick(_claims()), pick)

    @precondition(lambda _: _under_way())
    @rule(data=st.data(), moves=st.integers(1, 8))
    def a_claim_goes_on(self, data, moves):
        pick = _drawing(data)
        self.walk(pick(_under_way()), pick, moves)

    @precondition(lambda _: frozen_claims().exists())
    @rule(data=st.data(), move=st.sampled_from(AFTER_FINALIZING))
    def a_finalized_claim_goes_on(self, data, move):
        pick = _drawing(data)
        self.attempt(move, pick(self.supervisors), pick(frozen_claims().order_by("pk")), pick)

    def teardown(self):
        """Every claim ends, with or without the insured, and then nothing is left waiting or owed."""
        try:
            if self.is_sound:
                self.insured_signs = self.signs_in_the_end
                self.end_every_claim()
                for claim in frozen_claims():
                    self.attempt(reviewing.answer_doubts, self.outsider, claim)
                self.pay()
                assert not Payment.objects.filter(state=State.DUE).exists()
                # A fault in either stays for good, so one look finds that of any move.
                assert not [*differences(), *chain_faults()]
        finally:
            transaction.savepoint_rollback(self.savepoint)

    def end_every_claim(self):
        for _ in range(LONGEST_WAY):
            claims = [claim for claim in _claims() if claim.status in UNDER_WAY or _is_wrong(claim)]
            if not claims:
                return
            before = self.done.total()
            for claim in claims:
                if claim.is_frozen:
                    self.attempt(reviewing.correct_claim, self.supervisors[0], claim)
                self.walk(open_correction(claim) or claim)
            if self.done.total() == before:
                break
        raise AssertionError(f"no way to end: {[(claim, blockers(claim)[:1]) for claim in claims]}")

    def walk(self, claim, pick=None, moves=LONGEST_WAY, until=None):
        """Makes the moves that the claim is waiting for, each by the first user who is not refused."""
        for _ in range(moves):
            claim = Claim.objects.get(pk=claim.pk)
            if claim.status == until or not (move := self.awaited(claim)):
                return
            second = [self.outsider] if move in SECOND_PERSONS else []
            users = (claim.adjuster, *self.supervisors, *second)
            if not any(self.attempt(move, user, claim, pick) for user in users):
                return

    def awaited(self, claim):
        move = _awaited(claim)
        if self.insured_signs or move not in IF_THE_INSURED_WILL_NOT:
            return move
        return ending.without_the_insured(claim, move, IF_THE_INSURED_WILL_NOT[move])

    def pay(self):
        while payment := offered(Payment.objects.all()).first():
            assert self.attempt(paying.record_payment, self.supervisors[0], payment.claim, lambda _: payment)

    def attempt(self, move, user, claim, pick=None):
        """True if the move wrote something. One that is refused is rolled back, as on a page."""
        was_sound, self.is_sound = self.is_sound, False
        step = f"{user.username}: {move.__name__}, claim {claim.number}"
        try:
            with transaction.atomic(), _tables_written() as written:
                self.moved += move(pick or _first, user, Claim.objects.get(pk=claim.pk)) or 0
        except (ValidationError, PermissionDenied) as refusal:
            note(f"{step}: refused, {refusal}")
            written = set()
        else:
            note(step)
        if written:
            assert "core_event" in written or written <= {"core_document", "core_storedfile"}, "no history"
            assert sum(loss.moved for each in accounts_of(claim.unit) for loss in each) == self.moved, (
                "not in the ledger"
            )
            for check in INVARIANTS:
                check(self.memory[check])
            self.done[move.__name__] += 1
        self.is_sound = was_sound
        return bool(written)


def _claims():
    return list(Claim.objects.order_by("damaged_on", "pk"))


def _under_way():
    return [claim for claim in _claims() if claim.status in UNDER_WAY]


def _is_wrong(claim):
    """An insured who will not sign leaves a supervisor to say that the claim stands."""
    declined = claim.corrections.filter(status__in=UNPAID).exists()
    return not (open_correction(claim) or declined) and known_fault(claim)


def _awaited(claim):
    if claim.status not in UNDER_WAY:
        return None
    doubts = doubts_of(settle_claim(claim))
    found = blockers_before_review(doubts)
    if claim.status == Status.SUBMITTED:
        return (
            reviewing.recall if found else reviewing.answer_doubts if doubts.unanswered else reviewing.approve
        )
    if not found:
        return reviewing.submit
    if found[0].url.startswith("/forms/certification/"):
        return certifying.countersign_certification
    return REMEDIES.get(found[0].code, reviewing.sign_worksheets)


def _options(things):
    if not (options := list(things)):
        raise Refused("There is nothing to act on.")
    return options


def _first(things):
    return _options(things)[0]


def _drawing(data):
    def pick(things):
        options = _options(things)
        return options[data.draw(st.integers(0, len(options) - 1))]

    return pick


@contextmanager
def _tables_written():
    written = set()

    def record(execute, sql, *arguments):
        written.update(re.findall(r'^(?:INSERT INTO|UPDATE|DELETE FROM) "(\w+)"', sql))
        return execute(sql, *arguments)

    with connection.execute_wrapper(record):
        yield written
