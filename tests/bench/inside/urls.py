from django.http import HttpResponse
from django.urls import path

from pecanclaims import urls


def trivial(request):
    """The baseline: every middleware, the session and the user, and no template."""
    return HttpResponse(f"Hello, {request.user.pk}.")


urlpatterns = [path("trivial/", trivial), *urls.urlpatterns]
