"""Form fields that take what people type and show values as the handbook prints them.

All are text inputs: a number input would let the mouse wheel change a figure.
"""

from datetime import date
from decimal import Decimal
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils import timezone

from pecanclaims.core import parsing

from .fonts import validate_printable
from .formats import day
from .names import NAME_LENGTH

Bound = Decimal | int | str


class TypedField(forms.Field):
    """A text input that one function reads and another writes."""

    inputmode = "text"
    blank: str | None = None

    def parse(self, text: str) -> Any:
        raise NotImplementedError

    def show(self, value: Any) -> str:
        return str(value)

    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        return {"inputmode": self.inputmode, "autocomplete": "off"} | widget.attrs

    def prepare_value(self, value: Any) -> Any:
        return value if value is None or isinstance(value, str) else self.show(value)

    def to_python(self, value: Any) -> Any:
        # A disabled field is cleaned from its initial value, which is not text.
        text = self.show(value) if isinstance(value, Decimal | date) else str("" if value is None else value)
        if not parsing.tidy(text):
            return self.blank
        try:
            return self.parse(text)
        except ValueError as error:
            raise ValidationError(str(error), code="invalid") from None


class NumberField(TypedField):
    """A decimal with at most `places` places, from 0 to 99,999 unless other bounds are given."""

    inputmode = "decimal"
    default_places = 1
    default_range: tuple[Bound, Bound] = (0, 99_999)

    def __init__(
        self,
        *,
        places: int | None = None,
        min_value: Bound | None = None,
        max_value: Bound | None = None,
        **kwargs: Any,
    ) -> None:
        self.places = self.default_places if places is None else places
        self.min_value = Decimal(str(self.default_range[0] if min_value is None else min_value))
        self.max_value = Decimal(str(self.default_range[1] if max_value is None else max_value))
        if self.min_value < 0:
            self.inputmode = "text"  # A phone's number pad has no minus sign.
        super().__init__(**kwargs)

    def parse(self, text: str) -> Any:
        return parsing.parse_number(text, places=self.places)

    def show(self, value: Any) -> str:
        number = Decimal(str(value))
        needed = -int(number.normalize().as_tuple().exponent)
        return f"{number:,.{max(self.places, needed)}f}"

    def show_bound(self, bound: Decimal) -> str:
        return f"{bound:,f}"

    def validate(self, value: Any) -> None:
        super().validate(value)
        if value is None:
            return
        if value < self.min_value:
            raise ValidationError(f"Enter {self.show_bound(self.min_value)} or more.", code="min_value")
        if value > self.max_value:
            raise ValidationError(f"Enter {self.show_bound(self.max_value)} or less.", code="max_value")


class FactorField(NumberField):
    """A plain factor such as .400 or 1.689."""

    default_places = 3
    default_range: tuple[Bound, Bound] = (0, "9.999")

    def parse(self, text: str) -> Any:
        if "%" in text:
            return parsing.parse_percent(text, places=self.places)
        return super().parse(text)

    def show(self, value: Any) -> str:
        shown = super().show(value)
        return shown[1:] if shown.startswith("0.") else shown


class PercentField(FactorField):
    """75, 75% and .75 all clean to Decimal("0.750"). Bounds are fractions too."""

    inputmode = "text"  # A phone's number pad has no % sign, which 1% needs.
    default_range = (0, 1)

    def parse(self, text: str) -> Decimal:
        return parsing.parse_percent(text, places=self.places, lowest=self.min_value, highest=self.max_value)

    def show(self, value: Any) -> str:
        fraction = Decimal(str(value))
        return self.show_bound(fraction) if fraction > 1 else super().show(value)

    def show_bound(self, bound: Decimal) -> str:
        return f"{bound.scaleb(2).normalize():f}%"


class MoneyField(NumberField):
    """Dollars and cents, as a Decimal."""

    default_places = 2
    default_range = (0, "999999.99")

    def parse(self, text: str) -> Decimal:
        return parsing.parse_money(text, places=self.places)


class CountField(NumberField):
    """A whole number, as an int."""

    inputmode = "numeric"
    default_places = 0
    default_range = (0, 9_999_999)

    def parse(self, text: str) -> int:
        return parsing.parse_count(text)


class DollarsField(CountField):
    """Whole dollars, as an int."""

    default_range = (0, 999_999_999)

    def parse(self, text: str) -> int:
        return int(parsing.parse_money(text, places=0))


class YearField(CountField):
    default_range = (parsing.FIRST_YEAR, parsing.LAST_YEAR)

    def parse(self, text: str) -> int:
        return parsing.parse_year(text)

    def show(self, value: Any) -> str:
        return str(value)

    def show_bound(self, bound: Decimal) -> str:
        return str(bound)


class DateField(TypedField):
    """With `past=True`, a date after today in the company's time zone is refused."""

    def __init__(self, *, past: bool = False, **kwargs: Any) -> None:
        self.past = past
        super().__init__(**kwargs)

    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        return {"placeholder": "MM/DD/YYYY"} | super().widget_attrs(widget)

    def parse(self, text: str) -> date:
        return parsing.parse_date(text)

    def show(self, value: Any) -> str:
        return day(value)

    def validate(self, value: Any) -> None:
        super().validate(value)
        if self.past and value and value > timezone.localdate():
            raise ValidationError(f"{self.show(value)} is in the future.", code="future")


class StageField(TypedField):
    """iii, 3, D03 and "stage III" all clean to "III"."""

    blank = ""

    def parse(self, text: str) -> str:
        return parsing.parse_stage(text).value


class CodeField(TypedField):
    """A numeric code of fixed length; 2 cleans to "002"."""

    inputmode = "numeric"
    blank = ""

    def __init__(self, *, digits: int, **kwargs: Any) -> None:
        self.digits = digits
        super().__init__(**kwargs)

    def parse(self, text: str) -> str:
        return parsing.parse_code(text, digits=self.digits)


class YesNoField(forms.TypedChoiceField):
    """Two radio buttons, so that an unanswered question is None and never No."""

    widget = forms.RadioSelect

    def __init__(self, **kwargs: Any) -> None:
        kwargs.setdefault("choices", [("yes", "Yes"), ("no", "No")])
        super().__init__(coerce=parsing.parse_yes_no, empty_value=None, **kwargs)

    def prepare_value(self, value: Any) -> Any:
        try:
            return "yes" if parsing.parse_yes_no(str(value)) else "no"
        except ValueError:
            return value

    def to_python(self, value: Any) -> Any:
        return super().to_python(self.prepare_value(value))

    def has_changed(self, initial: Any, data: Any) -> bool:
        return super().has_changed(self.prepare_value(initial), data)


class NoteField(forms.CharField):
    """Free text over several lines."""

    def __init__(self, *, max_length: int = 2000, rows: int = 3, **kwargs: Any) -> None:
        kwargs.setdefault("widget", forms.Textarea(attrs={"rows": rows}))
        super().__init__(max_length=max_length, **kwargs)

    def to_python(self, value: Any) -> str | None:
        # Browsers count a line break as one character but send two.
        return super().to_python(value.replace("\r\n", "\n") if isinstance(value, str) else value)


class IdentifierField(forms.CharField):
    """A policy, claim or block number, which may have been through a spreadsheet."""

    def to_python(self, value: Any) -> str:
        return parsing.parse_identifier(super().to_python(value) or "")


class NameField(forms.CharField):
    """The name of a person, a company or a trust, which the forms must be able to print."""

    default_validators = [validate_printable]

    def __init__(self, *, max_length: int = NAME_LENGTH, **kwargs: Any) -> None:
        super().__init__(max_length=max_length, **kwargs)
