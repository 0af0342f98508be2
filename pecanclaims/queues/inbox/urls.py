from django.urls import path

from . import views

app_name = "inbox"
urlpatterns = [
    path("inbox/", views.start, name="start"),
    path("inbox/<int:pk>/", views.confirm, name="stack"),
    path("inbox/<int:pk>/add/", views.start, name="add"),
    path("inbox/<int:pk>/read/", views.read_on, name="read"),
    path("inbox/<int:pk>/files/<int:file_pk>/", views.original, name="file"),
    path("inbox/pages/<int:pk>/", views.picture, name="page"),
]
