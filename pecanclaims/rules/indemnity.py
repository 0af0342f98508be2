"""The indemnity of one loss, with a deductible (CP 13(a)) or under the Occurrence Loss Option (CP 15(d))."""

from collections.abc import Collection, Iterable, Mapping

from pecanclaims.rules.case import Case
from pecanclaims.rules.cover import Cover
from pecanclaims.rules.editions import default_olo_trigger
from pecanclaims.rules.figures import BASE, DOLLARS, HUNDREDTHS, UNROUNDED, Cell, Figure
from pecanclaims.rules.history import History
from pecanclaims.rules.later_losses import LATER_DAMAGE, in_order, later_damage, paid_later
from pecanclaims.rules.numbers import format_dollars
from pecanclaims.rules.terms import Term, at_most, because, constant, not_negative, total
from pecanclaims.rules.vocabulary import Cause
from pecanclaims.rules.worksheet import CROP_YEAR_DAMAGE, Worksheet, WorksheetLine

OLO_TRIGGER = Cell("olo_trigger", "OLO trigger", HUNDREDTHS, "CP 15(d)(2); Special Provisions")
OLO_MINIMUM = Cell("olo_minimum", "OLO minimum (item 16)", DOLLARS, "LASH Exhibit 4, item 16")
UNIT_SHARE = Cell("share", "Share in the unit", UNROUNDED, "CP 13(a)(2)(vi)")
EARNED = Cell("earned", "Indemnity for the crop year so far", DOLLARS, "CP 13(a)(2)(vi); CTVE 11(b)(2)(vi)")
ADDED = Cell("added", "What this loss adds above the deductible, at its own share", DOLLARS, "CP 1, share")
OLO_EARNED = Cell("earned", "Indemnity before the limit", DOLLARS, "CP 15(d)(2)(iv)")
LIMIT_LEFT = Cell("limit_left", "What is left of the limit", DOLLARS, "CP 15(d)(4); CTVE 11(b)(3), 12(c)")
INDEMNITY = Cell("indemnity", "Indemnity", DOLLARS, "CP 13(a)(2)(vii) and (3); CTVE 11(b)(2)(vii)")
OLO_INDEMNITY = Cell("indemnity", "Indemnity", DOLLARS, "CP 15(d); CTVE 12")
DUE_AT_CLAIM = Cell("due_at_claim", "Due at claim", DOLLARS, "CP 13(j)(4); CTVE 11(b)(2)(xii), 12(b)(8)")

STANDS_ALONE = "Under OLO each loss stands alone: the earlier unpaid damage in Section II stays unpaid."


def olo_minimum(case: Case, cover: Cover, causes: Collection[Cause]) -> Figure:
    trigger = default_olo_trigger(case.crop_year, causes) if case.olo_trigger is None else case.olo_trigger
    return OLO_MINIMUM.worked(BASE, cover.unit_value * OLO_TRIGGER.given(BASE, trigger))


def limit_left(cover: Cover, history: History) -> Figure:
    return LIMIT_LEFT.worked(cover.place, not_negative(history.less_indemnities(cover.limit)))


def at_each_share(lines: Iterable[WorksheetLine]) -> Term:
    return total(line.damage * line.cover.share for line in lines if line.damage)


def indemnity_over_deductible(worksheet: Worksheet, deductible: Figure, history: History) -> Figure:
    cover, later = worksheet.cover, later_damage(worksheet, history)
    short = not_negative(total([worksheet.crop_year_damage, *later.values()]) - deductible)
    share = _unit_share(worksheet, history, later)
    earned = EARNED.worked(cover.place, short * share * cover.urf)
    owed = not_negative(history.less_indemnities(at_most(earned, cover.limit)))
    now = {line.block.id: line.share.exact for line in cover.lines}
    changes = [now.get(block, then) - then for loss in history.losses for block, then in loss.shares.items()]
    if not any(changes):
        return INDEMNITY.worked(cover.place, owed, note=_limit_note(earned, cover.limit))
    added = _added(worksheet, short, deductible, share, history)
    difference, note = format_dollars(abs(added.exact - owed.exact)), ""
    if max(changes) > 0 and added.exact < owed.exact:
        owed = at_most(owed, added)
        note = (
            "The share has risen since an earlier loss. That loss's damage is not paid again at the higher "
            f"share, which takes {difference} off this indemnity."
        )
    elif min(changes) < 0 and owed.exact < added.exact and earned.exact <= cover.limit.exact:
        note = (
            "The share has fallen since an earlier loss. The whole crop year's damage counts at the lower "
            f"share, which costs this loss {difference}."
        )
    ruling = "R18" if note else ""
    return INDEMNITY.worked(cover.place, owed, ruling=ruling, note=note or _limit_note(earned, cover.limit))


def _added(worksheet: Worksheet, short: Term, deductible: Figure, share: Figure, history: History) -> Figure:
    """Ruling R18: this loss's own addition to the damage above the deductible, at its own share."""
    cover = worksheet.cover
    before = worksheet.crop_year_damage - worksheet.damage
    if history.later:
        later = sum(sum(loss.damage.values()) for loss in in_order(cover, history, history.later))
        before += LATER_DAMAGE.part("without", "without this loss").given(cover.place, later)
    own = (
        at_each_share(worksheet.lines) / worksheet.damage
        if share.rulings and worksheet.damage.exact
        else share
    )
    return ADDED.worked(cover.place, (short - not_negative(before - deductible)) * own * cover.urf)


def occurrence_indemnity(worksheet: Worksheet, minimum: Figure, history: History) -> Figure:
    """Ruling R5: each loss stands alone, so one below the trigger is never paid later."""
    if worksheet.damage.exact < minimum.exact:
        below = because(constant(0), "as the damage is short of the minimum by", minimum - worksheet.damage)
        return OLO_INDEMNITY.worked(BASE, below)
    unpaid = any(any(loss.damage.values()) and not loss.indemnity for loss in history.losses)
    ruling, note = ("R5", STANDS_ALONE) if unpaid else ("", "")
    insured = at_each_share(worksheet.lines) * worksheet.cover.urf
    earned = OLO_EARNED.worked(BASE, insured, ruling=ruling, note=note)
    left, twice = limit_left(worksheet.cover, history), paid_later(worksheet, history)
    owed = not_negative(earned - twice) if twice.exact else earned
    return OLO_INDEMNITY.worked(BASE, at_most(owed, left), note=_limit_note(owed, left))


def _limit_note(earned: Term, limit: Figure) -> str:
    if earned.exact <= limit.exact:
        return ""
    return f"The unit's limit cuts {format_dollars(earned.exact)} to {format_dollars(limit.exact)}."


def _unit_share(worksheet: Worksheet, history: History, later: Mapping[str, Figure]) -> Figure:
    """Ruling R11: shares that differ are averaged, weighted by the crop year's damage."""
    at, shares = history.place, [line.cover.share for line in worksheet.lines]
    all_damage = total([worksheet.crop_year_damage, *later.values()])
    if len({share.exact for share in shares}) < 2 or not all_damage.exact:
        return UNIT_SHARE.worked(at, shares[0] if shares else constant(0))
    weighted = []
    for line in worksheet.lines:
        block = line.cover.block.id
        if damage := [*history.damage(block), *filter(None, [line.damage, later.get(block)])]:
            weighted.append(CROP_YEAR_DAMAGE.worked(at.line(block), total(damage)) * line.cover.share)
    note = "Shares differ within the unit, so the share is their average weighted by the crop year's damage."
    return UNIT_SHARE.worked(at, total(weighted) / all_damage, ruling="R11", note=note)
