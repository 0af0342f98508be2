"""Queries whose SQL is built once. The ORM takes several times as long to build one as to run it.

This is the one module that relies on the inside of Django's ORM.
"""

from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache, wraps
from typing import Any, Generic, TypeVar, TypeVarTuple

from django.db import DEFAULT_DB_ALIAS, connection, models
from django.db.models import query

T = TypeVar("T")
M = TypeVar("M", bound=models.Model)
Values = TypeVarTuple("Values")

LARGEST_ID = 2**63 - 1
_already_read: ContextVar[dict[Hashable, list[list[Any]]] | None] = ContextVar("already_read", default=None)


def prepared(build: Callable[[*Values], models.QuerySet[Any, T]]) -> Callable[[*Values], list[T]]:
    """Turns a function that builds a queryset into one that returns its rows.

    `build` runs once, with stand-ins for its arguments, so it may only use them as values in a filter. They
    are whole numbers or text. The queryset may use `select_related`, `only` and `values_list`.
    """

    @cache
    def plan(count: int) -> _Plan[T]:
        slots: Any = map(_Slot, range(count))
        return _Plan(build(*slots))

    @wraps(build)
    def rows(*values: *Values) -> list[T]:
        return plan(len(values)).run(values)

    return rows


def children(manager: models.Manager[M]) -> list[M]:
    """`children(claim.causes)` is `list(claim.causes.all())`, in order of creation if they have no other."""
    related: Any = manager
    parent, field = related.instance, related.field
    if field.remote_field.cache_name in getattr(parent, "_prefetched_objects_cache", ()):
        return list(manager.all())
    rows: list[M] = _children_by(field)(parent.pk)
    for row in rows:
        field.set_cached_value(row, parent)
    return rows


@contextmanager
def one_reading() -> Iterator[None]:
    """Within it, a prepared query runs once for the same arguments. Only for code that writes nothing."""
    token = _already_read.set({})
    try:
        yield
    finally:
        _already_read.reset(token)


def first(rows: Sequence[T]) -> T | None:
    return rows[0] if rows else None


@cache
def _children_by(field: "models.ForeignKey[Any, Any]") -> Callable[[int], list[Any]]:
    rows = field.model._default_manager.all()
    return prepared(lambda pk: (rows if rows.ordered else rows.order_by("pk")).filter(**{field.name: pk}))


class _Slot(models.Expression):
    """Stands among the SQL's parameters for an argument."""

    def __init__(self, position: int) -> None:
        super().__init__(output_field=models.Field())
        self.position = position

    def as_sql(self, compiler: Any, connection: Any) -> Any:
        return "%s", [self]


class _Plan(Generic[T]):
    def __init__(self, queryset: models.QuerySet[Any, T]) -> None:
        compiler: Any = queryset.query.get_compiler(DEFAULT_DB_ALIAS)
        self.sql, self.parameters = compiler.as_sql()
        self.converters = list(compiler.get_converters([column for column, *_ in compiler.select]).items())
        self.make = _maker(queryset, compiler)

    def run(self, values: tuple[Any, ...]) -> list[T]:
        if (read := _already_read.get()) is None:
            read = {}
        if (self, values) not in read:
            read[self, values] = self._fetch(values)
        return [self.make(row) for row in read[self, values]]

    def _fetch(self, values: tuple[Any, ...]) -> list[list[Any]]:
        # An id from an address may be any size, and SQLite cannot even be asked about a larger one.
        if any(isinstance(value, int) and abs(value) > LARGEST_ID for value in values):
            return []
        parameters = [values[each.position] if isinstance(each, _Slot) else each for each in self.parameters]
        with connection.cursor() as cursor:
            cursor.execute(self.sql, parameters)
            rows = [list(row) for row in cursor.fetchall()]
        for place, (converters, column) in self.converters if rows else ():
            for convert in converters:
                for row in rows:
                    row[place] = convert(row[place], column, cursor.db)
        return rows


def _maker(queryset: Any, compiler: Any) -> Callable[[list[Any]], Any]:
    """What turns a row of the database into one of the queryset's."""
    if queryset._iterable_class is query.ValuesListIterable:
        return tuple
    if queryset._iterable_class is not query.ModelIterable or queryset._prefetch_related_lookups:
        raise TypeError("A prepared query gives records or tuples, and prefetches nothing.")
    if compiler.annotation_col_map:
        raise TypeError("A prepared query gives annotations only through values_list.")
    places = compiler.klass_info["select_fields"]
    names = [compiler.select[place][0].target.attname for place in places]
    populators: Any = query.get_related_populators
    joined = populators(compiler.klass_info, compiler.select, DEFAULT_DB_ALIAS)

    def record(row: list[Any]) -> models.Model:
        made: models.Model = queryset.model.from_db(DEFAULT_DB_ALIAS, names, row[places[0] : places[-1] + 1])
        for related in joined:
            related.populate(row, made)
        return made

    return record
