"""The printed summary of coverage."""

from pecanclaims.core.errors import Blocker
from pecanclaims.core.formats import dollars, factor
from pecanclaims.core.signing.paper import Content

from ..links import link
from ..models import Policy
from ..selectors.summary import Covered, Summary, summary_of
from .base import PolicyPaper, policy_heading


class SummaryPaper(PolicyPaper):
    key = "summary"
    title = "Summary of Coverage"
    template = "print/summary.html"
    has_blank = False

    def content(self, record: Policy, *, blank: bool = False) -> Content:
        return summary_content(record, summary_of(record))

    def page_url(self, record: Policy) -> str:
        return link("summary", record.pk)

    def holds(self, record: Policy) -> list[Blocker]:
        return summary_of(record).missing


def summary_content(policy: Policy, summary: Summary) -> Content:
    return policy_heading(policy) | {
        "address": policy.insured.address,
        "agency": policy.agency,
        "assignee": policy.assignee,
        "options": ", ".join(policy.options) or "None",
        "adjustment": factor(policy.premium_adjustment),
        "parts": [_part(part) for part in summary.parts],
        "protection": dollars(summary.protection(ctv=False)),
        "ctv_protection": dollars(summary.protection(ctv=True)),
        "premium": dollars(summary.premium),
        "missing": [blocker.reason for blocker in summary.missing],
        "made_up": summary.made_up,
    }


def _part(part: Covered) -> Content:
    cover = part.cover
    return {
        "title": f"{part.unit}, {'CTV endorsement' if part.ctv else 'base policy'}",
        "lines": [
            {
                "field_id": line.block.id,
                "type": part.rows[line.block.id].type_code,
                "practice": part.rows[line.block.id].practice_code,
                "stage": line.block.stage.value,
                "rate": factor(part.rates[line.block.id]),
                **{
                    n: str(getattr(line, n)) for n in ("reported", "share", "coverage", "price", "protection")
                },
            }
            for line in (cover.lines if cover else ())
        ],
        "protection": str(cover.protection) if cover else "",
        "premium": str(part.premium or ""),
        "working": part.premium.formula if part.premium else "",
    }
