"""The browser and its screen sizes. Needs no Django, so scripts can use it too."""

import os
import shutil

DESKTOP = {"width": 1280, "height": 800}
PHONE = {"width": 360, "height": 740}


def launch_options():
    """The system's Chromium if there is one, else Playwright's own."""
    path = os.environ.get("CHROMIUM") or shutil.which("chromium") or shutil.which("chromium-browser")
    return {
        "executable_path": path,
        "args": ["--disable-gpu", "--disable-quic", "--disable-background-networking"],
    }
