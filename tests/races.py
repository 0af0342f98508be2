"""Race tests: rivals on database connections of their own, and a twin test that takes the lock away.

@race
def test_two_people_pay_once(final, supervisor, administrator):
    at_once(lambda: pay(final, supervisor), lambda: pay(final, administrator))
    assert Remittance.objects.count() == 1
"""

import inspect
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, nullcontext
from functools import partial, wraps
from unittest import mock

import pytest
from django.core.exceptions import MultipleObjectsReturned, ValidationError
from django.db import IntegrityError, connection

from pecanclaims.core.errors import Refused

PATIENCE = 120
LOST_RACE = (AssertionError, IntegrityError, MultipleObjectsReturned, ValidationError)
ON_POSTGRES = connection.vendor == "postgresql"


def race(test=None, *, key=None, lock=None):
    """Runs the test on both databases, and on PostgreSQL once more without row locks, when it must fail.

    Where rivals wait on a unique key instead, `key` is the model whose keys the twin takes away.
    Where a context manager keeps them apart, `lock` is its dotted name.
    """
    if test is None:
        return partial(race, key=key, lock=lock)

    @pytest.mark.postgres
    @pytest.mark.django_db(transaction=True)
    @pytest.mark.parametrize("twin", ["locked", "unlocked"] if ON_POSTGRES else ["locked"])
    @wraps(test)
    def twins(*, twin, **fixtures):
        if twin == "locked":
            test(**fixtures)
        else:
            with _without(key, lock), pytest.raises(LOST_RACE):
                test(**fixtures)

    own = inspect.signature(test)
    twin = inspect.Parameter("twin", inspect.Parameter.KEYWORD_ONLY)
    twins.__signature__ = own.replace(parameters=[*own.parameters.values(), twin])
    return twins


def _without(key, lock):
    if key:
        return _without_keys(key)
    if lock:
        return mock.patch(lock, lambda *_: nullcontext())
    # Django leaves out FOR UPDATE on a database that does not have it.
    return mock.patch.object(type(connection.features), "has_select_for_update", False)


@contextmanager
def _without_keys(model):
    table = model._meta.db_table
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT conname, pg_get_constraintdef(oid) FROM pg_constraint "
            "WHERE conrelid = %s::regclass AND contype IN ('p', 'u')",
            [table],
        )
        keys = cursor.fetchall()
        for name, _ in keys:
            cursor.execute(f'ALTER TABLE {table} DROP CONSTRAINT "{name}"')
        try:
            yield
        finally:
            cursor.execute(f"TRUNCATE {table}")
            for name, definition in keys:
                cursor.execute(f'ALTER TABLE {table} ADD CONSTRAINT "{name}" {definition}')


def on_own_connection(action):
    """A refusal is an outcome, and is returned."""
    try:
        return action()
    except Refused as refusal:
        return refusal
    finally:
        connection.close()


def at_once(*actions):
    """Their outcomes. None commits a write until each of the others has got as far as it can without it."""
    with ThreadPoolExecutor(len(actions)) as pool:
        rivals = [Rival(pool, action) for action in actions]
        try:
            while not all(rival.outcome.done() for rival in rivals):
                # On SQLite a rival may be waiting for a file's lock, which cannot be seen from here.
                _wait_for(rivals, at_most=None if ON_POSTGRES else 1)
                for rival in rivals:
                    rival.may_commit.set()
        finally:
            for rival in rivals:
                rival.let_go()
    return [rival.outcome.result() for rival in rivals]


@contextmanager
def interruption(action):
    """Gives a function that starts the action, and returns its future once it has ended or met a lock."""
    with ThreadPoolExecutor(1) as pool:

        def interrupt():
            rival = Rival(pool, action)
            rival.let_go()
            _wait_for([rival])
            return rival.outcome

        yield interrupt


class Rival:
    """An action in a thread, which stops before each commit of a write until it is told to go on."""

    def __init__(self, pool, action):
        self.may_commit, self.is_paced = threading.Event(), True
        self.may_commit.set()
        self.statement, self.has_written, self.backend = "", False, None
        self.outcome = pool.submit(on_own_connection, partial(self._run, action))

    def let_go(self):
        self.is_paced = False
        self.may_commit.set()

    def is_stopped(self):
        return self.outcome.done() or not self.may_commit.is_set() or self._is_locked_out()

    def _is_locked_out(self):
        if not ON_POSTGRES:
            return self.statement.startswith("BEGIN")
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_blocking_pids(%s)", [self.backend])
            return bool(cursor.fetchone()[0])

    def _run(self, action):
        # `connection` is this thread's own.
        connection.commit = partial(self._commit, connection.commit)
        with connection.execute_wrapper(self._execute):
            return action()

    def _execute(self, execute, sql, *arguments):
        self.backend = connection.connection.info.backend_pid if ON_POSTGRES else None
        self.has_written |= connection.in_atomic_block and sql.startswith(("INSERT", "UPDATE", "DELETE"))
        self.statement = sql
        try:
            return execute(sql, *arguments)
        finally:
            self.statement = ""

    def _commit(self, commit):
        if self.has_written:
            self.has_written = False
            self.may_commit.clear()
            if self.is_paced:
                self.may_commit.wait()
            self.may_commit.set()
        commit()


def _wait_for(rivals, at_most=None):
    deadline = time.monotonic() + (at_most or PATIENCE)
    time.sleep(0.01)
    while not all(rival.is_stopped() for rival in rivals):
        if time.monotonic() > deadline:
            if at_most:
                return
            raise TimeoutError("A rival neither ended nor stopped.")
        time.sleep(0.01)
