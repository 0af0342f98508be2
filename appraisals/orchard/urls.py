from django.urls import include, path

from .models import Note, Photo
from .views import app, entries, photos, sync

app_name = "orchard"
of_claim = [
    path("orchard/", entries.entries, name="entries"),
    path("orchard/load/", entries.load, name="load"),
    path("orchard/sync/", sync.sync, name="sync"),
    path("orchard/<int:pk>/file/", entries.entry_file, name="entry_file"),
    path("photos/", photos.photos, name="photos"),
    path("photos/new/", photos.add_photos, name="add_photos"),
    path("photos/<int:pk>/caption/", photos.change, {"model": Photo}, name="change_photo"),
    path("photos/<int:pk>/remove/", photos.remove, {"model": Photo}, name="remove_photo"),
    path("photos/<int:pk>/<slug:copy>/", photos.picture, name="picture"),
    path("photos/notes/new/", photos.add_note, name="add_note"),
    path("photos/notes/<int:pk>/", photos.change, {"model": Note}, name="change_note"),
    path("photos/notes/<int:pk>/remove/", photos.remove, {"model": Note}, name="remove_note"),
]
urlpatterns = [
    path("orchard/", app.app, name="app"),
    path("orchard/worker.js", app.worker, name="worker"),
    path("orchard/manifest.webmanifest", app.manifest, name="manifest"),
    path("orchard/icon-<int:size>.png", app.icon, name="icon"),
    path("orchard/session/", sync.session, name="session"),
    path("orchard/claims/", sync.claims, name="claims"),
    path("claims/<slug:number>/", include(of_claim)),
]
