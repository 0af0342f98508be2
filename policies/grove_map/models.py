"""A unit's map of its blocks, and each claim's copy of it with the damaged stands (LASH 13)."""

from django.db import models
from django.urls import reverse

from pecanclaims.core.models import Record, Scope, StoredFile

from ..models import Unit


class GroveMap(Record):
    """A claim's copy follows the unit's map for as long as the claim can be edited."""

    unit = models.ForeignKey(Unit, on_delete=models.PROTECT, related_name="grove_maps")
    claim = models.OneToOneField(
        "appraisals.Claim", null=True, blank=True, on_delete=models.PROTECT, related_name="grove_map"
    )
    picture = models.ForeignKey(StoredFile, null=True, blank=True, on_delete=models.PROTECT, related_name="+")
    # Lists of `outlines.Outline`.
    blocks = models.JSONField(default=list, blank=True)
    stands = models.JSONField(default=list, blank=True)
    notes = models.TextField(max_length=1000, blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["unit"], condition=models.Q(claim=None), name="one_map_a_unit")
        ]

    def __str__(self) -> str:
        return f"Grove Identification Map of unit {self.unit.number}"

    def get_absolute_url(self) -> str:
        if self.claim:
            return reverse("grove_map:claim", args=[self.claim.number])
        return reverse("grove_map:edit", args=[self.unit_id])

    def scope(self) -> Scope:
        return Scope(self.unit.policy_id, self.claim_id)

    @property
    def is_empty(self) -> bool:
        return not (self.picture_id or self.blocks or self.stands or self.notes)
