"""What the claim page offers to print."""

from collections import Counter
from dataclasses import dataclass

from django.urls import reverse

from appraisals.paper import PLOTS
from certifications.paper import CERTIFICATION, REPLANTING, SET_OUT
from policies.paper import PAW
from policies.selectors import current_paw

from ..paper.packet import final_documents, later_forms, settled_forms
from ..paper.worksheets import APPRAISAL, CTV_PRODUCTION, PRODUCTION
from ..selectors.settling import ClaimFigures


@dataclass(frozen=True)
class Link:
    label: str
    url: str


def papers(figures: ClaimFigures) -> list[Link]:
    claim = figures.claim
    live = [*([] if claim.is_frozen else settled_forms(figures)), *later_forms(figures)]
    frozen = final_documents(claim) if claim.is_frozen else []
    links = [
        *(Link(d.printed["title"], reverse("workflow:document", args=[claim.number, d.pk])) for d in frozen),
        *(Link(form.title, reverse("signing:pdf", args=[form.key, record.pk])) for form, record in live),
    ]
    return _told_apart(links)


def blank_forms(figures: ClaimFigures) -> list[Link]:
    """Those that this unit could need, each with its heading filled in."""
    claim = figures.claim
    paw, ctv = current_paw(claim.unit), claim.unit.policy.ctv
    native = any(block.native for block in figures.terms.blocks)

    def of_form(key: str, pk: int) -> str:
        return reverse("signing:blank", args=[key, pk])

    def of_claim(route: str) -> str:
        return reverse(route, args=[claim.number])

    offered = [
        (PAW.title, paw and of_form(PAW.key, paw.pk)),
        (PLOTS.title, native and of_claim("appraisals:blank_plot_sheet")),
        (APPRAISAL.title, of_form(APPRAISAL.key, claim.pk)),
        (CERTIFICATION.title, of_claim("certifications:blank")),
        (PRODUCTION.title, of_form(PRODUCTION.key, claim.pk)),
        (CTV_PRODUCTION.title, ctv and of_form(CTV_PRODUCTION.key, claim.pk)),
        (SET_OUT.title, native and of_claim("certifications:blank_set_out")),
        (REPLANTING.title, ctv and of_claim("certifications:blank_replanting")),
    ]
    return [Link(title, url) for title, url in offered if isinstance(url, str)]


def _told_apart(links: list[Link]) -> list[Link]:
    """A PAW and its revision, or two plot sheets, share a title."""
    copies, seen, told = Counter(link.label for link in links), Counter[str](), []
    for link in links:
        seen[link.label] += 1
        place = f" ({seen[link.label]} of {copies[link.label]})" if copies[link.label] > 1 else ""
        told.append(Link(link.label + place, link.url))
    return told
