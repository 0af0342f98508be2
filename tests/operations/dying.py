"""`dying.py before|after serve`: a server killed just before or after it commits a finalized claim."""

import os
import signal
import sys

from django.apps import apps
from django.db.backends.base.base import BaseDatabaseWrapper

from pecanclaims.cli import main


def commit(connection, really_commit=BaseDatabaseWrapper.commit):
    finalizing = apps.get_model("workflow", "Finalization").objects.exists()
    if not finalizing or moment == "after":
        really_commit(connection)
    if finalizing:
        os.killpg(os.getpgrp(), signal.SIGKILL)


if __name__ == "__main__":
    assert os.getpgrp() == os.getpid(), "It kills its process group, so it must have one of its own."
    moment = sys.argv.pop(1)
    BaseDatabaseWrapper.commit = commit
    main()
