from django.conf import settings
from django.db import models


class Identity(models.Model):
    """The provider's account that a user first signed on with, so that a reused address admits nobody new."""

    user = models.OneToOneField(settings.AUTH_USER_MODEL, on_delete=models.CASCADE, related_name="identity")
    issuer = models.TextField()
    subject = models.TextField()

    def __str__(self) -> str:
        return f"{self.subject} at {self.issuer}"
