"""What accounts need of the later layers, which core may not import. `account_hooks` supplies it."""

from typing import Protocol

from django.conf import settings
from django.utils.module_loading import import_string

from ..models import User
from ..records import Actor


class AccountHooks(Protocol):
    def claims_under_way(self, user: User) -> int: ...

    def has_prices(self) -> bool: ...

    def revoke_tokens(self, user: User, *, actor: Actor, reason: str) -> None: ...


def account_hooks() -> AccountHooks:
    found: AccountHooks = import_string(settings.ACCOUNT_HOOKS)()
    return found
