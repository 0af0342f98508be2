"""The printed forms of a policy."""

from pecanclaims.core.signing.paper import register

from .ctv_prices import CtvPricesPaper
from .pair import PairPaper
from .paw import PawPaper
from .summary import SummaryPaper

PAW = register(PawPaper())
PAIR = register(PairPaper())
SUMMARY = register(SummaryPaper())
CTV_PRICES = register(CtvPricesPaper())
