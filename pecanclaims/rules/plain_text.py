"""A settlement's worksheets as plain text, for a person at a terminal."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence

from pecanclaims.rules.case import Case, SettledElsewhere
from pecanclaims.rules.cover import Cover
from pecanclaims.rules.figures import Figure
from pecanclaims.rules.numbers import format_dollars
from pecanclaims.rules.percent_of_damage import AppraisalLine
from pecanclaims.rules.settlement import LossSettlement, Settlement
from pecanclaims.rules.vocabulary import CAUSE_NAMES
from pecanclaims.rules.working import all_figures
from pecanclaims.rules.worksheet import Worksheet

Row = Sequence[object]

WIDTH = 110
INDENT = "  "
APPRAISAL_HEAD = (
    "Field|Kind|10-14 Trees|12-15 Percent|Intended|Certified|Factor|Adjusted|20 Factor|21-23 Loss"
)
COVER_HEAD = "A Field|F Class|B Reported|C Actual|E Share|I Coverage|J Price|Protection|N Deductible|O Value"
DAMAGE_HEAD = "A Field|Kind|D Trees|J Price|K Method|L Percent|M Damage"
STAGE_HEAD = "A Class|B Earlier loss|C Value|D Previous|E Current|F Total|G Deductible|H Remaining|I To count"


def settlement_as_text(settlement: Settlement, *, working: bool = False) -> str:
    """With `working`, each loss ends with the formula and source of every figure."""
    lines = [_title(settlement.case), *_cover("Base policy", settlement.cover)]
    if settlement.ctv_cover:
        lines += _cover("CTV endorsement", settlement.ctv_cover)
    for number, loss in enumerate(settlement.losses, 1):
        if isinstance(loss, SettledElsewhere):
            lines += _settled_elsewhere(number, loss)
        else:
            lines += [*_loss(loss), *(_working(loss) if working else ())]
    return "\n".join(lines)


def _title(case: Case) -> str:
    elected = {"CAT": case.cat, "OLO": case.olo, "CTV": case.ctv, case.price_basis: case.edition.price_bases}
    options = "".join(f", {name}" for name, is_elected in elected.items() if is_elected)
    return f"Crop year {case.crop_year} (edition of {case.edition.name}){options}"


def _table(title: str, head: str, rows: Iterable[Row]) -> list[str]:
    cells = [head.split("|"), *([str(cell or "") for cell in row] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    lines = (
        "  ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])]).rstrip() for row in cells
    )
    return ["", title, *(INDENT + line for line in lines)]


def _amounts(*figures: Figure | None) -> list[str]:
    return [f"{INDENT}{figure.label:<56}{figure.text:>14}" for figure in figures if figure]


def _sentences(title: str, sentences: Sequence[str]) -> Iterator[str]:
    if sentences:
        yield from ("", title)
    for sentence in sentences:
        yield from textwrap.wrap(sentence, WIDTH, initial_indent=INDENT, subsequent_indent=INDENT * 2)


def _cover(title: str, cover: Cover) -> list[str]:
    rows = [
        (
            *(line.block.id, line.rate_class, line.reported, line.actual, line.share),
            *(line.coverage, line.price, line.protection, line.deductible, line.unit_value),
        )
        for line in cover.lines
    ]
    totals = _amounts(cover.protection, cover.unit_value, cover.deductible, cover.urf, cover.limit)
    return [
        *_table(f"{title}: Production Worksheet, Section I, for every loss", COVER_HEAD, rows),
        "",
        *totals,
    ]


def _settled_elsewhere(number: int, loss: SettledElsewhere) -> Iterator[str]:
    yield from ("", f"LOSS {number}, {loss.date}: settled elsewhere")
    damage = format_dollars(sum(loss.damage.values()))
    yield f"{INDENT}Damage {damage}, indemnity {format_dollars(loss.indemnity)}"
    if loss.ctv_damage or loss.ctv_indemnity:
        damage = format_dollars(sum(entry.total for entry in loss.ctv_damage.values()))
        yield f"{INDENT}CTV damage {damage}, indemnity {format_dollars(loss.ctv_indemnity)}"


def _loss(loss: LossSettlement) -> Iterator[str]:
    causes = ", ".join(CAUSE_NAMES[cause] for cause in loss.causes) or "no insured cause"
    yield from ("", f"LOSS {loss.number}, {loss.date}: {causes}")
    yield from _appraisal(list(loss.appraisals.values()))
    yield from _worksheet("Production Worksheet", loss.worksheet)
    yield from _amounts(loss.indemnity, loss.due_at_claim)
    if loss.held_for_set_out.exact:
        yield from _amounts(loss.held_for_set_out, loss.set_out.factor, loss.set_out.due)
    yield from _sentences("Narrative", loss.narrative)
    if ctv := loss.ctv:
        yield from _worksheet("CTV Production Worksheet", ctv.worksheet)
        yield from _amounts(ctv.indemnity, ctv.due_at_claim, ctv.held_for_replanting)
        yield from _sentences("CTV narrative", loss.ctv_narrative)
    yield from _sentences("Warnings", loss.warnings)


def _appraisal(lines: Sequence[AppraisalLine]) -> Iterator[str]:
    rows = [
        (
            *(line.block, kind, count, line.appraised[kind], line.intended[kind], line.certified[kind]),
            *(
                line.factor[kind],
                line.adjusted[kind],
                line.adjustment_factor.get(kind),
                line.loss_percent[kind],
            ),
        )
        for line in lines
        for kind, count in line.counts.items()
    ]
    yield from _table("Appraisal Worksheet and certification", APPRAISAL_HEAD, rows)
    for line in lines:
        short = ", too few" if line.sample_is_short else ""
        canopy = f"; canopy loss (item 19) {line.canopy.loss}" if line.canopy else ""
        yield (
            f"{INDENT}Field {line.block}: {line.sample_size} of {line.trees} trees sampled "
            f"(minimum {line.minimum_sample:,}{short}){canopy}"
        )


def _worksheet(title: str, worksheet: Worksheet) -> list[str]:
    damage = [
        (
            *(line.cover.block.id, name, " + ".join(map(str, entry.trees.values())) or line.trees),
            *(entry.price, entry.restoration_code, entry.percent, entry.damage),
        )
        for line in worksheet.lines
        for name, entry in line.entries.items()
    ]
    stages = [
        (
            *(
                row.rate_class,
                row.previous_loss_date,
                row.unit_value,
                row.previous_damage,
                row.current_damage,
            ),
            *(row.total_damage, row.deductible, row.remaining_deductible, row.value_to_count),
        )
        for row in worksheet.stages
    ]
    return [
        *_table(f"{title}, Section I", DAMAGE_HEAD, damage),
        *_table(f"{title}, Section II", STAGE_HEAD, stages),
        "",
        *_amounts(worksheet.damage, worksheet.olo_minimum, worksheet.value_to_count),
    ]


def _working(loss: LossSettlement) -> Iterator[str]:
    yield from ("", "Working")
    for figure in all_figures(loss).values():
        facts = (figure.formula, figure.rounding, figure.source, *(f"Ruling {id}" for id in figure.rulings))
        yield f"{INDENT}{figure.label}: {figure}"
        yield f"{INDENT * 3}{' | '.join(filter(None, facts))}"
