import pytest

from certifications.paper import CERTIFICATION
from certifications.services import issue_certification
from pecanclaims.core.signing import pdf
from pecanclaims.demo.paperwork import fill_production
from pecanclaims.workflow.paper import APPRAISAL
from policies.paper import PAW
from policies.selectors import current_paw
from tests.certifications.steps import certify
from tests.core.signing.steps import sign_all
from tests.helpers import fresh

from . import paper

LAID_OUT = {}


@pytest.fixture(autouse=True)
def each_layout_once(monkeypatch):
    """These tests print the same few forms again and again."""
    lay_out = pdf.RENDERER.lay_out

    def remembered(html, styles):
        if html not in LAID_OUT:
            LAID_OUT[html] = lay_out(html, styles)
        return LAID_OUT[html]

    monkeypatch.setattr(pdf.RENDERER, "lay_out", remembered)


@pytest.fixture
def issued(appraised, adjuster):
    return issue_certification(actor=adjuster, claim=appraised, issued_on=appraised.inspected_on)


@pytest.fixture
def sheets(issued):
    """The certification as it was mailed."""
    return paper.sheets_of(CERTIFICATION, issued)


@pytest.fixture
def worksheet(appraised, staff):
    """The sheets of an Appraisal Worksheet that is ready to sign."""
    sign_all(PAW, current_paw(appraised.unit), staff.adjuster)
    certify(appraised, staff.adjuster)
    fill_production(staff, fresh(appraised))
    return paper.sheets_of(APPRAISAL, fresh(appraised))
