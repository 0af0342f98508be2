"""A list row costs more than a tree, and a tally saves often. On a server, it does not wait for its row."""

import logging
import time
from concurrent.futures import ThreadPoolExecutor

from django.db import close_old_connections

from .standings import follow_commit

logger = logging.getLogger(__name__)

# After each row the thread rests this many times as long. On a busy server, saves then come first.
REST = 4


class TallyRows:
    """One thread works the rows out in turn. A crash leaves their notes, as it does any write's."""

    def __init__(self) -> None:
        self.apart = False
        self.thread = ThreadPoolExecutor(max_workers=1)
        self._waiting: set[int] = set()

    def follow(self, claim_ids: list[int]) -> None:
        if not self.apart:
            follow_commit(claim_ids)
        elif new := set(claim_ids) - self._waiting:
            self._waiting |= new
            self.thread.submit(self._work, sorted(new))

    def _work(self, claim_ids: list[int]) -> None:
        # Before the notes are read, so that a tree saved meanwhile gets a turn of its own.
        self._waiting.difference_update(claim_ids)
        began = time.monotonic()
        try:
            close_old_connections()
            follow_commit(claim_ids)
        except Exception:
            logger.exception("The list rows of claim ids %s could not be stored.", claim_ids)
        time.sleep(REST * (time.monotonic() - began))


TALLY_ROWS = TallyRows()
