"""Many adjusters syncing trees to one server while packets render."""

import random
import statistics
import sys
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from http.client import HTTPException
from itertools import count

from tests.postgres import running_postgres

from .clients import Browser, Failed, Phone
from .report import Row, milliseconds
from .timing import slowest_twentieth

ADJUSTERS = 50
PRINTERS = 2
SECONDS_BETWEEN_SAVES = 2
# The share of batches sent twice, as when a reply is lost.
REPEATED = 0.1
SLOWEST = 0.5
SECONDS_FOR_ROWS = 60


@dataclass
class Tally:
    trees: list = field(default_factory=list)
    saves: list = field(default_factory=list)
    reads: list = field(default_factory=list)
    errors: list = field(default_factory=list)

    def attempt(self, times, request, *arguments):
        try:
            times.append(request(*arguments))
        except (Failed, OSError, HTTPException) as error:
            self.errors.append(repr(error))


def on_sqlite(workshop):
    return _measure("SQLite", workshop.empty("sqlite"), workshop.effort.load_seconds)


def on_postgres(workshop):
    with running_postgres(durable=True) as postgres:
        site = workshop.empty("postgres", DATABASE_URL=postgres.new_database("bench"))
        return _measure("PostgreSQL", site, workshop.effort.load_seconds)


def _measure(database, site, seconds):
    crew, tally = site.call("crew.hire", ADJUSTERS), Tally()
    with site.serving(f"--workers={crew['workers']}") as server:
        phones = [Phone(server, session, **phone) for session, phone in crew["phones"]]
        end = time.monotonic() + seconds
        with ThreadPoolExecutor(ADJUSTERS + PRINTERS) as pool:
            jobs = [
                pool.submit(_adjust, phone, random.Random(n), end, tally) for n, phone in enumerate(phones)
            ]
            for n in range(PRINTERS):
                browser = Browser(server, crew["supervisor"])
                jobs.append(pool.submit(_print, browser, crew["packets"][n::PRINTERS], end, tally))
        for job in jobs:
            job.result()
        stored = site.call("crew.outcome", time.time(), SECONDS_FOR_ROWS)
    return _rows(
        f"{ADJUSTERS} adjusters every {SECONDS_BETWEEN_SAVES} s for {seconds} s, {database}",
        tally,
        stored,
        crew["trees"],
    )


def _adjust(phone, chance, end, tally):
    first = time.monotonic() + chance.uniform(0, SECONDS_BETWEEN_SAVES)
    for due in count(first, SECONDS_BETWEEN_SAVES):
        if max(due, time.monotonic()) >= end:
            return
        time.sleep(max(due - time.monotonic(), 0))
        batch = [phone.tree(chance.choice(["undamaged", "DO", "FDDH"])) for _ in range(chance.randint(1, 3))]
        tally.trees += [tree["id"] for tree in batch]
        for _ in range(2 if chance.random() < REPEATED else 1):
            tally.attempt(tally.saves, phone.sync, batch)


def _print(browser, paths, end, tally):
    """Each claim has changed by the time its turn comes, so its worksheets are rendered again."""
    for turn in count():
        if time.monotonic() >= end:
            return
        tally.attempt(tally.reads, browser.open, paths[turn % len(paths)])


def _rows(work, tally, stored, trees_before):
    lost = len(set(tally.trees) - set(stored["trees"]))
    doubled = len(stored["trees"]) - trees_before - (len(tally.trees) - lost)
    for error, times in Counter(tally.errors).items():
        print(f"{times} × {error}", file=sys.stderr)
    median, slow = statistics.median(tally.saves), slowest_twentieth(tally.saves)
    done = f"{len(tally.saves):,} saves, {len(tally.trees):,} trees, {stored['pdfs']} PDFs rendered"
    faults = f"{len(tally.errors)} errors, {lost} lost, {doubled} doubled, {stored['stale']} stale list rows"
    speed = f"95% within {milliseconds(slow)}; median {milliseconds(median)}"
    speed += f"; list rows caught up in {stored['behind']:.0f} s"
    sound = bool(stored["pdfs"]) and not (tally.errors or lost or doubled or stored["stale"])
    return [
        Row(f"{work}: {done}", faults, target="no fault", met=sound),
        Row(
            "The same, time to save", speed, target=f"95% within {milliseconds(SLOWEST)}", met=slow <= SLOWEST
        ),
    ]
