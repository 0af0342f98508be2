"""`dying.py before|after serve`: a server killed just before or after it commits a finalized claim."""

import os
import signal
import sys

from django.apps import apps
from django.db.backends.base.base import BaseDatabaseWrapper

from pecanclaims.cli import main


def die_if_finalized():
    if apps.get_model("workflow", "Finalization").objects.exists():
        os.killpg(os.getpgrp(), signal.SIGKILL)


def commit(connection, really_commit=BaseDatabaseWrapper.commit):
    if moment == "before":
        die_if_finalized()
    really_commit(connection)
    die_if_finalized()


if __name__ == "__main__":
    assert os.getpgrp() == os.getpid(), "It kills its process group, so it must have one of its own."
    moment = sys.argv.pop(1)
    BaseDatabaseWrapper.commit = commit
    main()
