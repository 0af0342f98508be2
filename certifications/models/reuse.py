"""A company's correction may stand on the certification that was signed for the claim it corrects."""

from django.db import models

from appraisals.models import Claim
from pecanclaims.core.models import Record, Scope

from .certification import CertificationLine


class ReusedLine(Record):
    """A correction has one for every line of the form, or none."""

    claim = models.ForeignKey(Claim, on_delete=models.PROTECT, related_name="reused_lines")
    line = models.ForeignKey(CertificationLine, on_delete=models.PROTECT, related_name="+")
    found = models.PositiveIntegerField("trees found done", null=True, blank=True)

    class Meta:
        verbose_name = "reused certification line"
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["claim", "line"], name="each_line_reused_once")]

    def __str__(self) -> str:
        return str(self.line)

    def scope(self) -> Scope:
        return self.claim.scope()
