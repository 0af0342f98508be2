"""The table of results, and the machine they were measured on."""

import os
import platform
import re
import sqlite3
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path

VERDICTS = {True: "met", False: "**missed**", None: ""}


@dataclass(frozen=True)
class Row:
    work: str
    measured: str
    baseline: str = ""
    ratio: str = ""
    target: str = "none"
    met: bool | None = None


def milliseconds(seconds):
    return f"{seconds * 1000:,.{int(seconds < 0.1)}f} ms"


def compared(work, seconds, baseline, *, against, most=None):
    ratio = seconds / baseline
    judged = (f"at most {most} ×", ratio <= most) if most else ()
    return Row(work, milliseconds(seconds), f"{milliseconds(baseline)}, {against}", f"{ratio:.2f} ×", *judged)


def table(rows):
    lines = [("Work", "Measured", "Baseline", "Ratio", "Target", "Result"), ("---",) * 6]
    lines += [(r.work, r.measured, r.baseline, r.ratio, r.target, VERDICTS[r.met]) for r in rows]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def machine():
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    return (
        f"{_processor()}, {os.cpu_count()} cores, {memory:.0f} GB, {platform.system()}. "
        f"Python {platform.python_version()}, Django {version('django')}, "
        f"WeasyPrint {version('weasyprint')}, SQLite {sqlite3.sqlite_version}."
    )


def _processor():
    described = Path("/proc/cpuinfo")
    named = described.exists() and re.search(r"model name\s*: (.+)", described.read_text())
    return named[1] if named else platform.machine()
