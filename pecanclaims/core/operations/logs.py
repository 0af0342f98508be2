"""One JSON object a line, with no names, no form values and no link tokens."""

import datetime
import json
import logging
import re
import traceback
from contextlib import suppress
from typing import Any

from django.apps import apps

from .disk import chain_of, error_codes

# Whatever could be an address, a path, an email or a token, in a message that a library put together.
PRIVATE = re.compile(r"\S*[/@]\S*|[\w-]{24,}|\d+(?:\.\d+){3}")
# The parts of an exception's message: a quotation, or else a word.
PART = re.compile(r"""(?<!\w)b?(?:'.*?'|".*?")(?!\w)|“.*?”|\S+""")
# What comes just before a quoted name from the code or the schema, as Python and PostgreSQL word it.
BEFORE_A_NAME = re.compile(r"\b(argument|attribute|column|constraint|index|named|relation|table|variable) $")
# These put any data in quotes or on a later line.
DATABASES = ("django.db.utils", "psycopg", "sqlite3")
HIDDEN = "*"
LONGEST_MESSAGE = 500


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
        request = getattr(record, "request", None)
        if reference := getattr(request, "reference", None):
            line["reference"] = reference
        if record.exc_info and (error := record.exc_info[1]):
            sent = _sent_values(request)
            first, *causes = (_described(each, sent) for each in chain_of(error))
            line |= first | {"codes": error_codes(error), "causes": causes}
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


def _sent_values(request: Any) -> list[str]:
    """What was typed into the request's form or address, longest first."""
    values: list[str] = []
    with suppress(Exception):  # there may be no request, or reading it may be the very thing that failed
        for source in ("GET", "POST"):
            values += [value.strip() for _, sent in getattr(request, source).lists() for value in sent]
    return sorted({value for value in values if len(value) > 2}, key=len, reverse=True)


def _described(error: BaseException, sent: list[str]) -> dict[str, Any]:
    frames = traceback.extract_tb(error.__traceback__)
    return {
        "error": type(error).__name__,
        "detail": _without_personal_data(error, sent),
        "stack": [f"{frame.filename}:{frame.lineno} {frame.name}" for frame in frames],
    }


def _without_personal_data(error: BaseException, sent: list[str]) -> str:
    """The message's first line, less whatever could be data. Later lines quote the row or input at fault."""
    if isinstance(error, OSError) and error.errno and isinstance(error.strerror, str):
        return PRIVATE.sub(HIDDEN, error.strerror)
    text = str(error).strip().partition("\n")[0]
    for value in sent:
        if value in text:
            text = re.sub(rf"(?<!\w){re.escape(value)}(?!\w)", HIDDEN, text)
    text = text[:LONGEST_MESSAGE]
    names, openings = _words_of_the_code(error)

    def shown(part: re.Match[str]) -> str:
        word = part[0].strip("'\"“”.,:;()[]")
        if re.search(r"""(?<![\w)])['"“]|^b['"]""", part[0]):
            labeled = BEFORE_A_NAME.search(text[: part.start()]) or text.startswith(" object", part.end())
            is_safe = word.isidentifier() and bool(labeled or word in names)
        elif type(error).__module__.startswith(DATABASES):
            is_safe = True
        else:
            is_plain = word.isascii() and word == word.lower() and not re.search(r"\d[\d,.-]{2,}\d", word)
            is_ours = word in names or (part.start() == 0 and word in openings)
            is_safe = is_ours or (is_plain and not PRIVATE.search(word))
        return part[0] if is_safe else HIDDEN

    return PART.sub(shown, text)


def _words_of_the_code(error: BaseException) -> tuple[set[str], set[str]]:
    """The names that the failing code uses, and the words that its sentences start with."""
    codes = [frame.f_code for frame, _ in traceback.walk_tb(error.__traceback__)]
    texts = [value for code in codes for value in code.co_consts if isinstance(value, str) and value.strip()]
    names = {name for code in codes for name in code.co_names} | {t for t in texts if t.isidentifier()}
    models = {model.__name__ for model in apps.get_models()} if apps.ready else set()
    return names, {text.split()[0].strip(".,:") for text in texts} | models
