"""What a reused certification counts for: on each line, the lesser of what was certified and found."""

from dataclasses import dataclass

from appraisals.models import Claim
from pecanclaims.rules.vocabulary import Kind

from ..models import CertificationLine, FollowUpLine


@dataclass(frozen=True)
class Reused:
    line: CertificationLine
    # The lower of the follow-up's count and the supervisor's. None if nobody counted.
    found: int | None
    none_left: bool

    @property
    def trees(self) -> int:
        certified = self.line.certified or 0
        return certified if self.found is None else min(certified, self.found)


def reused_lines(claim: Claim) -> dict[tuple[int, Kind], Reused]:
    if not claim.corrects_id:
        return {}
    rows = list(claim.reused_lines.select_related("line__certification").prefetch_related("line__more"))
    verified = {each.line_id: each for each in FollowUpLine.objects.filter(line__in=[r.line for r in rows])}
    return {row.line.key: _reused(row.line, row.found, verified.get(row.line_id)) for row in rows}


def _reused(line: CertificationLine, counted: int | None, verified: FollowUpLine | None) -> Reused:
    """A finding that none is left (R12) holds only for the count that it was made with."""
    if verified:
        known, none_left = verified.trees, verified.none_left and line.kind == Kind.DDY
    else:
        known, none_left = line.certified or 0, bool(line.none_left and line.none_left_found)
    if counted is not None and counted < known:
        return Reused(line, counted, none_left=False)
    return Reused(line, known if verified else counted, none_left)
