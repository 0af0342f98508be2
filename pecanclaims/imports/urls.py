from django.urls import path

from . import views

app_name = "imports"
urlpatterns = [
    path("import/", views.start, name="start"),
    path("import/files/<int:pk>/", views.batch, name="batch"),
    path("import/<slug:key>/", views.upload, name="upload"),
    path("import/<slug:key>/template.<slug:file_format>", views.template, name="template"),
]
