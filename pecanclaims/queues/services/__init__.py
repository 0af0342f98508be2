from .assigning import assign
from .spot_checks import add_spot_check, draw_spot_checks, record_findings

__all__ = ["add_spot_check", "assign", "draw_spot_checks", "record_findings"]
