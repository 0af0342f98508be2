"""A claim's trips to the supervisor. A decision is on one submission, and so on one set of figures."""

from django.db import models
from django.utils import timezone

from appraisals.models import Claim
from pecanclaims.core.models import AppendOnly, User
from pecanclaims.core.signing.paper import digest


class Submission(AppendOnly):
    claim = models.ForeignKey(Claim, on_delete=models.PROTECT, related_name="submissions")
    by = models.ForeignKey(User, on_delete=models.PROTECT, related_name="+")
    at = models.DateTimeField(default=timezone.now)
    note = models.TextField(blank=True)
    # Covers every form that had to be signed.
    digest = models.CharField(max_length=64)
    # [label, entry] pairs, to show what changed at the next submission.
    entries = models.JSONField()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"Submission of {self.claim}"


class Decision(AppendOnly):
    submission = models.ForeignKey(Submission, on_delete=models.PROTECT, related_name="decisions")
    supervisor = models.ForeignKey(User, on_delete=models.PROTECT, related_name="+")
    at = models.DateTimeField(default=timezone.now)
    approved = models.BooleanField()

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["submission", "supervisor", "approved"], name="each_decision_once"
            )
        ]

    def __str__(self) -> str:
        return f"{'Approved' if self.approved else 'Returned'} by {self.supervisor}"


class Comment(AppendOnly):
    """Why a claim came back, tied to the item that it is about."""

    decision = models.ForeignKey(Decision, on_delete=models.PROTECT, related_name="comments")
    item = models.CharField(max_length=120)
    url = models.CharField(max_length=200)
    text = models.TextField()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.item}: {self.text}"


class Judgment(AppendOnly):
    """A supervisor's answer to one doubt. It copies the doubt, and stands while the facts behind it do."""

    claim = models.ForeignKey(Claim, on_delete=models.PROTECT, related_name="judgments")
    key = models.CharField(max_length=64)
    name = models.CharField(max_length=80)
    detail = models.TextField()
    answer = models.TextField()
    supervisor = models.ForeignKey(User, on_delete=models.PROTECT, related_name="+")
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["claim", "key"], name="each_doubt_answered_once")]

    def __str__(self) -> str:
        return f"{self.name}: {self.answer}"

    @staticmethod
    def key_of(code: str, about: object) -> str:
        """`about` holds the facts that are in doubt."""
        return digest([code, about])[:32]
