"""Pages, saves and reopened PDFs, timed over loopback against `serve`."""

import time
from functools import partial

from .clients import Browser, Phone
from .report import compared
from .timing import medians

TRIVIAL = "trivial page"
SAVE = "Saving a tree"


def at_a_thousand(workshop):
    with workshop.holding(1_000).serving() as server:
        return _against_trivial(workshop, server, _pages(server, workshop.subjects))


def at_ten_thousand(workshop):
    with workshop.holding(1_000).serving() as small, workshop.holding(10_000).serving() as large:
        few, many = _pages(small, workshop.subjects), _pages(large, workshop.subjects)
        trials = {(work, pages is many): pages[work] for work in few for pages in (few, many)}
        took = medians(trials, workshop.effort.page_rounds, warm_up=3)
    return [
        compared(f"{work}; 10,000 claims", took[work, True], took[work, False], against="at 1,000", most=1.3)
        for work in few
    ]


def pdfs_again(workshop):
    subjects = workshop.subjects
    with workshop.holding(1_000).serving() as server:
        adjuster = Browser(server, subjects["adjuster"])
        trials = {f"{pdf}, again": partial(adjuster.open, path) for pdf, path in subjects["pdfs"].items()}
        return _against_trivial(workshop, server, trials)


def _against_trivial(workshop, server, trials):
    trivial = partial(Browser(server, workshop.subjects["adjuster"]).open, "/trivial/")
    took = medians({TRIVIAL: trivial, **trials}, workshop.effort.page_rounds, warm_up=3)
    return [
        compared(work, took[work], took[TRIVIAL], against=TRIVIAL, most=6 if work == SAVE else 15)
        for work in trials
    ]


def _save(phone):
    seconds = phone.sync([phone.tree("DO")])
    # The claim's list row follows in a thread, and would slow the next trial.
    time.sleep(0.3)
    return seconds


def _pages(server, subjects):
    adjuster, supervisor = Browser(server, subjects["adjuster"]), Browser(server, subjects["supervisor"])
    phone = Phone(server, subjects["adjuster"], **subjects["phone"])
    return {
        "Claim page": partial(adjuster.open, subjects["claim"]),
        "Claim page, worksheets signed": partial(adjuster.open, subjects["signed"]),
        "Appraisal Worksheet page": partial(adjuster.open, f"{subjects['signed']}appraisal/"),
        "Review page": partial(supervisor.open, f"{subjects['signed']}review/"),
        SAVE: partial(_save, phone),
        "Claims list": partial(supervisor.open, subjects["list"]),
        "Supervisor’s home": partial(supervisor.open, "/"),
        "Review queue": partial(supervisor.open, subjects["review"]),
        "Storm page": partial(supervisor.open, subjects["storm"]),
        "Payments due": partial(supervisor.open, "/payments/"),
    }
