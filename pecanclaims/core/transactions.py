"""Write transactions that never wait for slow work, such as laying out a PDF."""

from collections.abc import Callable
from contextvars import ContextVar
from functools import wraps
from typing import ParamSpec, TypeVar

from django.db import connection, transaction

from .errors import Refused

P = ParamSpec("P")
T = TypeVar("T")

# Each attempt gets one piece of work further, so only records that keep changing come near this.
MOST_ATTEMPTS = 100
_results: ContextVar[dict[str, bytes] | None] = ContextVar("results", default=None)


class _SlowWorkNeeded(Exception):
    def __init__(self, key: str, work: Callable[[], bytes]) -> None:
        self.key, self.work = key, work


def write_transaction(write: Callable[P, T]) -> Callable[P, T]:
    """Like `transaction.atomic`, for code that may reach `outside_transaction`.

    There it is rolled back, and run again from the start once the work is done. So it must change
    nothing but the database before its last such call. Inside a plain transaction it can end none, and
    does the work where it stands.
    """

    @wraps(write)
    def attempt(*args: P.args, **kwargs: P.kwargs) -> T:
        if connection.in_atomic_block:
            with transaction.atomic():
                return write(*args, **kwargs)
        results: dict[str, bytes] = {}
        for _ in range(MOST_ATTEMPTS):
            token = _results.set(results)
            try:
                with transaction.atomic():
                    done = write(*args, **kwargs)
                    # Before the commit, so that what runs on it is not taken as part of this attempt.
                    _results.set(None)
                    return done
            except _SlowWorkNeeded as needed:
                key, work = needed.key, needed.work
            finally:
                _results.reset(token)
            results[key] = work()
        raise Refused("Nothing was saved: the forms kept changing while they were printed. Try again.")

    return attempt


def outside_transaction(key: str, work: Callable[[], bytes]) -> bytes:
    """The result of `work`, done while no `write_transaction` is open. Equal keys mean equal work."""
    results = _results.get()
    if results is None:
        return work()
    if key not in results:
        raise _SlowWorkNeeded(key, work)
    return results[key]
