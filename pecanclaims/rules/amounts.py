"""The dollars of one settled loss: the base policy and CTV, apart and together."""

from dataclasses import dataclass
from typing import Any

from pecanclaims.rules.settlement import LossSettlement


@dataclass(frozen=True)
class Amounts:
    damage: int
    indemnity: int
    due_at_claim: int
    held_for_set_out: int
    ctv_indemnity: int
    ctv_due_at_claim: int
    held_for_replanting: int

    @classmethod
    def of(cls, result: dict[str, Any]) -> "Amounts":
        """From one loss of a settlement's JSON, as a frozen claim stores it."""
        ctv = result["ctv"] or {}
        return cls(
            damage=result["damage"],
            indemnity=result["indemnity"],
            due_at_claim=result["due_at_claim"],
            held_for_set_out=result["held_for_set_out"],
            ctv_indemnity=ctv.get("indemnity", 0),
            ctv_due_at_claim=ctv.get("due_at_claim", 0),
            held_for_replanting=ctv.get("held_for_replanting", 0),
        )

    @classmethod
    def settled(cls, loss: LossSettlement) -> "Amounts":
        ctv = loss.ctv
        base = (loss.worksheet.damage, loss.indemnity, loss.due_at_claim, loss.held_for_set_out)
        endorsement = (ctv.indemnity, ctv.due_at_claim, ctv.held_for_replanting) if ctv else (0, 0, 0)
        return cls(*map(int, base), *map(int, endorsement))

    @property
    def indemnities(self) -> tuple[int, int]:
        return self.indemnity, self.ctv_indemnity

    @property
    def total(self) -> int:
        return self.indemnity + self.ctv_indemnity

    @property
    def now(self) -> int:
        return self.due_at_claim + self.ctv_due_at_claim

    @property
    def later(self) -> int:
        return self.held_for_set_out + self.held_for_replanting

    @property
    def ctv_rounding(self) -> int:
        """The endorsement's rounded halves may add a dollar to a loss's indemnity (CTVE 11(b)(2)(xiii))."""
        return self.ctv_due_at_claim + self.held_for_replanting - self.ctv_indemnity

    @property
    def parts_add_up(self) -> bool:
        return self.now + self.later == self.total


def damage_carried(result: dict[str, Any]) -> tuple[int, int]:
    """What one loss of a settlement's JSON hands on to the next, under the base policy and under CTV."""
    if ctv := result["ctv"]:
        return result["damage"], ctv["destroyed_damage"] + ctv["fully_damage"]
    return result["damage"], result["ctv_carried_forward"] or 0
