"""Running actions at the same moment, each on a database connection of its own."""

import threading
from concurrent.futures import ThreadPoolExecutor

from django.db import connection

from pecanclaims.core.errors import Refused


def on_own_connection(action):
    try:
        return action()
    except Refused as refusal:
        return refusal
    finally:
        connection.close()


def at_once(*actions):
    start = threading.Barrier(len(actions))
    with ThreadPoolExecutor(len(actions)) as pool:
        return list(pool.map(lambda action: on_own_connection(lambda: (start.wait(), action())[1]), actions))
