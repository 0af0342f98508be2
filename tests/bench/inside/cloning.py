"""Filling a SQLite installation with copies of claims, each with its insured, policy, trees and history."""

from django.apps import apps
from django.db import connection, models, transaction

from appraisals.models import Claim
from pecanclaims.core.models import Document, Event
from pecanclaims.core.models.base import Scoped
from pecanclaims.queues.models import Standing
from policies.models import Insured, Policy

# Copy n of a row has the row's id plus n times this.
SPAN = 100_000
CURRENT_SHARE = 0.2
PLAIN_IDS = {"policy_id", "claim_id", "record_id"}


@transaction.atomic
def stock(total, originals):
    """Leaves `total` claims. Each of `originals` must be the only claim of its policy."""
    claims = Claim.objects.filter(pk__in=originals)
    wanted = total - Claim.objects.count()
    current = round(wanted * CURRENT_SHARE)
    last_copy = 0
    for ended, count in ((1, wanted - current), (0, current)):
        policies = list(claims.filter(standing__ended=ended).values_list("unit__policy", flat=True))
        rounds, rest = divmod(count, len(policies))
        for some, copies in ((policies, rounds), (policies[:rest], 1)):
            _copy(_rows_of(some), last_copy + 1, last_copy + copies)
            last_copy += copies
    assert Claim.objects.count() == total


def _rows_of(policies):
    """Ids by model. Documents and their files are not copied: the copies point to the originals'."""
    insureds = _ids(Insured.objects.filter(pk__in=Policy.objects.filter(pk__in=policies).values("insured")))
    rows, before = {Insured: insureds}, None
    while rows != before:
        before = dict(rows)
        for model in apps.get_models():
            ties = [models.Q(**{f"{f.name}__in": before[f.related_model]}) for f in _keys(model, before)]
            if issubclass(model, Scoped) and model is not Document:
                ties.append(models.Q(policy_id__in=policies))
            if model is Event:
                ties.append(models.Q(model=Insured._meta.label_lower, record_id__in=insureds))
            if ties:
                rows[model] = _ids(model.objects.filter(models.Q(*ties, _connector=models.Q.OR)))
    return rows


def _ids(rows):
    return set(rows.values_list("pk", flat=True))


def _keys(model, copied):
    return [field for field in model._meta.concrete_fields if field.related_model in copied]


def _copy(rows, first, last):
    numbers = f"WITH RECURSIVE copies(n) AS (SELECT {first} UNION SELECT n + 1 FROM copies WHERE n < {last})"
    with connection.cursor() as cursor:
        for model, ids in rows.items():
            table, fields = model._meta.db_table, model._meta.concrete_fields
            columns = ", ".join(f'"{field.column}"' for field in fields)
            values = ", ".join(_value(field, rows) for field in fields)
            chosen = f"{model._meta.pk.column} IN ({', '.join(map(str, ids))})"
            cursor.execute(
                f"{numbers} INSERT INTO {table} ({columns}) "
                f"SELECT {values} FROM copies CROSS JOIN {table} WHERE {chosen}"
            )


def _value(field, copied):
    column = f'"{field.column}"'
    if field.primary_key or field.related_model in copied or field.name in PLAIN_IDS:
        return f"{column} + n * {SPAN}"
    if (field.model, field.name) == (Standing, "turn"):
        return f"turn + n * {SPAN} * (1 - 2 * ended)"
    if isinstance(field, models.UUIDField):
        return "lower(hex(randomblob(16)))"
    if field.name == "number" and field.model in (Claim, Policy):
        return "number || '-' || n"
    return column
