"""Taking a claim to its signatures, to review and to the end in a test."""

import datetime

from certifications.selectors import certification_state
from pecanclaims.demo import paperwork
from pecanclaims.demo.records import Staff
from pecanclaims.workflow import services
from pecanclaims.workflow.blockers import doubts_of
from pecanclaims.workflow.paper import signed_forms
from pecanclaims.workflow.selectors.notes import notes
from pecanclaims.workflow.selectors.settling import settle_claim
from pecanclaims.workflow.signing_blockers import production_holds
from policies.grove_map.services import save_map
from policies.paper import PAW
from policies.selectors import current_paw
from tests import cast
from tests.certifications.steps import certify
from tests.core.signing.steps import sign_all
from tests.helpers import fresh


def make_ready(claim, certified=None):
    """Verifies the PAW, certifies, fills in and signs whatever is still open, as the claim's adjuster."""
    claim = fresh(claim)
    sign_all(PAW, current_paw(claim.unit), claim.adjuster)
    if not certification_state(claim).received:
        certify(claim, claim.adjuster, certified)
    if not settle_claim(claim).production:
        paperwork.fill_production(Staff(claim.adjuster, claim.adjuster), claim)
    if "grove_map" in [each.code for each in production_holds(settle_claim(fresh(claim)))]:
        draw_map(claim)
    for status in signed_forms(settle_claim(fresh(claim))):
        sign_all(status.form, status.record, claim.adjuster)
    return fresh(claim)


def draw_map(claim):
    block = {"label": "1", "corners": [[100, 100], [900, 100], [900, 650], [100, 650]]}
    return save_map(actor=claim.adjuster, unit=claim.unit, version=None, blocks=[block], claim=claim)


def submit(claim, certified=None):
    claim = make_ready(claim, certified)
    return fresh(services.submit(actor=claim.adjuster, claim=claim, version=claim.version))


def doubts(claim):
    return doubts_of(settle_claim(fresh(claim))).unanswered


def noted(claim):
    """The reviewer's notes and doubts."""
    return [*notes(settle_claim(fresh(claim))), *doubts(claim)]


def answer_doubts(claim, supervisor):
    if answers := {doubt.key: "Checked." for doubt in doubts(claim)}:
        services.answer_doubts(actor=supervisor, claim=claim, answers=answers)


def approve(claim, supervisor):
    """With an answer to any doubt."""
    answer_doubts(claim, supervisor)
    return fresh(services.approve(actor=supervisor, claim=claim, version=fresh(claim).version))


def finalize(claim, supervisor, certified=None):
    return approve(submit(claim, certified), supervisor)


def ice_storm(first, on=datetime.date(2026, 1, 10)):
    """$25,300 of damage, on the stage-block that the first loss left alone."""
    claim = cast.claim(first.unit, first.adjuster, "2026-00002", on, "ice")
    return cast.appraise(claim, {"1A": (200, {"undamaged": 5, "DO": 5})})
