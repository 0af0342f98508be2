import pytest

from tests.workflow import season
from tests.workflow.endings.steps import STAND


@pytest.fixture
def unit(supervisor):
    season.prices()
    return season.enter(supervisor)


@pytest.fixture
def storm(unit, adjuster):
    """It destroys a stand of 600 trees, which pays $80,000."""
    return season.loss(unit, adjuster, STAND)
