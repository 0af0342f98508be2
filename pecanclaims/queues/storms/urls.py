from django.urls import path

from . import views

app_name = "storms"
urlpatterns = [
    path("storms/", views.storm_list, name="list"),
    path("storms/new/", views.edit, name="new"),
    path("storms/<int:pk>/", views.storm_page, name="storm"),
    path("storms/<int:pk>/edit/", views.edit, name="edit"),
    path("storms/<int:pk>/remove/", views.remove, name="remove"),
    path("storms/<int:pk>/no-notice.<slug:file_format>", views.to_call, name="to_call"),
    path("claims/<slug:number>/storm/", views.move, name="move"),
]
