"""What must be corrected in a notice and its appraisal before the claim can go on."""

from collections.abc import Iterator

from django.urls import reverse

from pecanclaims.core.errors import Blocker
from pecanclaims.core.formats import day
from pecanclaims.rules.deadlines import appraisal_deadline
from pecanclaims.rules.editions import edition_for
from pecanclaims.rules.vocabulary import CAUSE_NAMES, KIND_NAMES, Cause, Stage

from .models import Claim, Ground, PlotSheet
from .selectors import AppraisedLine, StandSample, appraised_lines, cause_checks, is_late_notice, shared_trees
from .selectors.claims import insured_causes
from .selectors.endings import denials_of, whole_denial
from .selectors.plots import misstaged_trees
from .selectors.shared import shared_with_later, trees_counted_again


def appraisal_blockers(claim: Claim, lines: list[AppraisedLine] | None = None) -> list[Blocker]:
    lines = appraised_lines(claim) if lines is None else lines
    rows = insured_causes(claim)
    causes = [Cause(row.cause) for row in rows]
    found = [
        *_denials(claim),
        *_notice(claim, [row.percent for row in rows]),
        *_inspection(claim, lines),
        *_samples(claim, lines, causes),
        *([] if whole_denial(claim) else _checks(claim, lines, causes)),
        *([] if whole_denial(claim) else _shared_trees(claim, lines)),
    ]
    # The stands of one plot worksheet are short together, and one cause may raise several questions.
    return list(dict.fromkeys(found))


def _page(claim: Claim, route: str, field: str = "") -> str:
    return reverse(f"appraisals:{route}", args=[claim.number]) + (f"#id_{field}" if field else "")


def _denials(claim: Claim) -> Iterator[Blocker]:
    denials, causes = denials_of(claim), list(claim.causes.all())
    url = reverse("workflow:endings", args=[claim.number])
    if any(denial.is_proposed for denial in denials):
        yield Blocker("denial_proposed", "A denial awaits a supervisor’s decision.", url=url)
        return
    uninsured = next((cause for cause in causes if not cause.is_insured), None)
    if not uninsured or any(denial.whole for denial in denials):
        return
    if len(causes) == 1:
        reason = f"The notice names only an uninsured cause ({uninsured.name}). Deny the claim."
    elif all(denial.ground != Ground.UNINSURED_CAUSE for denial in denials):
        reason = f"The notice names an uninsured cause ({uninsured.name}). Deny that part of the claim."
    else:
        return
    yield Blocker("uninsured_cause", reason, "CP 11(b)", reverse("workflow:deny", args=[claim.number]))


def _notice(claim: Claim, percents: list[int | None]) -> Iterator[Blocker]:
    total = sum(filter(None, percents))
    # With only an uninsured cause there is nothing to divide, and the claim is to be denied.
    if percents and (total != 100 or None in percents):
        reason = (
            "A cause has no percent." if None in percents else f"The causes add up to {total}%, not 100%."
        )
        yield Blocker("cause_percents", reason, "LASH Exhibit 4, item 6", _page(claim, "notice", "causes"))
    if is_late_notice(claim) and not claim.late_notice_reason:
        reason = "The notice came more than 72 hours after discovery, and the narrative must say why."
        url = _page(claim, "notice", "late_notice_reason")
        yield Blocker("late_notice", reason, "Basic Provisions 14(b)", url)


def _inspection(claim: Claim, lines: list[AppraisedLine]) -> Iterator[Blocker]:
    deadline = appraisal_deadline(claim.unit.policy.crop_year, claim.claim_extended_to)
    url = _page(claim, "inspection")
    if not claim.inspected_on:
        yield Blocker("not_inspected", "The inspection is not recorded.", "CP 12(a)", url)
    elif not claim.early_work:
        yield Blocker("early_work", "Say whether any work was done before the inspection.", "CP 12(a)", url)
    if claim.inspected_on and deadline.missed(claim.inspected_on):
        reason = f"Damage had to be determined by {day(deadline.due)}, unless FCIC extended the time."
        yield Blocker("appraised_too_late", reason, deadline.source, url)
    if any(line.uninsured for line in lines) and not claim.uninsured_damage:
        reason, url = (
            "Explain the damage by uninsured causes.",
            _page(claim, "inspection", "uninsured_damage"),
        )
        yield Blocker("uninsured_unexplained", reason, "LASH Exhibit 4, narrative", url)


