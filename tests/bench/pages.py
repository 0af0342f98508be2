"""Pages, saves and reopened PDFs, timed over loopback against `serve`."""

from functools import partial

from .clients import Browser, Phone
from .report import compared
from .timing import medians

TRIVIAL = "trivial page"


def at_a_thousand(workshop):
    with workshop.holding(1_000).serving() as server:
        return _against_trivial(workshop, server, _pages(server, workshop.subjects), most=6)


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
        return _against_trivial(workshop, server, trials, most=3)


def _against_trivial(workshop, server, trials, *, most):
    trivial = partial(Browser(server, workshop.subjects["adjuster"]).open, "/trivial/")
    took = medians({TRIVIAL: trivial, **trials}, workshop.effort.page_rounds, warm_up=3)
    return [compared(work, took[work], took[TRIVIAL], against=TRIVIAL, most=most) for work in trials]


def _pages(server, subjects):
    """In the order they are run: the saves change three claims, which the next list catches up on."""
    adjuster, supervisor = Browser(server, subjects["adjuster"]), Browser(server, subjects["supervisor"])
    phone = Phone(server, subjects["adjuster"], **subjects["phone"])
    claims_list = partial(supervisor.open, subjects["list"])

    def after_a_change(claim):
        # A tree that is no part of the sample, so that the certification stands.
        adjuster.tally(subjects[f"{claim}_tally"], "uninsurable")
        return adjuster.open(subjects[claim])

    def once_signed():
        seconds = after_a_change("signed")
        claims_list()
        return seconds

    return {
        "Claim page, first view after a change to signed worksheets": once_signed,
        "Claim page, first view after a change": partial(after_a_change, "claim"),
        "Claim page, unchanged since last viewed": partial(adjuster.open, subjects["claim"]),
        "Saving a tree, tally page": partial(adjuster.tally, subjects["tally"], "DO"),
        "Saving a tree, orchard app": lambda: phone.sync([phone.tree("DO")]),
        "Claims list, first view after three claims changed": claims_list,
        "Claims list": claims_list,
        "Supervisor’s home": partial(supervisor.open, "/"),
    }
