"""Taking a signed certification over into a correction. The caller holds the correction's lock."""

from collections.abc import Mapping

from appraisals.models import Claim
from pecanclaims.core import records
from pecanclaims.core.errors import Refused
from pecanclaims.core.models import User
from pecanclaims.rules.vocabulary import Kind

from ..answers import entry_name
from ..models import ReusedLine
from ..selectors import certification_state, standing_certification
from ..selectors.certification import why_not_reusable
from . import issued


def reuse_certification(*, actor: User, claim: Claim, found: Mapping[tuple[int, Kind], int | None]) -> None:
    if reason := why_not_reusable(claim):
        raise Refused({"reuse": reason})
    assert claim.corrects
    signed = certification_state(claim.corrects)
    if found.keys() - {line.key for line in signed.lines}:
        raise Refused("The signed certification has no such line, and a line that it lacks earns nothing.")
    if own := standing_certification(claim):
        why = "The certification that was signed earlier is reused instead."
        issued.withdraw(own, actor=actor, version=own.version, reason=why)
    rows = {row.line_id: row for row in claim.reused_lines.all()}
    for line in signed.lines:
        trees = found.get(line.key)
        if trees is not None and trees < 0:
            raise Refused({entry_name(line, "trees"): "Enter the number of trees, or 0 for none."})
        if trees is None and signed.reused:
            # What an earlier correction found stays found.
            trees = signed.reused[line.key].found
        if row := rows.get(line.pk):
            records.update(row, {"found": trees}, actor=actor, version=row.version)
        else:
            records.create(ReusedLine(claim=claim, line=line, found=trees), actor=actor)


def stop_reusing(*, actor: User, claim: Claim) -> None:
    for row in claim.reused_lines.all():
        records.delete(row, actor=actor, version=row.version)
