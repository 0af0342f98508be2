"""The drafted narrative of a Production Worksheet (LASH Exhibit 4, "Narrative")."""

import re
from collections.abc import Iterable, Iterator

from pecanclaims.rules.certification import CertifiedAppraisal
from pecanclaims.rules.ctv import CtvPayment
from pecanclaims.rules.figures import Cell, Figure
from pecanclaims.rules.history import EARLIER_INDEMNITY, LATER_INDEMNITY
from pecanclaims.rules.indemnity import ADDED
from pecanclaims.rules.later_losses import LATER_DAMAGE, PAID_LATER
from pecanclaims.rules.numbers import format_dollars
from pecanclaims.rules.rulings import CITATIONS
from pecanclaims.rules.vocabulary import KIND_NAMES
from pecanclaims.rules.working import all_figures
from pecanclaims.rules.worksheet import Worksheet


def base_narrative(
    worksheet: Worksheet,
    appraisals: Iterable[CertifiedAppraisal],
    *,
    indemnity: Figure,
    due_at_claim: Figure,
    held: Figure,
    ctv_carried_forward: Figure | None,
) -> tuple[str, ...]:
    sentences = [*_cover(worksheet), *_certification(list(appraisals))]
    sentences += _reductions(worksheet, indemnity, held, ctv=False)
    sentences.append(_outcome(worksheet, indemnity))
    if held.exact:
        sentences.append(
            f"{_dollars(due_at_claim)} is due at claim; {_dollars(held)} is held until replacement trees "
            "are set out and the PCT Set Out Certification Form is returned."
        )
    if ctv_carried_forward:
        sentences.append(_cited(ctv_carried_forward))
    return tuple(sentences)


def ctv_narrative(payment: CtvPayment) -> tuple[str, ...]:
    sentences = [*_cover(payment.worksheet), *_reductions(payment, ctv=True)]
    sentences.append(_outcome(payment.worksheet, payment.indemnity))
    if payment.held_for_replanting.exact:
        sentences.append(
            f"{_dollars(payment.due_at_claim)} is due at claim; {_dollars(payment.held_for_replanting)} is "
            "held until as many fruit or nut trees as were destroyed are verified planted."
        )
    was_cut = payment.due_at_claim.rulings or payment.held_for_replanting.rulings
    if (gap := payment.rounding) and not was_cut:
        way = "more" if gap > 0 else "less"
        sentences.append(f"Each part is rounded, so together they are {format_dollars(abs(gap))} {way}.")
    return (*sentences, "See the base policy's Production Worksheet for this unit.")


def _dollars(figure: Figure) -> str:
    return format_dollars(figure.exact)


def _cited(figure: Figure) -> str:
    if not figure.rulings:
        return figure.note
    return f"{figure.note.removesuffix('.')} ({'; '.join(CITATIONS[each] for each in figure.rulings)})."


def _cover(worksheet: Worksheet) -> Iterator[str]:
    cover = worksheet.cover
    lines = " + ".join(f"({line.reported} × {line.coverage} × {line.price})" for line in cover.lines)
    yield f"Amount of protection: {lines or 'no stage-block is covered'} = {_dollars(cover.protection)}."
    yield (
        f"URF: {_dollars(cover.protection)} protection ÷ {_dollars(cover.unit_value)} unit value, "
        f"at most 1.000, is {cover.urf}."
    )
    if minimum := worksheet.olo_minimum:
        unit_value, trigger = minimum.inputs
        yield f"OLO minimum: {_dollars(unit_value)} unit value × {trigger} = {_dollars(minimum)}."


def _certification(appraisals: list[CertifiedAppraisal]) -> Iterator[str]:
    adjustments = [
        f"Field {line.block}, {KIND_NAMES[kind]}: {line.certified[kind]} of {line.intended[kind]} trees "
        f"certified; the factor {factor} adjusts {line.appraised[kind]} to {line.adjusted[kind]}."
        for line in appraisals
        for kind, factor in line.factor.items()
        if factor.exact < 1
    ]
    if any(line.factor for line in appraisals):
        yield f"PCT Certification Form required{'' if adjustments else ' (no damage adjustments)'}."
    yield from adjustments


def _reductions(*results: object, ctv: bool) -> list[str]:
    """What each rule that changed a figure says about it, once."""
    figures = [figure for key, figure in all_figures(*results).items() if key.startswith("ctv.") == ctv]
    return list(dict.fromkeys(_cited(figure) for figure in figures if figure.note))


def _outcome(worksheet: Worksheet, indemnity: Figure) -> str:
    deductible, minimum, damage = worksheet.cover.deductible, worksheet.olo_minimum, worksheet.damage
    figures = all_figures(indemnity).values()

    def named(cell: Cell) -> list[Figure]:
        return [each for each in figures if re.match(rf"(ctv\.)?{cell.name}(\.loss|:|$)", each.key)]

    later = sum(each.exact for each in named(LATER_DAMAGE))
    so_far = f"crop year's damage of {format_dollars(worksheet.crop_year_damage.exact + later)}"
    so_far += f", with {format_dollars(later)} from later losses settled on paper," if later else ""
    paid = sum(each.exact for each in (*named(EARLIER_INDEMNITY), *named(LATER_INDEMNITY)))
    others = "other" if named(LATER_INDEMNITY) else "earlier"
    earlier = f"the {format_dollars(paid)} of indemnity for {others} losses"
    if named(ADDED) or named(PAID_LATER):
        # The sentence before this one says why.
        return f"That leaves an indemnity of {_dollars(indemnity)}."
    if indemnity.exact and deductible:
        over = f"The {so_far} less the deductible of {_dollars(deductible)}, at the share and URF,"
        if paid:
            over += f" comes to {format_dollars(indemnity.exact + paid)}. Subtracting {earlier}"
        return f"{over} gives an indemnity of {_dollars(indemnity)}."
    if indemnity.exact:
        return (
            f"The insured damage of {_dollars(damage)}, at the share and URF, "
            f"gives an indemnity of {_dollars(indemnity)}."
        )
    if deductible and worksheet.crop_year_damage.exact + later <= deductible.exact:
        reason = f"the {so_far} is within the deductible of {_dollars(deductible)}"
    elif minimum and damage.exact < minimum.exact:
        reason = f"the insured damage of {_dollars(damage)} is below the OLO minimum of {_dollars(minimum)}"
    elif not damage.exact:
        reason = "this loss adds no insured damage"
    elif paid:
        reason = f"nothing is left to pay after the share, the URF, the limit and {earlier}"
    else:
        reason = "nothing is left to pay after the share, the URF and what is left of the limit"
    return f"No indemnity due: {reason}."
