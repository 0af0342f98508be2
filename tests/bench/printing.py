"""The first render of a packet, against other ways to print it and against a smaller claim."""

from .report import Row, compared

MOST_MEGABYTES = 250


def first_packet(workshop):
    rows = []
    for trees, number in workshop.subjects["printed"].items():
        took = workshop.demo.call("rendering.against_plain", number, workshop.effort.print_rounds)
        work = f"First render of a packet: {int(trees):,} sample trees, {took['pages']} pages"
        rows += [
            compared(work, took["ours"], took["weasyprint"], against="plain WeasyPrint", most=0.5),
            compared("The same", took["ours"], took["chromium"], against="headless Chromium"),
            compared("By a command", took["command"], took["weasyprint"], against="plain WeasyPrint"),
        ]
    return rows


def many_blocks(workshop):
    took = workshop.demo.call("signing.against_printing", workshop.effort.print_rounds)
    work = "Signing the worksheets of 30 stage-blocks"
    return [
        compared(f"{work}, {how}", took[how], took["printing"], against="printing them once", most=1)
        for how in ("on paper", "on a screen")
    ]


def many_trees(workshop):
    numbers = workshop.subjects["printed"]
    rounds = workshop.effort.print_rounds
    took = workshop.demo.call("rendering.small_and_large", numbers["200"], numbers["2000"], rounds)
    small, large = took["small_peak"], took["large_peak"]
    memory = (f"{large:.0f} MB", f"{small:.0f} MB, 200 trees", f"{large / small:.2f} ×")
    return [
        compared(
            "Packet with 2,000 sample trees", took["large"], took["small"], against="200 trees", most=11
        ),
        Row("The same, peak memory", *memory, f"under {MOST_MEGABYTES} MB", large < MOST_MEGABYTES),
    ]
