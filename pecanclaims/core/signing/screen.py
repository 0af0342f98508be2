"""A form shown on a screen, from the same template that prints it."""

import re
from typing import Any

from django.template.loader import render_to_string
from django.utils.safestring import mark_safe

from .documents import printing
from .pdf import stylesheet_names
from .status import SigningStatus

# The content security policy allows none. Users' own quotes are escaped, so their text cannot match.
STYLE_ATTRIBUTE = re.compile(r'(<[^<>]+?) style="[^"]*"')


def sheet(status: SigningStatus) -> dict[str, Any]:
    """The context of "signing/_sheet.html"."""
    printed = printing(status)
    html = render_to_string(status.form.template, printed | {"on_screen": True})
    return {
        "html": mark_safe(STYLE_ATTRIBUTE.sub(r"\1", html)),
        "stylesheets": [f"print/{name}" for name in stylesheet_names(status.form.template)],
        "statements": printed["statements"],
        "notices": printed["notices"],
    }
