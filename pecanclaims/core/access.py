"""Who is asking, and whether their role may."""

from collections.abc import Callable
from functools import wraps
from typing import Concatenate, ParamSpec, TypeVar

from django.core.exceptions import PermissionDenied
from django.http import HttpRequest

from .models import Role, User

P = ParamSpec("P")
T = TypeVar("T")


class Request(HttpRequest):
    """A request that has passed the log-in gate."""

    user: User


def require_role(user: User, *roles: Role) -> None:
    if user.role not in roles or not user.is_active:
        raise PermissionDenied(f"Only {' and '.join(f'{role}s' for role in roles)} can do this.")


def only(
    *roles: Role,
) -> Callable[[Callable[Concatenate[Request, P], T]], Callable[Concatenate[Request, P], T]]:
    """Keeps a whole page to these roles."""

    def decorate(view: Callable[Concatenate[Request, P], T]) -> Callable[Concatenate[Request, P], T]:
        @wraps(view)
        def guarded(request: Request, /, *args: P.args, **kwargs: P.kwargs) -> T:
            require_role(request.user, *roles)
            return view(request, *args, **kwargs)

        return guarded

    return decorate
