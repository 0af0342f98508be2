import json
import os

import hypothesis
import pytest
from django.db import connection

from pecanclaims.core.models import Role
from pecanclaims.demo.records import Staff
from tests import cast
from tests.database import django_db_setup  # noqa: F401
from tests.helpers import drop_triggers
from tests.workflow import steps

# The same examples on every run. HYPOTHESIS_PROFILE=deep tries 50 times as many, and new ones each time.
hypothesis.settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=100,
    suppress_health_check=[hypothesis.HealthCheck.too_slow],
)
hypothesis.settings.register_profile(
    "deep", hypothesis.settings.get_profile("seeded"), derandomize=False, max_examples=5000, print_blob=True
)
hypothesis.settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "seeded"))


@pytest.fixture(scope="session", autouse=True)
def flushable_tables():
    """Django empties SQLite between tests with DELETE, which append-only tables refuse."""
    operations = type(connection.ops)
    flush = operations.execute_sql_flush

    def flush_without_triggers(self, statements):
        drop_triggers()
        flush(self, statements)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(operations, "execute_sql_flush", flush_without_triggers)
        yield


@pytest.fixture
def quick_pdfs(monkeypatch):
    """For tests that never open a PDF: skips the slow renderer."""
    monkeypatch.setattr(
        "pecanclaims.core.signing.documents.render_pdf", lambda _, context: json.dumps(context).encode()
    )


@pytest.fixture
def company(db):
    return cast.company()


@pytest.fixture
def adjuster(company):
    return cast.user("ada", Role.ADJUSTER)


@pytest.fixture
def other_adjuster(company):
    return cast.user("otto", Role.ADJUSTER)


@pytest.fixture
def supervisor(company):
    return cast.user("sue", Role.SUPERVISOR)


@pytest.fixture
def other_supervisor(company):
    return cast.user("sam", Role.SUPERVISOR)


@pytest.fixture
def administrator(company):
    return cast.user("alma", Role.ADMINISTRATOR)


@pytest.fixture
def unit(company):
    return cast.unit()


@pytest.fixture
def claim(unit, adjuster):
    """A notice of loss, with nothing appraised."""
    return cast.claim(unit, adjuster)


@pytest.fixture
def appraised(claim):
    """The claim with the stands and sample trees of LASH Exhibit 3."""
    return cast.appraise(claim)


@pytest.fixture
def staff(adjuster, supervisor):
    return Staff(adjuster, supervisor)


@pytest.fixture
def paying(claim):
    """An appraised claim whose damage, $255,200, is above the deductible of $143,000."""
    return cast.appraise(claim, {"2A": (1100, {"undamaged": 10, "DO": 40})})


@pytest.fixture
def submitted(paying, quick_pdfs):
    return steps.submit(paying)


@pytest.fixture
def final(submitted, supervisor):
    return steps.approve(submitted, supervisor)
