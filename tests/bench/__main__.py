import argparse
import math
import signal
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

from . import importing, load, pages, printing, report, scanning
from .workshop import FULL, QUICK, Workshop

MEASUREMENTS = {
    "pages": pages.at_a_thousand,
    "growth": pages.at_ten_thousand,
    "packet": printing.first_packet,
    "reopen": pages.pdfs_again,
    "signing": printing.many_blocks,
    "trees": printing.many_trees,
    "scans": scanning.a_stack,
    "load-sqlite": load.on_sqlite,
    "load-postgres": load.on_postgres,
    "import": importing.beside_an_import,
}


def main():
    parser = argparse.ArgumentParser(
        prog="scripts/bench", description="Measures the speed targets. Exits with 1 if any is missed."
    )
    parser.add_argument("--only", action="append", choices=MEASUREMENTS, help="may be given more than once")
    parser.add_argument("--quick", action="store_true", help="fewer rounds and a short load: rough figures")
    parser.add_argument("--whole-import", action="store_true", help="let the import run to its end")
    options = parser.parse_args()
    effort = QUICK if options.quick else FULL
    effort = replace(effort, import_seconds=math.inf) if options.whole_import else effort
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    rows = []
    with tempfile.TemporaryDirectory(prefix="pecanclaims-bench-") as folder:
        workshop = Workshop(Path(folder), effort)
        for name in options.only or MEASUREMENTS:
            start = time.monotonic()
            rows += (measured := MEASUREMENTS[name](workshop))
            # Shown at once, so that a fault in a later measurement does not lose them.
            took = f"Measured {name} in {time.monotonic() - start:.0f} s"
            print(took, report.table(measured), sep="\n", file=sys.stderr)
    print(report.table(rows), report.machine(), sep="\n\n")
    if options.quick:
        print("A quick run: the figures are rough.")
    return any(row.met is False for row in rows)


sys.exit(main())
