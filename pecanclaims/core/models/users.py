from django.contrib.auth.models import AbstractUser
from django.db import models

from .base import Record


class Role(models.TextChoices):
    ADJUSTER = "adjuster"
    SUPERVISOR = "supervisor"
    ADMINISTRATOR = "administrator"


class User(AbstractUser, Record):
    role = models.CharField(max_length=13, choices=Role, default=Role.ADJUSTER)
    code = models.CharField("code number", max_length=20, blank=True)

    class Meta:
        ordering = ["last_name", "first_name", "username"]

    def __str__(self) -> str:
        return self.get_full_name() or self.username

    @property
    def is_adjuster(self) -> bool:
        return self.role == Role.ADJUSTER

    @property
    def is_supervisor(self) -> bool:
        return self.role == Role.SUPERVISOR

    @property
    def is_administrator(self) -> bool:
        return self.role == Role.ADMINISTRATOR
