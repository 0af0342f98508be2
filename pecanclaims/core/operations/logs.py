"""One JSON object a line, with no names, no form values and no link tokens."""

import datetime
import json
import logging
import re
import traceback

from .disk import error_codes

# Whatever could be an address, a path, an email or a token, in a message that a library put together.
PRIVATE = re.compile(r"\S*[/@]\S*|[\w-]{24,}|\d+(?:\.\d+){3}")
HIDDEN = "*"


class JsonFormatter(logging.Formatter):
    """Writes `extra={"fields": {...}}` as it is given. Of a message's arguments, only numbers are kept."""

    def format(self, record: logging.LogRecord) -> str:
        at = datetime.datetime.fromtimestamp(record.created, datetime.UTC)
        line = {
            "time": at.isoformat(timespec="milliseconds"),
            "level": record.levelname,
            "logger": record.name,
            "message": PRIVATE.sub(HIDDEN, _without_text_arguments(record)),
            **getattr(record, "fields", {}),
        }
        if reference := getattr(getattr(record, "request", None), "reference", None):
            line["reference"] = reference
        if record.exc_info and (error := record.exc_info[1]):
            # An exception's own message often quotes the data that caused it.
            frames = traceback.extract_tb(error.__traceback__)
            line["error"] = type(error).__name__
            line["codes"] = error_codes(error)
            line["stack"] = [f"{frame.filename}:{frame.lineno} {frame.name}" for frame in frames]
        return json.dumps(line)


def _without_text_arguments(record: logging.LogRecord) -> str:
    if record.name == "django.request":  # its message is little but the address
        return "request failed"
    if isinstance(record.args, tuple) and record.args:
        try:
            return str(record.msg) % tuple(a if isinstance(a, int | float) else HIDDEN for a in record.args)
        except TypeError:
            pass
    return str(record.msg)
