"""Lists and saves while a long file of policies is imported, against the same requests on the idle server."""

import random
import subprocess
import time

from .clients import Browser, Phone
from .load import Tally
from .report import Row, compared
from .timing import slowest_twentieth

POLICIES = 5_000
IDLE_ROUNDS = 40


def beside_an_import(workshop):
    site, subjects = workshop.copy(1_000, "importing"), workshop.subjects
    file = workshop.folder / "policies.csv"
    file.write_text(site.call("crew.policy_file", POLICIES))
    command = [*site.program, "import_file", "policies", str(file), "--apply", "-v0"]
    with site.serving() as server:
        supervisor = Browser(server, subjects["supervisor"])
        phone = Phone(server, subjects["adjuster"], **subjects["phone"])
        idle, busy = Tally(), Tally()

        def work(tally):
            time.sleep(random.uniform(0.1, 0.5))
            tally.attempt(tally.reads, supervisor.open, subjects["list"])
            tally.attempt(tally.saves, phone.sync, [phone.tree("DO")])

        work(Tally())
        for _ in range(IDLE_ROUNDS):
            work(idle)
        start, longest = time.monotonic(), workshop.effort.import_seconds
        with subprocess.Popen(command, env=site.env, stdout=subprocess.DEVNULL) as importer:
            try:
                while (status := importer.poll()) is None and time.monotonic() - start < longest:
                    work(busy)
            finally:
                importer.kill()
    span = f"{'first' if status is None else 'all'} {time.monotonic() - start:.0f} s"
    faults = len(busy.errors) + bool(status)
    return [
        Row(
            f"Importing {POLICIES:,} policies, {span}", f"{faults} errors", target="no error", met=not faults
        ),
        *(
            compared(f"The same, 95% of {name}", *map(slowest_twentieth, times), against="idle", most=3)
            for name, times in (("lists", (busy.reads, idle.reads)), ("saves", (busy.saves, idle.saves)))
        ),
    ]
