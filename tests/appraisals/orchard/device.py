"""A stand-in for the orchard app, which sends what the app sends."""

import io
import json
import uuid
from pathlib import Path

from django.test import Client
from PIL import ExifTags, Image

from appraisals.orchard.access import owner_key
from tests.helpers import submit

# Encoded with libheif's heif-enc, then given the rotation box that phones write. Upright, red is on top.
HEIC = Path(__file__).with_name("sideways.heic").read_bytes()
WAS_UNDAMAGED = {"condition": "undamaged"}


def entry(kind, **values):
    return {"id": str(uuid.uuid4()), "at": "2025-09-20T15:00:00.000Z", "kind": kind, **values}


def new_stand(claim, trees=100, name="North", field_id="1A"):
    return entry("stand", block=claim.unit.stage_blocks.get(field_id=field_id).pk, name=name, trees=trees)


def trees(stand, *conditions):
    return [entry("tree", stand=stand["id"], condition=condition) for condition in conditions]


def correction(tree, condition):
    was = {"condition": tree["condition"]}
    return entry("correction", tree=tree["id"], stand=tree["stand"], was=was, condition=condition)


def removal(tree):
    return entry("removal", tree=tree["id"], was={"condition": tree["condition"]})


def tally(claim):
    return [tree.condition for stand in claim.stands.all() for tree in stand.sample.all()]


def sideways_jpeg(taken="2025:09:20 14:30:00", latitude=(31.0, 34.0, 30.0)):
    """As a phone held upright stores it: on its side, with a tag that says so. Upright, red is on top."""
    image = Image.new("RGB", (128, 64), "blue")
    image.paste("red", (0, 0, 64, 64))
    exif = Image.Exif()
    exif[ExifTags.Base.Orientation] = 6
    when = {ExifTags.Base.DateTimeOriginal: taken, ExifTags.Base.OffsetTimeOriginal: "-04:00"}
    exif.get_ifd(ExifTags.IFD.Exif).update(when)
    exif.get_ifd(ExifTags.IFD.GPSInfo).update({1: "N", 2: latitude, 3: "W", 4: (84.0, 9.0, 0.0)})
    out = io.BytesIO()
    image.save(out, "JPEG", exif=exif)
    return out.getvalue()


def named(data, name):
    file = io.BytesIO(data)
    file.name = name
    return file


class Device:
    def __init__(self, user, claim):
        self.client, self.claim, self.key, self.revision = Client(), claim, owner_key(user), None
        self.client.force_login(user)
        self.url = f"/claims/{claim.number}/orchard/"

    def post(self, *entries, photo=None):
        batch = json.dumps({"user": self.key, "revision": self.revision, "entries": entries})
        if photo:
            return self.client.post(f"{self.url}sync/", {"batch": batch, "photo": named(photo, "photo")})
        return self.client.post(f"{self.url}sync/", batch, content_type="application/json")

    def send(self, *entries, photo=None):
        """Returns each entry's receipt."""
        self.reply = self.post(*entries, photo=photo).json()
        self.revision = self.reply["revision"]
        return [self.reply["receipts"][sent["id"]] for sent in entries]

    def held(self):
        return list(self.claim.orchard_entries.filter(state="held"))

    def decide(self, decision, entries=None, **values):
        chosen = [held.pk for held in entries or self.held()]
        return submit(self.client, self.url, decision=decision, entries=chosen, **values)
