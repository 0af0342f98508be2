"""The Pre-Acceptance Inspection Report (CISH 25(2))."""

from django.db import models

from pecanclaims.core.models import Record, Scope

from .policy import Unit

# CISH 25(2)(d), in our own words. A No is a finding that needs a remark.
PAIR_QUESTIONS = {
    "insurable": "Is this a commercial orchard, adapted to the area, whose trees can bear a normal crop?",
    "exclusions_reported": "Does the PAW show every uninsurable tree as such?",
    "counts_agree": "Do the tree count, type and stage of each block agree with the PAW?",
    "spacing_adequate": "Are the trees well spaced, with no crowding or touching branches?",
    "well_managed": "Are the orchard and its floor managed as recommended?",
}


class Pair(Record):
    class Decision(models.TextChoices):
        ACCEPT = "accept", "Accept"
        ACCEPT_PART = "accept_part", "Accept in part"
        REJECT = "reject", "Reject"

    unit = models.OneToOneField(Unit, on_delete=models.PROTECT, related_name="+")
    inspected_on = models.DateField("date of inspection")
    other_reason = models.CharField("other reason for inspecting", max_length=200, blank=True)
    insurable = models.BooleanField("the orchard is insurable")
    exclusions_reported = models.BooleanField("uninsurable trees are reported")
    counts_agree = models.BooleanField("counts agree with the PAW")
    spacing_adequate = models.BooleanField("spacing is adequate")
    well_managed = models.BooleanField("the orchard is well managed")
    work_done = models.TextField("work done, with dates", max_length=2000, blank=True)
    records_seen = models.CharField("records examined", max_length=200, blank=True)
    decision = models.CharField("recommendation", max_length=11, choices=Decision)
    remarks = models.TextField(max_length=4000, blank=True)
    # The reasons and stage-blocks as they stood, so that a later change to the PAW leaves the report alone.
    found = models.JSONField(default=dict, editable=False)

    class Meta:
        verbose_name = "PAIR"

    def __str__(self) -> str:
        return f"PAIR of unit {self.unit.number}"

    def scope(self) -> Scope:
        return self.unit.scope()
