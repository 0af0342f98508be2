from django.contrib.auth.decorators import login_not_required
from django.urls import URLPattern, include, path

from . import views
from .root import api

# These are for people, and stay behind the log-in gate. Every other route checks a token instead.
PAGES = ("openapi-json", "openapi-view", "api-root")

routes, app_name_of_api, namespace = api.urls
for route in routes:
    if isinstance(route, URLPattern) and route.name not in PAGES:
        login_not_required(route.callback)

token_pages = [path("", views.tokens, name="list"), path("<int:pk>/revoke/", views.revoke, name="revoke")]
urlpatterns = [
    path("tokens/", include((token_pages, "api_tokens"))),
    path("", (routes, app_name_of_api, namespace)),
]
