"""Whether a unit's PAW shows the damage of the crop year before. Until then no cover attaches (CP 8(b))."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import asdict

from django.db.models import Q
from django.utils.text import get_text_list

from appraisals.models import Claim
from appraisals.models.claim import UNDER_WAY
from pecanclaims.core.errors import Blocker
from pecanclaims.core.models import Event, Signature, Signer
from policies.links import link
from policies.models import Exclusion, Unit
from policies.paper import PAW
from policies.selectors import current_paw
from policies.selectors.paw import StagedBlock, staged_blocks

from .rolling import damaging_claims, losses_of

SOURCE = "CP 8(b)(5), (7)"
MAY_BECOME_INSURABLE = (Exclusion.TOO_YOUNG, Exclusion.TOO_SMALL, Exclusion.GRAFTED, Exclusion.THINNING)


def last_year_blockers(unit: Unit, back: str = "") -> list[Blocker]:
    """A revised PAW that was signed after the losses came in is the adjuster's count, and clears them."""
    if not (old := _last_year(unit)):
        return []
    claims, url = damaging_claims(old), link("paw", unit.pk, back=back)
    waiting = [claim for claim in claims if claim.status in UNDER_WAY and not claim.stands.exists()]
    found = [
        Blocker(
            "last_year_unappraised", f"{claim} of the crop year before is not appraised yet.", SOURCE, url
        )
        for claim in waiting
    ]
    if not _revised_since(unit, old, claims):
        found += [
            Blocker("last_year_damage", f"{fault} Revise the PAW.", SOURCE, url)
            for fault in _not_shown(unit, old, claims)
        ]
    return found


def damage_not_shown(unit: Unit) -> list[str]:
    """For the reviewer, even after a revision."""
    old = _last_year(unit)
    return list(_not_shown(unit, old, damaging_claims(old))) if old else []


def _last_year(unit: Unit) -> Unit | None:
    """A policy may take a new number from one year to the next, and a unit a new ending."""
    policy = unit.policy
    same = Q(policy__number=policy.number) | Q(
        policy__insured=policy.insured_id, policy__state=policy.state, policy__county_code=policy.county_code
    )
    units = Unit.objects.filter(
        same,
        policy__crop_year=policy.crop_year - 1,
        policy__voided_on=None,
        number__startswith=unit.number[:8],
    )
    return units.select_related("policy").first()


def _revised_since(unit: Unit, old: Unit, claims: Sequence[Claim]) -> bool:
    paw = current_paw(unit)
    if not (paw and paw.revision):
        return False
    signed = Signature.objects.filter(form=PAW.key, record_id=paw.pk, signer=Signer.ADJUSTER, withdrawn=False)
    if not (signature := signed.last()):
        return False
    of_losses = Q(model="appraisals.stand", claim_id__in=[claim.pk for claim in claims]) | Q(
        model="workflow.paperloss", record_id__in=old.paper_losses.values("pk")
    )
    return not Event.objects.filter(of_losses, policy_id=old.policy_id, at__gt=signature.recorded_at).exists()


def _not_shown(unit: Unit, old: Unit, claims: Sequence[Claim]) -> Iterator[str]:
    losses, lost = losses_of(claims), defaultdict[str, Counter[str]](Counter)
    for row in old.stage_blocks.filter(pk__in=losses):
        lost[row.block_number].update(asdict(losses[row.pk].within(row.actual)))
    on_paper = set(old.paper_losses.values_list("lines__stage_block__block_number", flat=True))
    if not (lost or on_paper):
        return
    year = old.policy.crop_year
    then = {staged.block.number: staged for staged in staged_blocks(current_paw(old))}
    for now in staged_blocks(current_paw(unit)):
        if not (before := then.get(number := now.block.number)):
            continue
        shown, trees = _shown(before, now, year), lost[number]
        gone = trees["destroyed"] + trees["toppled"]
        # A tree shown as worse off than it was found is accounted for.
        needed = (gone, gone + trees["dehorned"], gone + trees["dehorned"] + trees["pruned"])
        if any(have < need for have, need in zip(shown, needed, strict=True)):
            fates = get_text_list([f"{count:,} {fate}" for fate, count in trees.items() if count], "and")
            yield f"The PAW does not show that crop year {year} left block {number} with {fates} trees."
        elif number in on_paper and shown[-1] <= 0:
            yield f"The PAW shows nothing of block {number}’s loss in crop year {year}, settled on paper."


def _shown(before: StagedBlock, now: StagedBlock, year: int) -> tuple[int, int, int]:
    """The trees no longer insured; those and the dehorned; those and the pruned."""
    could_count = before.insurable + max(_waiting(before) - _waiting(now, year), 0)
    groups = [each.group for each in now.counted() if (each.set_out_year or year) <= year]
    gone = could_count - sum(group.trees for group in groups)
    dehorned = sum(group.trees for group in groups if group.dehorned_year == year)
    cut_back = sum(group.trees for group in groups if year in (group.dehorned_year, group.pruned_year))
    return gone, gone + dehorned, gone + cut_back


def _waiting(block: StagedBlock, set_out_by: int | None = None) -> int:
    """Trees that may become insurable from one year to the next."""
    groups = (each for each in block.groups if each.exclusion in MAY_BECOME_INSURABLE)
    return sum(
        each.group.trees for each in groups if not set_out_by or (each.set_out_year or 0) <= set_out_by
    )
