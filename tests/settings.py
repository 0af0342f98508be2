"""The product's settings, with a throw-away data directory and a fast password hasher."""

import atexit
import gc
import os
import shutil
import tempfile

# A real installation's bucket or mail server must never be reached from a test.
for name in [name for name in os.environ if name.startswith("PECANCLAIMS_")]:
    del os.environ[name]
os.environ["PECANCLAIMS_DATA_DIR"] = tempfile.mkdtemp(prefix="pecanclaims-test-")
atexit.register(shutil.rmtree, os.environ["PECANCLAIMS_DATA_DIR"], ignore_errors=True)
# Playwright's synchronous API keeps an event loop running in the test's thread.
os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "true"
# At Python's default, much of a run goes on searching the same objects for garbage.
gc.set_threshold(50_000)

from pecanclaims.settings import *  # noqa: E402, F403
from pecanclaims.settings import DATA_DIR, DATABASES  # noqa: E402

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
# The live server starts a thread for each request, and each would leave a connection open.
DATABASES["default"]["CONN_MAX_AGE"] = 0
if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # A file, so that threads and processes get connections of their own.
    DATABASES["default"]["TEST"] = {"NAME": str(DATA_DIR / "test.sqlite3")}
    DATABASES["default"]["OPTIONS"]["init_command"] = "PRAGMA journal_mode=WAL; PRAGMA synchronous=OFF"
