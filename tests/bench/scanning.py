"""Reading a scanner's PDF of signed forms."""

from .report import Row, compared

SMALL, LARGE, MOST_MEGABYTES = 50, 200, 400


def a_stack(workshop):
    workshop.demo.call("scans.scan", str(workshop.folder), (SMALL, LARGE))
    small, large = (str(workshop.folder / f"{size}.pdf") for size in (SMALL, LARGE))
    took = workshop.demo.call("scans.against_the_libraries", small, large, workshop.effort.print_rounds)
    peak = workshop.demo.call("scans.memory", large)
    libraries = {"baseline": took["libraries"], "against": "pypdfium2 and zxing-cpp", "most": 2}
    return [
        compared(f"Checking {LARGE} scanned pages", took["check"], **libraries),
        compared("Putting them in the inbox", took["inbox"], **libraries),
        compared("The same", took["inbox"], took["small"], against=f"{SMALL} pages", most=4.4),
        Row(
            "The same, peak memory",
            f"{peak:.0f} MB",
            "",
            "",
            f"under {MOST_MEGABYTES} MB",
            peak < MOST_MEGABYTES,
        ),
    ]
