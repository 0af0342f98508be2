"""The case file: bytes to a `Case`, and a `Case` back to plain JSON values."""

import datetime
from collections.abc import Callable, Mapping
from dataclasses import MISSING, fields, is_dataclass
from decimal import Decimal
from enum import StrEnum
from typing import Any, TypeVar

from pecanclaims.rules.case import (
    Block,
    Case,
    CtvDamage,
    Line,
    Loss,
    Overlap,
    Paid,
    PruneBand,
    Sample,
    SettledElsewhere,
)
from pecanclaims.rules.errors import ImpossibleCase
from pecanclaims.rules.json_values import Value, parse
from pecanclaims.rules.vocabulary import Cause, Kind, PriceBasis, Stage

Read = TypeVar("Read")
Readers = dict[str, Callable[[Value], Any]]

FORMAT = 1
MOST_BYTES = 10_000_000
BLOCK_DECIMALS = (
    "coverage",
    "price",
    "share",
    "price_percent",
    "rm2_price",
    "ctv_min",
    "ctv_max",
    "dehorn_factor",
    "reset_factor",
    "removal_factor",
)


def read_case(data: bytes) -> Case:
    """Raises `ImpossibleCase` for a file of the wrong shape; `settle` checks what the values mean."""
    if len(data) > MOST_BYTES:
        raise ImpossibleCase("", f"a case file is at most {MOST_BYTES // 1_000_000} MB")
    readers: Readers = {
        "format": _format,
        "note": Value.text,
        "crop_year": Value.whole,
        **dict.fromkeys(("olo", "ctv", "cat"), Value.flag),
        "price_basis": lambda value: value.choice(PriceBasis),
        **dict.fromkeys(("limb_adjustment", "olo_trigger"), Value.decimal),
        "blocks": _each(_block),
        "losses": _each(_loss),
    }
    values = parse(data).fields(readers, required=("format", "crop_year", "blocks", "losses"))
    del values["format"]
    return Case(**values)


def case_to_json(case: Case) -> dict[str, Any]:
    """What `json.dumps` turns into a case file. Values at their default are left out."""
    return {"format": FORMAT, **as_json(case), "losses": as_json(case.losses)}


def as_json(value: Any) -> Any:
    """Any part of a case, as a case file holds it."""
    if is_dataclass(value):
        written = {
            field.name: as_json(getattr(value, field.name))
            for field in fields(value)
            if field.compare
            and getattr(value, field.name)
            != (field.default if field.default_factory is MISSING else field.default_factory())
        }
        if isinstance(value, SettledElsewhere):
            return {"date": written.pop("date"), "settled_elsewhere": written}
        return written
    if isinstance(value, Mapping):
        return {str(key): as_json(entry) for key, entry in value.items()}
    if isinstance(value, tuple | list):
        return [as_json(entry) for entry in value]
    if isinstance(value, Decimal):
        return f"{value:f}"
    return str(value) if isinstance(value, StrEnum | datetime.date) else value


def _each(read: Callable[[Value], Read]) -> Callable[[Value], tuple[Read, ...]]:
    return lambda value: tuple(map(read, value.items()))


def _by_block(read: Callable[[Value], Read]) -> Callable[[Value], dict[str, Read]]:
    def read_all(value: Value) -> dict[str, Read]:
        members = value.members()
        by_block = {Value(key, member.place).name(): read(member) for key, member in members.items()}
        if len(by_block) < len(members):
            value.refuse("a block is given twice")
        return by_block

    return read_all


def _format(value: Value) -> None:
    if value.whole() != FORMAT:
        value.refuse(f"this version reads format {FORMAT}, not {value.whole()}")


def _block(value: Value) -> Block:
    readers: Readers = {
        "id": Value.name,
        "stage": lambda stage: stage.choice(Stage),
        **dict.fromkeys(("reported", "actual"), Value.whole),
        **dict.fromkeys(BLOCK_DECIMALS, Value.decimal),
        "native": Value.flag,
        "prune_factors": _each(_prune_band),
    }
    return Block(**value.fields(readers, required=("id", "stage", "reported", "actual")))


def _prune_band(value: Value) -> PruneBand:
    readers = dict.fromkeys(("up_to", "factor"), Value.decimal)
    return PruneBand(**value.fields(readers, required=readers))


def _loss(value: Value) -> Loss | SettledElsewhere:
    readers: Readers = {
        "date": Value.date,
        "causes": _each(lambda cause: cause.choice(Cause)),
        "lines": _each(_line),
        "paid": _paid,
        "shares": _by_block(Value.decimal),
        "later_elsewhere": _each(_later_elsewhere),
        "settled_elsewhere": _settled_elsewhere,
    }
    elsewhere = value.members().get("settled_elsewhere")
    if elsewhere is None or elsewhere.raw is None:
        return Loss(**value.fields(readers, required=("date", "causes", "lines")))
    values = value.fields(readers, required=("date",))
    if any(values[key] for key in values.keys() - {"date", "settled_elsewhere"}):
        elsewhere.refuse("this stands in place of causes, lines and paid; give one or the other")
    return SettledElsewhere(date=values["date"], **values["settled_elsewhere"])


def _later_elsewhere(value: Value) -> SettledElsewhere:
    readers: Readers = {"date": Value.date, "settled_elsewhere": _settled_elsewhere}
    values = value.fields(readers, required=readers)
    return SettledElsewhere(date=values["date"], **values["settled_elsewhere"])


def _paid(value: Value) -> Paid:
    readers = dict.fromkeys(("indemnity", "ctv_indemnity"), Value.whole)
    return Paid(**value.fields(readers, required=("indemnity",)))


def _settled_elsewhere(value: Value) -> dict[str, Any]:
    readers: Readers = {
        "damage": _by_block(Value.whole),
        "indemnity": Value.whole,
        "ctv_damage": _by_block(_ctv_damage),
        "ctv_indemnity": Value.whole,
    }
    return value.fields(readers, required=("damage", "indemnity"))


def _ctv_damage(value: Value) -> CtvDamage:
    return CtvDamage(**value.fields(dict.fromkeys(("destroyed", "fully"), Value.whole)))


def _line(value: Value) -> Line:
    readers: Readers = {
        "block": Value.name,
        "trees": Value.whole,
        "sample": _sample,
        "certified": _certified,
        "none_left": _each(lambda kind: kind.choice(Kind)),
        "overlaps": _each(_overlap),
        "set_out": Value.whole,
    }
    return Line(**value.fields(readers, required=("block", "trees")))


def _sample(value: Value) -> Sample:
    readers: Readers = dict.fromkeys(("undamaged", *map(str, Kind)), Value.whole)
    return Sample(**value.fields(readers | {"PDP": _each(Value.decimal)}))


def _certified(value: Value) -> dict[Kind, int]:
    return {Kind(kind): trees for kind, trees in value.fields(dict.fromkeys(Kind, Value.whole)).items()}


def _overlap(value: Value) -> Overlap:
    readers = dict.fromkeys(("loss", "trees"), Value.whole)
    return Overlap(**value.fields(readers, required=readers))