def _samples(claim: Claim, lines: list[AppraisedLine], causes: list[Cause]) -> Iterator[Blocker]:
    used = {part.stand.plot_sheet_id for line in lines for part in line.stands if part.sampled}
    sheets = list(claim.plot_sheets.all())
    for sheet in sheets:
        if sheet.pk not in used:
            yield empty_sheet_blocker(sheet)
        elif misstaged_trees(sheet):
            reason = f"The PAW’s stages have changed since {sheet} was counted. Save it again to restage it."
            url = reverse("appraisals:edit_plot_sheet", args=[claim.number, sheet.pk])
            yield Blocker("plots_misstaged", reason, "LASH Exhibit 9, item 14", url)
    if not lines and not sheets:
        yield Blocker(
            "no_stands", "No stand of damaged trees is appraised.", "LASH 21", _page(claim, "worksheet")
        )
    for line in lines:
        yield from _line(claim, line, causes)


def empty_sheet_blocker(sheet: PlotSheet) -> Blocker:
    reason = f"{sheet} has no trees on its Sample Plot Worksheet."
    return Blocker("no_plot_trees", reason, "LASH 23B", sheet.get_absolute_url())


def short_sample_blockers(stands: list[StandSample]) -> Iterator[Blocker]:
    for part in stands:
        if part.is_short and not part.is_accepted:
            reason = f"The sample is too small: {part.stand.plot_sheet or part.stand} has {part.progress}."
            source = f"LASH Exhibit 7, Table {'C' if part.layout else 'A'}"
            yield Blocker("short_sample", reason, source, part.stand.get_absolute_url())


def _line(claim: Claim, line: AppraisedLine, causes: list[Cause]) -> Iterator[Blocker]:
    block, edition = line.stage_block, edition_for(claim.unit.policy.crop_year)
    if line.trees > block.actual:
        reason = (
            f"The stands of {block.field_id} hold {line.trees:,} trees, but the PAW gives it "
            f"{block.actual:,}. Correct the stands or revise the PAW."
        )
        yield Blocker("stand_too_large", reason, "LASH 13(3)", _page(claim, "worksheet"))
    yield from short_sample_blockers(line.stands)
    for part in line.stands:
        stand, url = part.stand, part.stand.get_absolute_url()
        if part.sampled > stand.trees:
            reason = f"The plots of {stand} cover more ground than its measured acreage."
            yield Blocker("sample_too_large", reason, "LASH Exhibit 8", url)
        for kind in part.sample.kinds:
            if why := edition.why_not_allowed(kind, Stage(block.stage), causes):
                reason = f"{stand} has trees classed as {KIND_NAMES[kind]}, but {why}."
                yield Blocker("class_not_allowed", reason, "LASH 32 and 34", url)


def _checks(claim: Claim, lines: list[AppraisedLine], causes: list[Cause]) -> Iterator[Blocker]:
    checks = cause_checks(claim, lines)
    for check in checks:
        name, url = CAUSE_NAMES[check.cause].lower(), _page(claim, "checks")
        where = check.field_id or "this unit"
        # With another cause, or another stage-block that it does cover, the cause itself can stay.
        covers_some = any(other.cause == check.cause and other.passed is not False for other in checks)
        if check.passed is None:
            yield Blocker(
                "cause_unanswered", f"Answer whether {name} is insured on {where}.", check.source, url
            )
        elif not check.passed and not (check.field_id and covers_some and len(causes) > 1):
            finding = f"On {where}, {name} is not insured." if check.asked else check.text
            advice = "Mark those trees as damaged by an uninsured cause."
            if not (check.field_id and covers_some):
                advice = "Name it on the notice as an uninsured cause and tally it so, or deny the claim."
            yield Blocker("cause_not_insured", f"{finding} {advice}", check.source, url)


def _shared_trees(claim: Claim, lines: list[AppraisedLine]) -> Iterator[Blocker]:
    for fault in trees_counted_again(claim, lines):
        yield Blocker("destroyed_earlier", fault, "CP 13(f); R17", _page(claim, "worksheet"))
    # Left unanswered, a later loss is taken to share every tree that it can.
    answered = [question for question in shared_with_later(claim) if question.trees is not None]
    for question in (*shared_trees(claim), *answered):
        stands = f"this stand of {question.stage_block.field_id} and that of claim {question.earlier.number}"
        if question.trees is None:
            reason = f"Say how many trees are in both {stands}."
        else:
            reason = question.why_impossible(question.trees)
        if reason:
            yield Blocker("shared_trees", reason, "CP 13(f); R10", _page(claim, "shared_trees"))
