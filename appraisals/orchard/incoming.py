"""Entries as they arrive, from a device or in a file, made ready before any lock is taken."""

import base64
import datetime
import json
import logging
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any, Literal, TypeVar
from uuid import UUID

from django.core.exceptions import ValidationError
from django.db import InterfaceError, OperationalError
from django.utils import timezone
from pydantic import BaseModel, ConfigDict, Field, model_validator

from pecanclaims.core.files import read, store
from pecanclaims.core.models import StoredFile
from pecanclaims.core.uploads import MAX_BYTES, check_upload

from .entries import AnyEntry, NewPhoto, parse
from .models import Entry
from .pictures import Picture, store_picture

MOST_ENTRIES_A_BATCH = 500
MOST_ENTRIES_A_FILE = 20_000
# The largest photo in base 64, and the entries beside it.
MOST_FILE_BYTES = MAX_BYTES * 3 // 2
M = TypeVar("M", bound=BaseModel)
logger = logging.getLogger(__name__)


class RawEntry(BaseModel):
    """All that an entry needs to get a receipt. Whatever else it holds is kept."""

    model_config = ConfigDict(extra="allow")
    id: UUID

    def body(self) -> str:
        return json.dumps({"id": str(self.id), **(self.model_extra or {})})


class EntryList(BaseModel):
    """Leaves out and counts whatever has no id, and so can get no receipt, unless that is all there is."""

    nameless: int = 0

    @model_validator(mode="before")
    @classmethod
    def _without_nameless(cls, sent: Any) -> Any:
        if not (isinstance(sent, dict) and isinstance(sent.get("entries"), list)):
            return sent
        named = []
        for entry in sent["entries"]:
            with suppress(ValueError):
                named.append(RawEntry.model_validate(entry))
        return sent | {"entries": named or sent["entries"], "nameless": len(sent["entries"]) - len(named)}


class Batch(EntryList):
    user: str
    revision: int | None = None
    # The tally page keeps no copy of the claim.
    wants_pack: bool = True
    entries: list[RawEntry] = Field(max_length=MOST_ENTRIES_A_BATCH)


class SavedWork(EntryList):
    format: Literal["pecan-orchard-work"]
    version: Literal[1]
    claim: str
    entries: list[RawEntry] = Field(max_length=MOST_ENTRIES_A_FILE)
    # Base 64, by the id of the photo's entry.
    photos: dict[UUID, str] = {}

    def photo_bytes(self) -> dict[UUID, bytes]:
        """Leaves out a photo whose text is damaged."""
        photos = {}
        for uid, text in self.photos.items():
            with suppress(ValueError):
                photos[uid] = base64.b64decode(text, validate=True)
        return photos


@dataclass(frozen=True)
class IncomingEntry:
    uid: UUID
    body: str
    entry: AnyEntry | None
    picture: Picture | None = None
    file: StoredFile | None = None
    # Why it can only be kept, and never applied.
    fault: str = ""
    received_at: datetime.datetime = field(default_factory=timezone.now)


def read_json(model: type[M], text: str | bytes) -> M:
    """Raises ValueError. Python's own parser lets a broken character spoil one entry and not the batch."""
    try:
        loaded: Any = json.loads(text)
    except RecursionError as error:
        raise ValueError("nested too deeply") from error
    return model.model_validate(loaded)


def arrivals(entries: list[RawEntry], photos: dict[UUID, bytes]) -> list[IncomingEntry]:
    """A photo that already has a receipt is not decoded again."""
    known = set(Entry.objects.filter(uid__in=photos).values_list("uid", flat=True))
    return [
        _arrival(sent.id, sent.body(), None if sent.id in known else photos.get(sent.id)) for sent in entries
    ]


def arrival_again(held: Entry) -> IncomingEntry:
    arrival = _arrival(held.uid, held.body, read(held.file) if held.file else None)
    return replace(arrival, received_at=held.received_at)


def why_failed(error: Exception) -> str:
    """Why to hold the entry that raised this. A failing disk or database is raised again, to be retried."""
    if isinstance(error, ValidationError):
        return " ".join(error.messages)
    if isinstance(error, OperationalError | InterfaceError) or (isinstance(error, OSError) and error.errno):
        raise error
    logger.error("An entry from a device failed", exc_info=error)
    return "The server failed on this entry. Tell your administrator, who will find the cause in the log."


def _arrival(uid: UUID, body: str, photo: bytes | None) -> IncomingEntry:
    entry = parse(body)
    fault = "" if entry else "This version of Pecan Claims cannot read the entry."
    if isinstance(entry, NewPhoto):
        try:
            picture = store_picture(check_upload(photo or b"", name=entry.name, allow_pdf=False))
        except Exception as error:
            fault = why_failed(error)
        else:
            return IncomingEntry(uid, body, entry, picture, picture.original)
    file = store(photo, name="unreadable-photo", content_type="application/octet-stream") if photo else None
    return IncomingEntry(uid, body, entry, file=file, fault=fault)
