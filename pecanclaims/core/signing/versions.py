"""Why a printed copy is out of date: what it shows, against what the form shows now."""

import datetime
from collections.abc import Iterator
from typing import Any

from ..errors import Refused
from ..models import Document
from .paper import Content, facts_to_compare, read_code, version_code
from .status import SigningStatus

MOST_CHANGES_SHOWN = 12
Change = dict[str, str]


def changes(old: Content, new: Content, *, ignore: tuple[str, ...] = ()) -> list[Change]:
    """The first differences, in the shape of a history entry's changes."""
    before, after = (dict(_entries({k: v for k, v in c.items() if k not in ignore})) for c in (old, new))
    found = [
        {"label": label[:1].upper() + label[1:], "before": _short(was), "after": _short(now)}
        for label in after | before
        if (was := before.get(label, "")) != (now := after.get(label, ""))
    ]
    if more := found[MOST_CHANGES_SHOWN:]:
        found[MOST_CHANGES_SHOWN:] = [{"label": "Further changes", "before": "", "after": str(len(more))}]
    return found


def changes_since(document: Document, status: SigningStatus, *, signed: bool = False) -> list[Change]:
    """The facts that have changed. Those filled in by hand count only on a copy that was `signed`."""
    ignore = () if signed else status.form.handwritten
    return changes(
        *facts_to_compare(document.form, document.printed["content"], status.latest, ignore=ignore)
    )


def printing_in_hand(status: SigningStatus, signed_on: datetime.date, code: str = "") -> Document | None:
    """The printing that a paper signed that day was made from: the last one by then, or else the first."""
    printings = Document.objects.filter(
        form=status.form.key, record_id=status.record.pk, code=read_code(code) if code else status.code
    )
    return printings.filter(at__date__lte=signed_on).last() or printings.first()


def check_code(status: SigningStatus, typed: str) -> None:
    """Refuses, with the reason, a copy that does not show the current facts of this form."""
    code = read_code(typed)
    if code in (status.code, version_code(status.form, status.record, status.latest)):
        return
    printings = Document.objects.filter(code=code, form=status.form.key, **status.record.scope()._asdict())
    document = printings.last()
    if document and status.is_current(document):
        return
    if not document:
        reason = "No copy of this form has that code. Check the code, and that it is the right form."
    elif document.record_id != status.record.pk:
        reason = (
            f"That copy is out of date: it is of another {status.form.title}. Have the current one signed."
        )
    else:
        told = "; ".join(
            f"{change['label']} was {change['before'] or 'blank'} and is now {change['after'] or 'blank'}"
            for change in changes_since(document, status)[:3]
        )
        reason = f"That copy is out of date: the form has changed since ({told}). Have a new one signed."
    raise Refused({"code": reason})


def _entries(value: Any, path: tuple[str, ...] = ()) -> Iterator[tuple[str, str]]:
    """Every value in the content, labeled by where it stands. A row goes by its field ID if it has one."""
    if isinstance(value, dict):
        for key in sorted(value):
            yield from _entries(value[key], (*path, key.replace("_", " ")))
    elif isinstance(value, list):
        for number, item in enumerate(value, 1):
            field_id = item.get("field_id") if isinstance(item, dict) else None
            yield from _entries(item, (*path, f"row {number}" + (f" (field {field_id})" if field_id else "")))
    elif isinstance(value, bool):
        yield ", ".join(path), "Yes" if value else "No"
    else:
        yield ", ".join(path), "" if value is None else str(value)


def _short(text: str) -> str:
    return text if len(text) <= 300 else f"{text[:150]} … {text[-150:]}"
