from django.contrib.auth.middleware import LoginRequiredMiddleware


class GateMiddleware(LoginRequiredMiddleware):
    """Closes every page that is not marked `login_not_required`."""
