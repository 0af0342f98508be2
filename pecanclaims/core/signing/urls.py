from django.urls import path

from . import views

app_name = "signing"
urlpatterns = [
    path("forms/<slug:key>/<int:pk>/", views.pdf, name="form"),
    path("forms/<slug:key>/<int:pk>/pdf/", views.pdf, name="pdf"),
    path("forms/<slug:key>/<int:pk>/blank/", views.blank, name="blank"),
]
