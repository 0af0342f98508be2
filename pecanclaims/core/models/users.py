from django.contrib.auth.models import AbstractUser
from django.db import models
from django.db.models.functions import Lower
from django.utils.crypto import salted_hmac

from .base import Record

# As released: another value would log everyone out.
SALT = "pecanclaims.core.models.users"


class Role(models.TextChoices):
    ADJUSTER = "adjuster"
    SUPERVISOR = "supervisor"
    ADMINISTRATOR = "administrator"


class User(AbstractUser, Record):
    role = models.CharField(max_length=13, choices=Role, default=Role.ADJUSTER)
    code = models.CharField("code number", max_length=20, blank=True)
    # Raised to log the user out everywhere.
    session_stamp = models.PositiveIntegerField(default=0, editable=False)

    # So that Django's `createsuperuser` asks for one.
    REQUIRED_FIELDS = ["email", "role"]

    class Meta:
        ordering = ["last_name", "first_name", "username"]
        constraints = [
            models.UniqueConstraint(
                Lower("username"), name="one_user_a_name", violation_error_message="This username is taken."
            )
        ]

    def __str__(self) -> str:
        return self.get_full_name() or self.username

    def get_session_auth_hash(self) -> str:
        return salted_hmac(SALT, f"{self.session_stamp} {self.password}", algorithm="sha256").hexdigest()

    @property
    def is_adjuster(self) -> bool:
        return self.role == Role.ADJUSTER

    @property
    def is_supervisor(self) -> bool:
        return self.role == Role.SUPERVISOR

    @property
    def is_administrator(self) -> bool:
        return self.role == Role.ADMINISTRATOR
