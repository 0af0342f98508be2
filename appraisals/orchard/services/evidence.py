"""Adding, changing and removing photos and notes."""

import datetime
from collections.abc import Mapping
from typing import TypeVar

from django.db import transaction
from django.utils import timezone

from appraisals.access import lock_for_edit
from appraisals.models import Claim, SampleTree, Stand
from pecanclaims.core import records
from pecanclaims.core.errors import Refused
from pecanclaims.core.models import User

from ..clocks import time_of_photo
from ..models import Note, Photo
from ..models.evidence import Evidence
from ..pictures import Picture

E = TypeVar("E", bound=Evidence)


@transaction.atomic
def add_photo(
    *,
    actor: User,
    claim: Claim,
    picture: Picture,
    stand: Stand | None = None,
    tree: SampleTree | None = None,
    caption: str = "",
    author: User | None = None,
) -> Photo:
    latitude, longitude = picture.place or (None, None)
    photo = Photo(
        caption=caption,
        original=picture.original,
        preview=picture.preview,
        thumbnail=picture.thumbnail,
        taken_at=time_of_photo(claim, picture.taken_at),
        latitude=latitude,
        longitude=longitude,
        added_by=author or actor,
    )
    return _attach(photo, actor, claim, stand, tree)


@transaction.atomic
def add_note(
    *,
    actor: User,
    claim: Claim,
    text: str,
    stand: Stand | None = None,
    tree: SampleTree | None = None,
    written_at: datetime.datetime | None = None,
    author: User | None = None,
) -> Note:
    note = Note(text=text, written_at=written_at or timezone.now(), added_by=author or actor)
    return _attach(note, actor, claim, stand, tree)


def _attach(item: E, actor: User, claim: Claim, stand: Stand | None, tree: SampleTree | None) -> E:
    item.claim = lock_for_edit(claim, actor)
    item.stand, item.tree = tree.stand if tree else stand, tree
    if item.stand and item.stand.claim_id != claim.pk:
        raise Refused({"stand": "This stand belongs to another claim."})
    return records.create(item, actor=actor)


@transaction.atomic
def change_evidence(*, actor: User, item: E, version: int | None, values: Mapping[str, str]) -> E:
    """Only the words can change: a photo's `caption` or a note's `text`."""
    lock_for_edit(item.claim, actor)
    if not values.keys() <= {"caption", "text"}:
        raise Refused("Only a caption or a note’s text can be changed.")
    return records.update(item, values, actor=actor, version=version)


@transaction.atomic
def remove_evidence(*, actor: User, item: Evidence, version: int | None, reason: str) -> None:
    """A removed photo's file stays in storage."""
    lock_for_edit(item.claim, actor)
    records.delete(item, actor=actor, version=version, reason=reason)
