"""What is recorded when a claim ends without the insured's signature."""

from django.db import models

from appraisals.models import Claim
from pecanclaims.core.formats import day
from pecanclaims.core.models import Record, Scope, User


class Letter(Record):
    """A letter to the insured. It copies what it says, so that later changes do not alter it."""

    class Kind(models.TextChoices):
        DENIAL = "denial", "Notice of Denial"
        LAST_NOTICE = "last_notice", "Last Notice"
        UNCERTIFIED = "uncertified", "Notice of Closing: No Certification"
        UNSIGNED = "unsigned", "Notice of Closing: Not Signed"
        CORRECTION = "correction", "Notice of Correction"
        IN_ERROR = "in_error", "Notice of a Claim Entered in Error"

    claim = models.ForeignKey(Claim, on_delete=models.PROTECT, related_name="letters")
    kind = models.CharField(max_length=11, choices=Kind)
    dated = models.DateField()
    sent_by = models.CharField("how it is sent", max_length=200, blank=True)
    author = models.ForeignKey(User, on_delete=models.PROTECT, related_name="+")
    heading = models.JSONField(editable=False)
    # What this kind of letter tells. A notice stays current while these are still the claim's facts.
    facts = models.JSONField(editable=False)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.get_kind_display()}, {day(self.dated)}"

    def scope(self) -> Scope:
        return self.claim.scope()


class Refusal(Record):
    """The insured would not sign the worksheets."""

    claim = models.ForeignKey(Claim, on_delete=models.PROTECT, related_name="refusals")
    refused_on = models.DateField("date of the refusal")
    reason = models.TextField("the insured’s reason", max_length=1900)

    class Meta:
        verbose_name = "refused signature"
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"Signature refused on {day(self.refused_on)}"

    def scope(self) -> Scope:
        return self.claim.scope()
