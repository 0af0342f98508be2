"""Seasons on the unit of `tests.workflow.season`, and what a payment system would see of them."""

from django.utils import timezone

from appraisals import services as appraisals
from appraisals.selectors import shared_trees, shared_with_later
from certifications.services import verify_follow_up
from pecanclaims.workflow.payments import services
from pecanclaims.workflow.payments.models import Payment
from pecanclaims.workflow.payments.selectors import offered, totals, with_figures
from pecanclaims.workflow.summaries.account import account_summaries
from tests.helpers import fresh
from tests.workflow import season, steps
from tests.workflow.season import STORM


def loss(unit, adjuster, trees, kind="DO", *, on=STORM, stage="III", shared=None):
    """One stand, every tree of one kind. `shared` answers each question about another loss's stand."""
    block = unit.stage_blocks.get(stage=stage)
    claim = season.loss(unit, adjuster, {block.field_id: (trees, {kind: min(trees, 50)})}, on)
    return claim if shared is None else share(claim, shared)


def share(claim, trees):
    for asked in [*shared_trees(claim), *shared_with_later(claim)]:
        appraisals.answer_overlap(
            actor=claim.adjuster,
            claim=claim,
            earlier=asked.earlier,
            stage_block=asked.stage_block,
            trees=trees,
        )
    return claim


def correction(claim, supervisor, trees=None):
    copy = appraisals.copy_for_correction(actor=supervisor, claim=fresh(claim), reason="Counted again")
    if trees:
        copy.stands.update(trees=trees)
    return copy


def correct(claim, supervisor, trees=None, certified=None):
    return steps.finalize(correction(claim, supervisor, trees), supervisor, certified)


def follow_up(claim, trees):
    form = claim.certifications.last()
    found = {line.key: trees for line in form.lines.all()}
    return verify_follow_up(
        actor=claim.adjuster, claim=fresh(claim), trees=found, verified_on=form.issued_on, note="Counted"
    )


def offers(unit):
    """What may move now, as (claim, amount); a recovery is below zero."""
    return [(each.claim, each.payable) for each in offered(Payment.objects.filter(claim__unit=unit))]


def payable_now(claim):
    return totals(claim.payments.all())["to_pay"]


def waiting(unit):
    payments = with_figures(Payment.objects.filter(claim__unit=unit))
    return {each.claim: each.waits_for for each in payments if each.waits_for}


def settle_up(unit, actor):
    """Moves whatever is offered, until nothing is."""
    while payment := offered(Payment.objects.filter(claim__unit=unit)).first():
        services.record_payment(
            actor=actor,
            payment=payment,
            version=payment.version,
            paid_on=timezone.localdate(),
            reference=f"Check {payment.pk}",
        )


def move(claim, actor, amount, reference="By hand", **values):
    values = {"paid_on": timezone.localdate()} | values
    return services.record_money(actor=actor, claim=claim, amount=amount, reference=reference, **values)


def books(unit, ctv=False):
    """What the unit is owed, and what has moved."""
    account = account_summaries(fresh(unit))[ctv]
    return account.owed, account.totals["paid"] + account.paid_on_paper
