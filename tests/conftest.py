import json

import pytest
from django.db import connection

from pecanclaims.core.models import Role
from pecanclaims.core.unchanged import forget_all
from tests import cast
from tests.helpers import drop_triggers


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


@pytest.fixture(autouse=True)
def nothing_remembered():
    """The cast is written with no history, so one test's claim would look like the last one's."""
    forget_all()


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
