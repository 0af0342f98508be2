import pytest

from pecanclaims.workflow.demo.entering import Staff
from tests import cast
from tests.workflow import steps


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
