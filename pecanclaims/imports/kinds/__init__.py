"""The kinds of file, in the order that a new installation needs them."""

from .adm import ADM
from .base import Kind
from .factors import FACTORS
from .notices import NOTICES
from .policies import POLICIES
from .prices import PRICES
from .tally import TALLY

KINDS: dict[str, Kind] = {kind.key: kind for kind in (PRICES, ADM, FACTORS, POLICIES, NOTICES, TALLY)}

__all__ = ["KINDS", "Kind"]
