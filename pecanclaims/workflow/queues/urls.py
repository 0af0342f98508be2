from django.urls import path

from .views import claims, home

app_name = "queues"
urlpatterns = [
    path("", home.home, name="home"),
    path("claims/", claims.claims, name="claims"),
]
