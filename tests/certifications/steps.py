"""Taking a claim through its certifications in a test. Work is dated on the day of the inspection."""

from certifications import services
from certifications.paper import CERTIFICATION, SET_OUT
from certifications.selectors import certification_state, replanting_state, set_out_state
from certifications.services import Answer
from tests.cast import DAMAGED_ON
from tests.core.signing.steps import sign_all
from tests.helpers import fresh


def fill_in(claim, user, certified=None, **issuing):
    """Issues the certification if need be and enters its answers, unsigned.

    `certified` maps (field ID, kind) to a number of trees or an Answer; other lines are done in full.
    """
    claim = fresh(claim)
    form = certification_state(claim).current or services.issue_certification(
        actor=user, claim=claim, **issuing
    )
    answers = {}
    for line in form.lines.all():
        given = (certified or {}).get((line.field_id, line.kind), line.intended)
        if not isinstance(given, Answer):
            given = Answer(given, claim.inspected_on if given else None, line.intended_practices[0])
        answers[line.key] = given
    return services.record_answers(actor=user, certification=form, version=form.version, answers=answers)


def certify(claim, user, certified=None, **issuing):
    """The certification, signed by both; None for a claim that needs none."""
    if not certification_state(fresh(claim)).required:
        return None
    form = fill_in(claim, user, certified, **issuing)
    sign_all(CERTIFICATION, form, user)
    return fresh(form)


def set_out(claim, user, trees=None, *, on=None, signers=None):
    """The set out certification, signed by both. `trees` maps field IDs to counts; other lines are full."""
    claim = fresh(claim)
    form = set_out_state(claim).current or services.issue_set_out(actor=user, claim=claim)
    counts = {line.key: (trees or {}).get(line.field_id, line.destroyed) for line in form.lines.all()}
    answers = {
        key: Answer(count, (on or claim.inspected_on) if count else None) for key, count in counts.items()
    }
    services.record_set_out(actor=user, certification=form, version=form.version, answers=answers)
    sign_all(SET_OUT, form, user, signers=signers)
    return fresh(form)


def planting(claim):
    """A planting that meets every condition."""
    return {
        "trees": replanting_state(claim).required_trees,
        "crop": "Pecans",
        "state": claim.unit.policy.state,
        "location": "The same orchard",
        "planted_on": claim.inspected_on,
        "for_food": True,
        "good_practice": True,
    }


def verify_replanting(claim, user, **values):
    """For a finalized CTV claim."""
    claim = fresh(claim)
    record = services.save_replanting(actor=user, claim=claim, values=planting(claim) | values)
    return services.verify_replanting(actor=user, claim=claim, version=record.version)


def record_bulletin(supervisor, **values):
    """A made-up bulletin that covers the cast's claims."""
    usual = {"reference": "TEST-1", "states": "FL GA", "damaged_from": DAMAGED_ON, "damaged_to": DAMAGED_ON}
    return services.save_bulletin(actor=supervisor, values=usual | values)
