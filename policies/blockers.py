"""What on the policy's side keeps a claim on a unit from being finalized."""

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal

from pecanclaims.core.errors import Blocker
from pecanclaims.core.models import Signer
from pecanclaims.core.signing.status import signing_status
from pecanclaims.rules.insurability import why_lease_fails
from pecanclaims.rules.unit_division import why_no_enterprise_unit, why_no_optional_unit

from .links import link
from .models import Paw, Unit
from .paper import PAW
from .paper.paw import paw_content
from .selectors.actuarial import Tables
from .selectors.ctv_prices import ctv_lines, price_key
from .selectors.paw import StagedBlock, current_paw, staged_blocks, thinning_for, trees_to_thin
from .selectors.summary import missing_value
from .services.codes import code_faults


def unit_blockers(unit: Unit, back: str = "") -> list[Blocker]:
    """`back` is the page that each link returns to after a save."""
    paw = current_paw(unit)
    blocks = staged_blocks(paw)
    return [
        *_paw(unit, paw, blocks, back),
        *_codes(unit, paw, blocks, back),
        *_thinning(unit, blocks, back),
        *_lease(unit, back),
        *_division(unit, blocks, back),
        *_actual_ctv(unit, back),
    ]


def _paw(unit: Unit, paw: Paw | None, blocks: list[StagedBlock], back: str) -> Iterator[Blocker]:
    url = link("paw", unit.pk, back=back)
    if not paw or not any(block.insurable for block in blocks):
        yield Blocker("paw_missing", "The unit’s PAW has no insurable trees yet.", "CISH 25(1)", url)
        return
    status = signing_status(PAW, paw, paw_content(paw, blocks))
    if not paw.revision and status.missing:
        changed = any(s.signer == Signer.ADJUSTER and not s.withdrawn for s in status.void)
        reason = "Check the insured’s report of trees (PAW) against the orchard."
        if changed:
            reason = "The PAW changed after it was verified."
        yield Blocker("paw_unverified", reason, "LASH 13(2)", url)
    elif paw.revision and status.missing:
        reason = f"The revised PAW needs the signature of the {' and the '.join(status.missing)}."
        yield Blocker("paw_revision_unsigned", reason, "LASH 13(3)", url)
    elif paw.revision:
        yield from status.blockers()


def _codes(unit: Unit, paw: Paw | None, blocks: list[StagedBlock], back: str) -> Iterator[Blocker]:
    """A roll-over into a new edition can bring along a type or practice that is no longer offered."""
    policy = unit.policy
    for block in (staged.block for staged in blocks):
        for sentence in filter(
            None, code_faults(policy.crop_year, block.type_code, block.practice_code).values()
        ):
            url = link("block", block.pk, back=back)
            yield Blocker("code_not_offered", f"Block {block.number}: {sentence}", "CP 8(a)", url)
    if policy.cat:
        return
    types = {staged.block.type_code for staged in blocks if staged.insurable}
    if paw and paw.revision:
        # Protection is still worked on the type that was reported (R16).
        types |= {row.type_code for row in unit.stage_blocks.all() if row.reported}
    types &= set(policy.edition.types)
    for type_code in sorted(types - {election.type_code for election in policy.elections.all()}):
        reason = f"The policy has no coverage level for type {type_code}."
        yield Blocker("no_election", reason, "CP 3(a)", link("coverage", policy.pk, back=back))


def _thinning(unit: Unit, blocks: list[StagedBlock], back: str) -> Iterator[Blocker]:
    if trees := trees_to_thin(blocks):
        thinning = thinning_for(unit)
        if thinning is None or thinning.kept is None:
            reason = f"Say whether the insured followed the plan for the {trees:,} trees to be thinned."
            yield Blocker("thinning", reason, "CP 6(e)", link("thinning", unit.pk, back=back))


def _lease(unit: Unit, back: str) -> Iterator[Blocker]:
    """One that is too short for CTV costs only the CTV."""
    policy = unit.policy
    if unit.tenant and (reason := why_lease_fails(policy.crop_year, unit.lease_ends, ctv=False)):
        yield Blocker("lease", reason, url=link("edit_unit", unit.pk, back=back))


def _division(unit: Unit, blocks: list[StagedBlock], back: str) -> Iterator[Blocker]:
    reason, url = "", link("edit_unit", unit.pk, back=back)
    if unit.structure == Unit.Structure.OPTIONAL:
        reason = why_no_optional_unit(
            cat=unit.policy.cat,
            non_contiguous=unit.division == Unit.Division.NON_CONTIGUOUS,
            separate_orchard=unit.division == Unit.Division.SEPARATE_ORCHARD,
        )
    elif unit.structure == Unit.Structure.ENTERPRISE and blocks:
        parcels: dict[str, Decimal] = defaultdict(Decimal)
        for block in (staged.block for staged in blocks if staged.insurable):
            if not (block.acres and block.parcel):
                reason = f"To check the enterprise unit, block {block.number} needs its acres and parcel."
                yield Blocker("unit_division", reason, "CP 2(c)", link("block", block.pk, back=back))
                return
            parcels["".join(block.parcel.casefold().split())] += block.acres
        reason = why_no_enterprise_unit(list(parcels.values()))
    if reason:
        yield Blocker("unit_division", reason, url=url)


def _actual_ctv(unit: Unit, back: str) -> Iterator[Blocker]:
    if unit.has_ctv and (lines := ctv_lines(unit.policy, Tables(unit.policy))):
        here = {price_key(row) for row in unit.stage_blocks.all()}
        for line in (line for key, line in lines.items() if key in here):
            for missing in line.missing:
                yield missing_value(line.block, missing.name, missing.words, back)
