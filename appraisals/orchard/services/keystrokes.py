"""Release 0.1.0's tally page sent keystrokes in a format of its own. Each is received as an entry."""

import dataclasses
import json
from typing import Any
from uuid import UUID

from django.db import transaction
from django.utils import timezone

from appraisals.models import Claim, Plot, SampleTree, Stand
from appraisals.selectors.samples import trees_of
from pecanclaims.core import records
from pecanclaims.core.errors import Refused, Stale
from pecanclaims.core.models import Receipt, User
from policies.access import lock_policy

from ..entries import Marks, PlotMarks
from ..incoming import RawEntry, arrivals
from ..models import Entry
from .sync import receive


@transaction.atomic
def apply_entry(*, actor: User, home: Stand | Plot, key: UUID, **entry: Any) -> None:
    """Raises `Refused` and keeps nothing, where a device's entry would be held."""
    for receipt in _receive(actor, home, key, entry, warned=True):
        if receipt.state == Entry.State.HELD:
            raise Refused(receipt.why_held)


@transaction.atomic
def hand_over_entry(*, actor: User, home: Stand | Plot, key: UUID, refusal: str = "", **entry: Any) -> None:
    """For one left in a browser: it is applied or held. `refusal` is the answer that it has already had."""
    _receive(actor, home, key, entry, warned=False, refusal=refusal)


def _receive(
    actor: User, home: Stand | Plot, key: UUID, sent: dict[str, Any], *, warned: bool, refusal: str = ""
) -> list[Entry]:
    claim: Claim = home.claim if isinstance(home, Stand) else home.sheet.claim
    lock_policy(claim.unit.policy_id)
    tree = trees_of(home).filter(uid=sent["uid"]).first()
    if (tree and sent["action"] == "add") or Receipt.objects.filter(pk=f"tally-{key}").exists():
        return []
    body = _as_entry(home, tree, sent) | {"id": key, "at": timezone.now().isoformat(), "warned": warned}
    [arrival] = arrivals([RawEntry.model_validate_json(json.dumps(body, default=str))], {})
    if tree is None and sent["action"] == "correct":
        refusal = refusal or "This tree is not in the tally."
    # A keystroke that waited behind another for the same tree has no version.
    elif tree and (warned or sent.get("version")):
        refusal = refusal or _why_stale(tree, sent.get("version"))
    if arrival.entry is None:
        refusal = refusal or "Choose the tree’s class."
    return receive(actor=actor, claim=claim, arrivals=[dataclasses.replace(arrival, fault=refusal)]).new


def _as_entry(home: Stand | Plot, tree: SampleTree | None, sent: dict[str, Any]) -> dict[str, Any]:
    marks = {name: sent[name] for name in PlotMarks.model_fields if sent.get(name) is not None}
    place = {"stand": home.pk} if isinstance(home, Stand) else {"plot": home.uid}
    if sent["action"] == "add":
        return {"kind": "tree" if "stand" in place else "plot_tree", "uid": sent["uid"], **place, **marks}
    was = {name: getattr(tree, name) for name in Marks.model_fields} if tree else {"condition": "undamaged"}
    if sent["action"] == "remove":
        return {"kind": "removal", "tree": sent["uid"], "was": was}
    stage = tree.reduced_stage if tree else ""
    return {"kind": "correction", "tree": sent["uid"], "was": was, "stage": stage, **place, **marks}


def _why_stale(tree: SampleTree, version: int | None) -> str:
    try:
        records.current(tree, version=version)
    except Stale as error:
        who = error.events[-1].actor_name if error.events else "Someone"
        return f"{who} changed this tree in the meantime."
    return ""
