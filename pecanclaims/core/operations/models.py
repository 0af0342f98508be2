from django.db import models
from django.utils import timezone

from ..formats import day


class DemoMark(models.Model):
    """A database with this row is a demo, wherever it is served from or restored to."""

    made_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return f"Demo made on {day(self.made_at)}"
