from django.urls import path

from . import views

app_name = "attachments"
urlpatterns = [
    path("claims/<slug:number>/attachments/", views.of_claim, name="claim"),
    path("policies/<int:pk>/attachments/", views.of_policy, name="policy"),
    path("attachments/<int:pk>/", views.file, name="file"),
    path("attachments/<int:pk>/remove/", views.remove, name="remove"),
]
