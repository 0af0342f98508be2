"""What the two certification forms share."""

from typing import Any

from django.db import models

from appraisals.models import Claim
from pecanclaims.core.formats import day
from pecanclaims.core.models import Record, Scope
from pecanclaims.core.names import NAME_LENGTH

STANDING = models.Q(superseded=False, withdrawn=False)


class IssuedForm(Record):
    """A form sent to the insured. It copies its heading, and is only ever superseded or withdrawn."""

    claim: "models.ForeignKey[Claim, Claim]"
    lines: "models.Manager[Any]"

    policy_number = models.CharField(max_length=20)
    insured_name = models.CharField("name of insured", max_length=NAME_LENGTH)
    issued_on = models.DateField("date originated")
    crop_year = models.PositiveSmallIntegerField()
    unit_number = models.CharField(max_length=10)
    location = models.CharField("location description", max_length=200, blank=True)
    return_to = models.TextField(max_length=500)

    remarks = models.TextField(max_length=8000, blank=True)
    # Set while the insured's signature stands.
    received_on = models.DateField(null=True, blank=True)
    superseded = models.BooleanField(default=False)
    withdrawn = models.BooleanField(default=False)
    withdrawal_reason = models.TextField(max_length=2000, blank=True)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return f"{self._meta.verbose_name} of {day(self.issued_on)}"

    def scope(self) -> Scope:
        return self.claim.scope()

    @property
    def is_standing(self) -> bool:
        return not (self.superseded or self.withdrawn)

    def lines_with_work(self) -> list[Any]:
        """Its lines, each with its further entries. What was prefetched is not read again."""
        lines = list(self.lines.all())
        models.prefetch_related_objects(lines, "more")
        return lines

    def is_renamed(self, claim: Claim) -> bool:
        """Whether the insured's name, or the policy's or unit's number, is no longer the one on the form."""
        unit = claim.unit
        now = unit.policy.insured.name, unit.policy.number, unit.number
        return (self.insured_name, self.policy_number, self.unit_number) != now

    @property
    def what_changed(self) -> str:
        """Of a form that is no longer current."""
        if self.is_renamed(self.claim):
            return "the insured’s name, or the policy or unit number, changed"
        return "the claim’s tree counts changed"
