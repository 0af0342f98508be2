import argparse
import signal
import sys
import tempfile
from pathlib import Path

from . import load, pages, printing, report
from .workshop import FULL, QUICK, Workshop

MEASUREMENTS = {
    "pages": pages.at_a_thousand,
    "growth": pages.at_ten_thousand,
    "packet": printing.first_packet,
    "reopen": pages.pdfs_again,
    "trees": printing.many_trees,
    "load-sqlite": load.on_sqlite,
    "load-postgres": load.on_postgres,
}


def main():
    parser = argparse.ArgumentParser(
        prog="scripts/bench", description="Measures the speed targets. Exits with 1 if any is missed."
    )
    parser.add_argument("--only", action="append", choices=MEASUREMENTS, help="may be given more than once")
    parser.add_argument("--quick", action="store_true", help="fewer rounds and a short load: rough figures")
    options = parser.parse_args()
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    rows = []
    with tempfile.TemporaryDirectory(prefix="pecanclaims-bench-") as folder:
        workshop = Workshop(Path(folder), QUICK if options.quick else FULL)
        for name in options.only or MEASUREMENTS:
            print(f"Measuring: {name}", file=sys.stderr)
            rows += MEASUREMENTS[name](workshop)
    print(report.table(rows), report.machine(), sep="\n\n")
    if options.quick:
        print("A quick run: the figures are rough.")
    return any(row.met is False for row in rows)


sys.exit(main())
