"""The API: its routers, and one shape for every refusal."""

from collections import defaultdict

from django.core.exceptions import PermissionDenied, ValidationError
from django.http import HttpRequest, HttpResponse
from ninja import NinjaAPI, errors

from pecanclaims.core.errors import Stale, by_field

from .access import Bearer
from .docs import Reference
from .endpoints import claims, payments, policies, worksheets

api = NinjaAPI(
    title="Pecan Claims",
    version="1",
    description="Send a token as “Authorization: Bearer …”. It may do what its user may do on the pages. "
    "Dollars are whole numbers, codes and decimals are strings, and dates are YYYY-MM-DD.",
    urls_namespace="api",
    auth=Bearer(),
    docs=Reference(),
)
for endpoints in (policies, claims, worksheets, payments):
    api.add_router("", endpoints.router)


@api.exception_handler(errors.AuthenticationError)
def unknown(request: HttpRequest, _error: Exception) -> HttpResponse:
    detail = "Send a token that has not been revoked, as “Authorization: Bearer …”."
    response = api.create_response(request, {"detail": detail}, status=401)
    response["WWW-Authenticate"] = "Bearer"
    return response


@api.exception_handler(PermissionDenied)
def forbidden(request: HttpRequest, error: PermissionDenied) -> HttpResponse:
    return api.create_response(request, {"detail": str(error)}, status=403)


@api.exception_handler(Stale)
def stale(request: HttpRequest, error: Stale) -> HttpResponse:
    detail = f"The record is now at version {error.current.version}. Read it again before you change it."
    return api.create_response(request, {"detail": detail}, status=409)


@api.exception_handler(ValidationError)
def refused(request: HttpRequest, error: ValidationError) -> HttpResponse:
    named = {name: sentences for name, sentences in by_field(error).items() if name}
    return api.create_response(request, {"detail": " ".join(error.messages), "errors": named}, status=422)


@api.exception_handler(errors.ValidationError)
def malformed(request: HttpRequest, error: errors.ValidationError) -> HttpResponse:
    named = defaultdict(list)
    for problem in error.errors:
        # A body's place starts with "body" and the name of the view's argument.
        place = problem["loc"][2:] if problem["loc"][0] == "body" else problem["loc"][-1:]
        named[".".join(map(str, place)) or "body"].append(problem["msg"])
    detail = " ".join(f"{name}: {messages[0]}." for name, messages in named.items())
    return api.create_response(request, {"detail": detail, "errors": named}, status=422)
