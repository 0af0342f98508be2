"""The handbook's closed lists: stages, kinds of damage and causes of loss."""

from enum import StrEnum


class Stage(StrEnum):
    I = "I"  # noqa: E741
    II = "II"
    III = "III"
    IV = "IV"
    V = "V"


class Kind(StrEnum):
    """Kinds of damage, in the forms' order."""

    DDM = "DDM"
    DDY = "DDY"
    DO = "DO"
    FDDH = "FDDH"
    FDR = "FDR"
    PDP = "PDP"


class Cause(StrEnum):
    WIND = "wind"
    FREEZE = "freeze"
    ICE = "ice"
    DROUGHT = "drought"
    FLOOD = "flood"
    FIRE = "fire"
    IRRIGATION = "irrigation"


DESTROYED = (Kind.DDM, Kind.DDY, Kind.DO)
FULLY_DAMAGED = (Kind.FDDH, Kind.FDR)
PRUNED_OR_FULLY_DAMAGED = (*FULLY_DAMAGED, Kind.PDP)
WATER_CAUSES = frozenset({Cause.DROUGHT, Cause.IRRIGATION})


class PriceBasis(StrEnum):
    """The tree price elected before 2023: to remove, or to replace."""

    RM1 = "RM1"
    RM2 = "RM2"


KIND_NAMES = {
    Kind.DDM: "dead or missing",
    Kind.DDY: "dying",
    Kind.DO: "otherwise destroyed",
    Kind.FDDH: "dehorn",
    Kind.FDR: "reset",
    Kind.PDP: "prune",
}

CAUSE_NAMES = {
    Cause.WIND: "Wind",
    Cause.FREEZE: "Freeze",
    Cause.ICE: "Freezing rain (ice)",
    Cause.DROUGHT: "Drought",
    Cause.FLOOD: "Flood",
    Cause.FIRE: "Fire",
    Cause.IRRIGATION: "Failure of the irrigation water supply",
}
