"""What a signature binds: a form's figures, answers, names and typed text, apart from its wording and layout.

A form gives them under the key "facts" of its content. Choices go by their stored codes, figures and dates
as `core.formats` writes them, and rows whose order means nothing in a dict.

Give every top-level name always, even when it is empty. A copy is compared on the top-level names that it
was printed with, so a new one binds new signatures and voids no old one. Below the top level, an empty fact
is the same as none.
"""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

Facts = dict[str, Any]


def pick(source: Mapping[str, Any], *names: str) -> Facts:
    return {name: source.get(name) for name in names}


def answer(value: bool | None) -> str:
    """For a question that can be left open, where No is not the same as nothing."""
    return "" if value is None else "yes" if value else "no"


def typed(text: str) -> str:
    """Typed text that a drafted sentence quotes, and may end with a period of its own."""
    return text.lstrip().rstrip(". \r\n")


def figures_in(content: Any) -> dict[str, str]:
    """Each figure that stands in a cell, by its key, wherever the layout puts it."""
    return dict(_figures(content))


def _figures(value: Any) -> Iterator[tuple[str, str]]:
    if isinstance(value, dict) and value.get("key"):
        yield value["key"], value["text"]
        if value.get("struck"):
            yield f"{value['key']}.first", value["struck"]
    elif isinstance(value, dict | list):
        for each in value.values() if isinstance(value, dict) else value:
            yield from _figures(each)


def by_name(pairs: Iterable[tuple[str, str]]) -> dict[str, list[str]]:
    """Groups values whose order means nothing."""
    grouped: dict[str, list[str]] = {}
    for name, value in sorted(pairs):
        grouped.setdefault(name, []).append(value)
    return grouped


def without_empty(value: Any) -> Any:
    if isinstance(value, list):
        return [without_empty(each) for each in value]
    if not isinstance(value, dict):
        return value
    kept = ((name, without_empty(each)) for name, each in value.items())
    return {name: each for name, each in kept if each is not False and each not in (None, "", [], {})}
