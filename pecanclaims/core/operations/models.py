from django.db import models
from django.utils import timezone

from ..formats import day


class DemoMark(models.Model):
    """A database with this row is a demo, wherever it is served from or restored to."""

    made_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return f"Demo made on {day(self.made_at)}"


class JobRun(models.Model):
    """The latest run of a daily command."""

    name = models.CharField(max_length=20, primary_key=True)
    at = models.DateTimeField()
    problem = models.TextField(blank=True)
    succeeded_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return f"{self.name} on {day(self.at)}"


class MailFailure(models.Model):
    """A message that the mail server did not take. Its text is not kept, since it may hold a link."""

    at = models.DateTimeField(default=timezone.now)
    recipients = models.TextField()
    subject = models.TextField()
    reason = models.TextField()

    def __str__(self) -> str:
        return self.subject
