"""The files of docs/, at addresses that keep their links to each other working."""

import re
from functools import cache
from itertools import pairwise
from pathlib import Path

from django.utils.safestring import SafeString, mark_safe
from markdown_it import MarkdownIt

from pecanclaims.environment import ASSET_DIR

FOLDER = ASSET_DIR / "docs"


@cache
def files() -> dict[str, Path]:
    return {path.relative_to(FOLDER).as_posix(): path for path in FOLDER.rglob("*") if path.is_file()}


@cache
def page(name: str) -> tuple[str, SafeString]:
    """Its title, and the rest as HTML with GitHub's anchors."""
    title, _, text = files()[name].read_text(encoding="utf-8").partition("\n")
    markdown = MarkdownIt("js-default")
    tokens = markdown.parse(text)
    for token, following in pairwise(tokens):
        if token.type == "heading_open":
            token.attrSet("id", re.sub(r"[^\w -]", "", following.content.lower()).replace(" ", "-"))
        elif token.type == "table_open":
            # A wide table scrolls, which a keyboard must be able to do.
            token.attrs |= {"class": "table", "tabindex": "0"}
    return title.lstrip("# "), mark_safe(markdown.renderer.render(tokens, markdown.options, {}))
