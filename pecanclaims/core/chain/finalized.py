"""A claim's appraisal is sealed when the claim is finalized, so that a tally pays nothing for it.

One such seal covers all the claim's rows in one table, and its `record_id` is the claim's id.
"""

from collections.abc import Iterator

from django.apps import apps
from django.db import models

from ..models import Seal
from .fingerprints import columns_of, sha256, values_of

# Each table, and the way from one of its rows to the claim.
APPRAISAL = {
    "appraisals.answer": "claim",
    "appraisals.claimcause": "claim",
    "appraisals.overlap": "claim",
    "appraisals.plot": "sheet__claim",
    "appraisals.plotsheet": "claim",
    "appraisals.sampletree": "stand__claim",
    "appraisals.stand": "claim",
}


def appraisal_seals(row: models.Model, *, chain: int, as_found: bool) -> Iterator[Seal]:
    """None, unless `row` is a finalization."""
    if row._meta.label_lower != "workflow.finalization":
        return
    claim_id = row.serializable_value("claim")
    for label in APPRAISAL:
        columns = columns_of(apps.get_model(label))
        seal = Seal(chain=chain, model=label, record_id=claim_id, columns=columns, as_found=as_found)
        seal.after = _fingerprint(seal)
        yield seal


def appraisal_faults(seal: Seal) -> Iterator[str]:
    if seal.model in APPRAISAL and _fingerprint(seal) != seal.after:
        claim = apps.get_model("appraisals.claim")._base_manager.filter(pk=seal.record_id).first()
        row = apps.get_model(seal.model)._meta.verbose_name
        yield f"{claim or seal.record_id}: its {row} records are not as they were finalized."


def _fingerprint(seal: Seal) -> str:
    rows = apps.get_model(seal.model)._base_manager.filter(**{APPRAISAL[seal.model]: seal.record_id})
    return sha256([values_of(row, seal.columns) for row in rows.order_by("pk")])
