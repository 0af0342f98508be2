"""The printed worksheet for actual CTV prices (CTVE 7)."""

from pecanclaims.core.errors import Blocker
from pecanclaims.core.formats import number
from pecanclaims.core.signing.paper import Content
from pecanclaims.rules.ctv_prices import YEARS_OF_SALES, ActualPrice
from pecanclaims.rules.vocabulary import Stage

from ..links import link
from ..models import Policy
from ..selectors.actuarial import Tables
from ..selectors.ctv_prices import CtvLine, ctv_lines, sales_years
from ..selectors.summary import missing_value
from .base import PolicyPaper, policy_heading


class CtvPricesPaper(PolicyPaper):
    key = "ctv-prices"
    title = "Actual CTV Price Worksheet"
    template = "print/ctv_prices.html"

    def content(self, record: Policy, *, blank: bool = False) -> Content:
        sales = [] if blank else sales_years(record)
        if not sales:
            return policy_heading(record) | {"blank_rows": [""] * YEARS_OF_SALES}
        tables = Tables(record)
        lines = list(ctv_lines(record, tables).values())
        worked = next((line.worked for line in lines if line.worked), None)
        return policy_heading(record) | {
            "sales": [
                {
                    "crop_year": year.crop_year,
                    "gross_sales": number(year.gross_sales),
                    "trees": number(year.trees),
                    "per_tree": str(worked.sales_per_tree[year.crop_year]) if worked else "",
                }
                for year in sales
            ],
            "average": str(worked.average_sales) if worked else "",
            "lines": [_line(line) for line in lines],
            "made_up": tables.made_up,
        }

    def page_url(self, record: Policy) -> str:
        return link("ctv_prices", record.pk)

    def holds(self, record: Policy) -> list[Blocker]:
        lines, back = ctv_lines(record, Tables(record)).values(), self.page_url(record)
        return [missing_value(line.block, m.name, m.words, back) for line in lines for m in line.missing]


def _line(line: CtvLine) -> Content:
    block = line.block
    codes = {"type": block.type_code, "practice": block.practice_code, "stage": block.stage}
    if line.worked is None:
        return codes
    prices = line.worked.stages[Stage(block.stage)]
    return {
        **codes,
        "stage_factor": str(prices.stage_factor or ""),
        "average_revenue": str(prices.average_revenue),
        "reference_revenue": str(prices.reference_revenue),
        "prices": [_price("Maximum", prices.maximum), _price("Minimum", prices.minimum)],
    }


def _price(name: str, price: ActualPrice) -> Content:
    return {"name": name} | {step: str(figure) for step, figure in vars(price).items()}
