"""The printed Grove Identification Map."""

from typing import Any

from pecanclaims.core.formats import day
from pecanclaims.core.models import Signer, User
from pecanclaims.core.signing.paper import Content, PaperForm, register

from ..access import lock_policy
from .access import get_map
from .models import GroveMap
from .outlines import HEIGHT, WIDTH, Outline, points

# A label's plate, in the sheet's units: wide enough for any letter of the monospaced font.
LETTER, PLATE = 10, 24


class GroveMapForm(PaperForm[GroveMap]):
    key = "grove-map"
    title = "Grove Identification Map"
    template = "print/grove_map.html"
    model = GroveMap

    def get(self, user: User, pk: int) -> GroveMap:
        return get_map(user, pk)

    def content(self, record: GroveMap, *, blank: bool = False) -> Content:
        unit, claim = record.unit, record.claim
        heading = {
            "insured": unit.policy.insured.name,
            "policy": unit.policy.number,
            "unit": unit.number,
            "crop_year": str(unit.policy.crop_year),
            "county": f"{unit.policy.county}, {unit.policy.state}",
            "location": unit.location,
            "claim": claim.number if claim else "",
            "damaged_on": day(claim.damaged_on) if claim else "",
        }
        if blank:
            return heading
        return heading | {
            "picture": record.picture.sha256 if record.picture else "",
            "blocks": [_drawn(block, label_at_top=True) for block in record.blocks],
            "stands": [_drawn(stand, label_at_top=False) for stand in record.stands],
            "notes": record.notes,
        }

    def page_url(self, record: GroveMap) -> str:
        return record.get_absolute_url()

    def reference(self, record: GroveMap) -> str:
        return record.claim.number if record.claim else record.unit.number

    def lock(self, record: GroveMap, actor: User | None) -> None:
        lock_policy(record.unit.policy_id)

    def claim_of(self, record: GroveMap) -> Any:
        return record.claim

    def signers(self, record: GroveMap) -> tuple[Signer, ...]:
        return ()


def _drawn(outline: Outline, *, label_at_top: bool) -> Content:
    """A block's label sits on its highest edge, which leaves its middle to the stands' labels."""
    corners = outline["corners"]
    if label_at_top:
        edges = zip(corners, corners[1:] + corners[:1], strict=True)
        corners = list(min(edges, key=lambda edge: edge[0][1] + edge[1][1]))
    x, y = (sum(axis) // len(corners) for axis in zip(*corners, strict=True))
    width = LETTER * (len(outline["label"]) + 1)
    left = min(max(x - width // 2, 0), WIDTH - width)
    top = min(max(y - PLATE // 2, 0), HEIGHT - PLATE)
    return {"label": outline["label"], "points": points(outline), "left": left, "top": top, "width": width}


GROVE_MAP = register(GroveMapForm())
