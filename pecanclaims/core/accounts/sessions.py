"""Logging in. A user with an authenticator app gets no session until its code is given."""

import time

from django.contrib import auth
from django.http import HttpRequest

from ..models import User
from . import selectors, unsent

BACKEND = "django.contrib.auth.backends.ModelBackend"
AWAITING_CODE, ENROLL = "awaiting_code", "must_enroll"
CODE_WAIT_SECONDS = 600


def log_in(request: HttpRequest, user: User) -> None:
    request.session.pop(AWAITING_CODE, None)
    auth.login(request, user, backend=BACKEND)
    request.session[ENROLL] = selectors.lacks_required_app(user)
    unsent.forget_old()


def carry_on(request: HttpRequest) -> None:
    """Keeps this session alive through a change that ends all of its user's sessions."""
    user = User.objects.get(pk=request.session[auth.SESSION_KEY])
    request.user = user
    auth.update_session_auth_hash(request, user)
    request.session[ENROLL] = selectors.lacks_required_app(user)


def must_enroll(request: HttpRequest) -> bool:
    """Noted at log-in. Whatever makes it true later also ends the user's sessions."""
    if request.session.get(ENROLL) and request.user.is_authenticated:
        request.session[ENROLL] = selectors.lacks_required_app(request.user)
    return bool(request.session.get(ENROLL))


def await_code(request: HttpRequest, user: User) -> None:
    auth.logout(request)
    request.session[AWAITING_CODE] = [user.pk, user.get_session_auth_hash(), time.time()]


def user_awaiting_code(request: HttpRequest) -> User | None:
    """Whoever gave the right password just now, if that password still stands."""
    pk, password_hash, since = request.session.get(AWAITING_CODE, [0, "", 0])
    user = User.objects.filter(pk=pk, is_active=True).first()
    in_time = time.time() - since < CODE_WAIT_SECONDS
    return user if user and in_time and user.get_session_auth_hash() == password_hash else None
