"""The company's own decisions on a claim: to deny it, or to correct it without the insured's signature."""

from django.db import models

from pecanclaims.core.models import Record, Scope, User

from .claim import Claim


class Ground(models.TextChoices):
    UNINSURED_CAUSE = "uninsured_cause", "The cause of damage is not insured"
    NO_COVER = "no_cover", "Coverage was not in force"
    LATE_CLAIM = "late_claim", "The claim was not made in time"
    OTHER = "other", "Another condition of the policy was not met"


# Offered when the person who proposes the denial cites nothing closer.
PARAGRAPHS: dict[str, str] = {
    Ground.UNINSURED_CAUSE: "Pecan Tree Crop Provisions, section 11",
    Ground.NO_COVER: "Pecan Tree Crop Provisions, section 10",
    Ground.LATE_CLAIM: "Pecan Tree Crop Provisions, section 12(b)",
}


class Denial(Record):
    """It takes effect when a supervisor approves it. One that is dropped or reversed stays on record."""

    class State(models.TextChoices):
        PROPOSED = "proposed"
        APPROVED = "approved"
        DROPPED = "dropped"

    claim = models.ForeignKey(Claim, on_delete=models.PROTECT, related_name="denials")
    whole = models.BooleanField("the whole claim")
    ground = models.CharField(max_length=15, choices=Ground)
    paragraph = models.CharField(max_length=200)
    explanation = models.TextField("what was found", max_length=2000)
    state = models.CharField(max_length=8, choices=State, default=State.PROPOSED)
    proposed_by = models.ForeignKey(User, on_delete=models.PROTECT, related_name="+")
    approved_by = models.ForeignKey(User, null=True, blank=True, on_delete=models.PROTECT, related_name="+")
    approved_on = models.DateField(null=True, blank=True)

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["claim"], condition=models.Q(state="proposed"), name="one_proposed_denial"
            )
        ]

    def __str__(self) -> str:
        return "Denial of the whole claim" if self.whole else "Denial in part"

    def scope(self) -> Scope:
        return self.claim.scope()

    @property
    def is_proposed(self) -> bool:
        return self.state == self.State.PROPOSED


class CompanyCorrection(Record):
    """A supervisor's choice that a downward correction stand on two staff and a notice to the insured."""

    claim = models.OneToOneField(Claim, on_delete=models.PROTECT, related_name="company_correction")
    chosen_by = models.ForeignKey(User, on_delete=models.PROTECT, related_name="+")

    class Meta:
        verbose_name = "company’s correction"

    def __str__(self) -> str:
        return f"Company’s correction {self.claim.number}"

    def scope(self) -> Scope:
        return self.claim.scope()
