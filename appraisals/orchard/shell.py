"""The files that make up the offline app, and the service worker that keeps them."""

import base64
import hashlib
import json

from django.conf import settings
from django.template.loader import render_to_string
from django.urls import reverse

from appraisals.classes import TESTS
from pecanclaims.core.signing.paper import digest

from .icons import SIZES, icon_png

# In the app's folder, but not part of the app.
OTHER_FILES = {"worker.js", "site.js", "keystrokes.js", "photos.css", "decide.js"}


def page() -> str:
    return render_to_string("orchard/app.html", {"class_tests": TESTS.items()})


def manifest() -> str:
    icons = [
        {"src": reverse("orchard:icon", args=[size]), "sizes": f"{size}x{size}", "type": "image/png"}
        for size in SIZES
    ]
    return json.dumps(
        {
            "name": "Pecan Claims: Orchard",
            "short_name": "Orchard",
            "description": "Tally sample trees, with or without a signal.",
            "start_url": reverse("orchard:app"),
            "scope": "/",
            "display": "standalone",
            "background_color": "#ffffff",
            "theme_color": "#183a2a",
            "icons": [icon | {"purpose": "any maskable"} for icon in icons],
        }
    )


def worker() -> str:
    """Its text holds every file's hash, so any change to the app is a new worker to the browser."""
    folder = settings.ASSET_DIR / "static" / "orchard"
    files = {
        f"{settings.STATIC_URL}orchard/{path.relative_to(folder).as_posix()}": path.read_bytes()
        for path in sorted(folder.rglob("*"))
        if path.suffix in (".js", ".css") and path.name not in OTHER_FILES
    }
    files[reverse("orchard:app")] = page().encode()
    files[reverse("orchard:manifest")] = manifest().encode()
    files[reverse("orchard:icon", args=[SIZES[0]])] = icon_png(SIZES[0])
    hashes = {
        url: "sha256-" + base64.b64encode(hashlib.sha256(data).digest()).decode()
        for url, data in files.items()
    }
    head = f'const VERSION = "{digest(hashes)[:16]}";\nconst FILES = {json.dumps(hashes, indent=1)};\n'
    return head + (folder / "worker.js").read_text(encoding="utf-8")
