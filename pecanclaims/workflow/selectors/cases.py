"""A claim's records as a case, the input of the rules. The claim is the case's last loss."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from django.db.models import prefetch_related_objects

from appraisals.models import Claim
from appraisals.selectors import claim_causes, lesser_share, shared_trees
from appraisals.selectors.endings import carries_damage, whole_denial
from appraisals.selectors.finalized import finalized_case
from certifications.selectors import CertificationState, certification_state
from pecanclaims.rules.amounts import Amounts
from pecanclaims.rules.case import Case, CtvDamage, Line, Loss, Overlap, Paid, SettledElsewhere
from pecanclaims.rules.results import loss_to_json
from pecanclaims.rules.settlement import Settlement

from ..models import PaperLoss

Source = Claim | PaperLoss


def loss_sources(claim: Claim, earlier: Sequence[Claim]) -> list[Source]:
    """The unit's losses up to this claim, in order. On one day, a loss settled on paper comes first."""
    on_paper = [loss for loss in claim.unit.paper_losses.all() if loss.damaged_on <= claim.damaged_on]
    sources: list[Source] = [*on_paper, *earlier]
    return [*sorted(sources, key=lambda source: source.damaged_on), claim]


def build_case(
    terms: Case, sources: Sequence[Source], certification: CertificationState, *, assume_shared: bool = False
) -> Case:
    """`terms` is the unit with no losses; `certification` is that of the last source.

    With `assume_shared`, its stands share all the trees they can with any that nobody has compared.
    """
    claim = certification.claim
    case = terms_of(claim, terms)
    prefetch_related_objects(on_paper := list(claim.unit.paper_losses.all()), "lines__stage_block")

    def loss_of(source: Source) -> Loss | SettledElsewhere:
        if isinstance(source, PaperLoss):
            return paper_loss(on_paper[on_paper.index(source)])
        if whole_denial(source):
            return Loss(date=source.damaged_on, causes=claim_causes(source), lines=())
        if source == claim:
            loss = _loss(certification, sources, assume_shared=assume_shared)
        else:
            loss = _loss(certification_state(source), sources, assume_shared=False)
        return replace(
            loss,
            shares={} if source == claim else _other_shares(source, terms, case),
            later_elsewhere=tuple(
                paper_loss(each) for each in on_paper if each.damaged_on > source.damaged_on
            ),
        )

    note = f"Claim {claim.number}, policy {claim.unit.policy.number}, unit {claim.unit.number}"
    return replace(case, note=note, losses=tuple(map(loss_of, sources)))


def terms_of(claim: Claim, terms: Case) -> Case:
    """The unit's terms at the share held at this claim's loss."""
    return terms.with_shares({block.id: lesser_share(claim, block.share) for block in terms.blocks})


def _other_shares(earlier: Claim, terms: Case, case: Case) -> dict[str, Decimal]:
    """Those at which an earlier loss is settled, where they are not the case's (R18)."""
    shares = {block.id: block.share for block in terms_of(earlier, terms).blocks}
    shares |= {
        each["id"]: Decimal(each.get("share", 1)) for each in finalized_case(earlier).get("blocks", [])
    }
    return {block.id: shares[block.id] for block in case.blocks if shares[block.id] != block.share}


def with_amounts_paid(settlement: Settlement, sources: Sequence[Source]) -> Case | None:
    """The case again, if today's share or tree counts would give an earlier claim another indemnity.

    What that claim really paid is what later ones subtract (CP 13(a)(2)(vii)).
    """
    losses, differs = list(settlement.case.losses), False
    for index, claim in finalized_among(sources):
        final, loss = claim.finalization, losses[index]
        assert isinstance(loss, Loss)
        losses[index] = replace(loss, paid=Paid(indemnity=final.indemnity, ctv_indemnity=final.ctv_indemnity))
        now = Amounts.of(loss_to_json(settlement.losses[index])).indemnities
        differs |= now != (final.indemnity, final.ctv_indemnity)
    return replace(settlement.case, losses=tuple(losses)) if differs else None


def finalized_among(sources: Sequence[Source]) -> list[tuple[int, Claim]]:
    """The earlier losses that are finalized claims, each with its place in the case."""
    return [
        (i, source) for i, source in enumerate(sources[:-1]) if isinstance(source, Claim) and source.is_frozen
    ]


def paper_loss(loss: PaperLoss) -> SettledElsewhere:
    lines = {line.stage_block.field_id: line for line in loss.lines.all()}
    return SettledElsewhere(
        date=loss.damaged_on,
        damage={field_id: line.damage for field_id, line in lines.items()},
        indemnity=loss.indemnity,
        ctv_damage={
            field_id: CtvDamage(line.ctv_destroyed, line.ctv_fully)
            for field_id, line in lines.items()
            if line.ctv_destroyed or line.ctv_fully
        },
        ctv_indemnity=loss.ctv_indemnity,
    )


def _loss(certification: CertificationState, sources: Sequence[Source], *, assume_shared: bool) -> Loss:
    """Until the certification is received, all intended work counts as done."""
    claim = certification.claim
    shared = (
        [each for each in shared_trees(claim) if carries_damage(each.earlier)] if len(sources) > 1 else []
    )
    if assume_shared:
        shared = [replace(each, trees=each.smaller_stand) if each.trees is None else each for each in shared]
    lines = tuple(
        Line(
            block=line.stage_block.field_id,
            trees=line.trees,
            sample=line.sample,
            certified=certification.certified_on(line),
            none_left=certification.none_left_on(line),
            dehorned_instead=certification.dehorned_instead_on(line),
            overlaps=tuple(
                Overlap(sources.index(answer.earlier) + 1, answer.trees)
                for answer in shared
                if answer.stage_block == line.stage_block and answer.trees and answer.earlier in sources
            ),
        )
        for line in certification.appraised
        if line.sample.size
    )
    return Loss(date=claim.damaged_on, causes=claim_causes(claim), lines=lines)
