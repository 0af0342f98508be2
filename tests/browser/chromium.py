"""The browser and its screen sizes. Needs no Django, so scripts can use it too."""

import os
import shutil

DESKTOP = {"width": 1280, "height": 800}
PHONE = {"width": 360, "height": 740}
# The headless shell is Chromium without its windows, and opens a page for a third of the work.
PROGRAMS = ("chromium-headless-shell", "chromium", "chromium-browser")


def launch_options():
    """The system's Chromium if there is one, else Playwright's own."""
    path = os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, PROGRAMS)), None)
    return {
        "executable_path": path,
        "args": ["--disable-gpu", "--disable-quic", "--disable-background-networking"],
    }
