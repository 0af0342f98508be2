"""How a service says no. Pages show these beside the form, with the user's input kept."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError

from .models import Event, Record


@dataclass(frozen=True)
class Blocker:
    """One thing that stands in the way, with the rule behind it and the place that clears it."""

    code: str
    reason: str
    source: str = ""
    url: str = ""


class Refused(ValidationError):
    """Takes a sentence, a list of them, or `{field: sentence}`."""


class Stale(Refused):
    """The edit was made on a version that is no longer the current one."""

    def __init__(self, current: Record, events: Iterable[Event]) -> None:
        super().__init__(
            "Nothing was saved, because this record may have changed since you opened it. "
            "What you typed is still here: check it, then save again."
        )
        self.current = current
        self.events = list(events)


def refuse_if(blockers: Iterable[Blocker]) -> None:
    if reasons := [blocker.reason for blocker in blockers]:
        raise Refused(reasons)


def by_field(error: ValidationError) -> dict[str, list[str]]:
    """Its sentences under the fields that they name. Those that name none are under the empty name."""
    if not hasattr(error, "error_dict"):
        return {"": error.messages}
    return {"" if name == NON_FIELD_ERRORS else name: found for name, found in error.message_dict.items()}
