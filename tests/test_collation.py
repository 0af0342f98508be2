"""The two databases differ as real ones do, so that a test run on both can tell."""

import pytest
from django.db import connection

from policies.models import Insured


@pytest.mark.postgres
def test_postgresql_sorts_as_a_dictionary_does_and_sqlite_by_code_point(db):
    Insured.objects.bulk_create(Insured(name=name) for name in ("East", "barn", "Zed", "Ébano"))
    wanted = {"postgresql": ["barn", "East", "Ébano", "Zed"], "sqlite": ["East", "Zed", "barn", "Ébano"]}
    assert list(Insured.objects.order_by("name").values_list("name", flat=True)) == wanted[connection.vendor]
