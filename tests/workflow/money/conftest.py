import pytest

from tests.workflow.steps import finalize

from . import orchard
from .totals import check_totals


@pytest.fixture
def enter(adjuster, supervisor, quick_pdfs):
    """Enters the unit with the options given. However the test ends, every page must give the same totals."""
    orchard.prices()
    yield lambda **options: orchard.enter(adjuster, **options)
    check_totals(supervisor)


@pytest.fixture
def unit(enter):
    return enter()


@pytest.fixture
def storm(unit, adjuster, supervisor):
    return finalize(orchard.storm_on(unit, adjuster), supervisor)
