from django.urls import path

from . import views

app_name = "help"
urlpatterns = [
    path("help/", views.page, name="start"),
    path("help/citation/<str:text>/", views.citation, name="citation"),
    path("help/<path:name>", views.page, name="page"),
]
