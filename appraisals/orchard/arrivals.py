"""Entries as they arrive, from a device or in a file, made ready before any lock is taken."""

import base64
import json
from dataclasses import dataclass
from typing import Any, Literal, TypeVar
from uuid import UUID

from django.core.exceptions import ValidationError
from pydantic import BaseModel, ConfigDict, Field

from pecanclaims.core.files import read, store
from pecanclaims.core.models import StoredFile
from pecanclaims.core.uploads import check_upload

from .entries import AnyEntry, NewPhoto, parse
from .models import Entry
from .pictures import Picture, store_picture

MOST_ENTRIES_A_BATCH = 500
MOST_ENTRIES_A_FILE = 20_000
MOST_FILE_BYTES = 100 * 2**20
M = TypeVar("M", bound=BaseModel)


class Identified(BaseModel):
    """All that an entry needs to get a receipt. Whatever else it holds is kept."""

    model_config = ConfigDict(extra="allow")
    id: UUID

    def body(self) -> str:
        return json.dumps({"id": str(self.id), **(self.model_extra or {})})


class Batch(BaseModel):
    user: str
    revision: int | None = None
    entries: list[Identified] = Field(max_length=MOST_ENTRIES_A_BATCH)


class SavedWork(BaseModel):
    format: Literal["pecan-orchard-work"]
    version: Literal[1]
    claim: str
    entries: list[Identified] = Field(max_length=MOST_ENTRIES_A_FILE)
    # Base 64, by the id of the photo's entry.
    photos: dict[UUID, str] = {}

    def photo_bytes(self) -> dict[UUID, bytes]:
        return {uid: base64.b64decode(text, validate=True) for uid, text in self.photos.items()}


@dataclass(frozen=True)
class Arrival:
    uid: UUID
    body: str
    entry: AnyEntry | None
    picture: Picture | None = None
    file: StoredFile | None = None
    # Why it can only be kept, and never applied.
    fault: str = ""


def read_json(model: type[M], text: str | bytes) -> M:
    """Raises ValueError. Python's own parser lets a broken character spoil one entry and not the batch."""
    try:
        loaded: Any = json.loads(text)
    except RecursionError as error:
        raise ValueError("nested too deeply") from error
    return model.model_validate(loaded)


def arrivals(entries: list[Identified], photos: dict[UUID, bytes]) -> list[Arrival]:
    """A photo that already has a receipt is not decoded again."""
    known = set(Entry.objects.filter(uid__in=photos).values_list("uid", flat=True))
    return [
        _arrival(sent.id, sent.body(), None if sent.id in known else photos.get(sent.id)) for sent in entries
    ]


def arrival_again(held: Entry) -> Arrival:
    return _arrival(held.uid, held.body, read(held.file) if held.file else None)


def _arrival(uid: UUID, body: str, photo: bytes | None) -> Arrival:
    entry = parse(body)
    fault = "" if entry else "This version of Pecan Claims cannot read the entry."
    if isinstance(entry, NewPhoto):
        try:
            picture = store_picture(check_upload(photo or b"", name=entry.name, allow_pdf=False))
        except ValidationError as error:
            fault = error.messages[0]
        else:
            return Arrival(uid, body, entry, picture, picture.original)
    file = store(photo, name="unreadable-photo", content_type="application/octet-stream") if photo else None
    return Arrival(uid, body, entry, file=file, fault=fault)
