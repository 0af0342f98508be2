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
