from django.urls import path

from . import views

app_name = "sso"
urlpatterns = [
    path("login/sso/", views.start, name="start"),
    path("login/sso/callback/", views.callback, name="callback"),
    path("settings/users/<int:pk>/sso/", views.reset, name="reset"),
]
