"""Changes to the terms that set what a loss pays (CP 3(c) and (d))."""

from django.db import models
from django.utils import timezone

from pecanclaims.core.models import User

from .policy import Policy, Unit


class TermChange(models.Model):
    """One term before and after a save. A blank value means that the term was not entered."""

    policy = models.ForeignKey(Policy, on_delete=models.CASCADE, related_name="term_changes")
    # None for a term of the whole policy.
    unit = models.ForeignKey(Unit, null=True, on_delete=models.CASCADE, related_name="+")
    # A code and whose it is, such as "coverage" and "791", or "share" and a block's number.
    term = models.CharField(max_length=20)
    subject = models.CharField(max_length=10, blank=True)
    before = models.TextField(blank=True)
    after = models.TextField(blank=True)
    at = models.DateTimeField(default=timezone.now)
    actor_name = models.TextField()
    first_entry = models.BooleanField(help_text="Made while the policy or the unit was still being typed in.")
    after_notice = models.BooleanField()
    # Who made it as a correction or confirmed it later, and why.
    supervisor = models.ForeignKey(User, null=True, on_delete=models.PROTECT, related_name="+")
    reason = models.TextField(blank=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.term} {self.subject}: {self.before} to {self.after}"
