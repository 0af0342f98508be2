"""One keystroke of the tally page, applied once however often it is sent."""

import uuid
from typing import Any

from django.db import IntegrityError, transaction

from pecanclaims.core.errors import Refused, Stale
from pecanclaims.core.models import Receipt, User

from ..models import Plot, Stand
from ..selectors.samples import trees_of
from .trees import add_plot_tree, add_tree, correct_tree, remove_tree


def apply_entry(*, actor: User, home: Stand | Plot, key: uuid.UUID, **entry: Any) -> None:
    """The receipt stops a late repeat from bringing back a tree that has since been undone."""
    receipt = f"tally-{key}"
    try:
        with transaction.atomic():
            Receipt.objects.create(key=receipt)
            _apply(actor, home, **entry)
    except IntegrityError:
        if not Receipt.objects.filter(pk=receipt).exists():
            raise
    except Stale as error:
        changed = [f"{event.actor_name} changed this tree in the meantime." for event in error.events]
        raise Refused(changed[-1:] or "This tree was changed in the meantime.") from error


def _apply(
    actor: User, home: Stand | Plot, *, action: str, uid: uuid.UUID, version: int | None, **values: Any
) -> None:
    if action == "add" and isinstance(home, Plot):
        add_plot_tree(actor=actor, plot=home, uid=uid, **values)
    elif action == "add" and isinstance(home, Stand):
        add_tree(
            actor=actor, stand=home, uid=uid, condition=values["condition"], canopy_loss=values["canopy_loss"]
        )
    elif not (tree := trees_of(home).filter(uid=uid).first()):
        if action == "correct":
            raise Refused("This tree is not in the tally.")
    elif action == "correct":
        correct_tree(actor=actor, tree=tree, version=version, **values)
    else:
        remove_tree(actor=actor, tree=tree, version=version)
