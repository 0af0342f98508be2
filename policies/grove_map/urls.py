from django.urls import path

from . import views

app_name = "grove_map"
urlpatterns = [
    path("units/<int:pk>/map/", views.edit, name="edit"),
    path("claims/<slug:number>/map/", views.for_claim, name="claim"),
    path("maps/<int:pk>/picture/", views.picture, name="picture"),
]
