import pytest

from certifications import services
from tests.certifications.steps import fill_in


@pytest.fixture
def issued(appraised, adjuster):
    """The handbook's certification, with the insured's items still blank."""
    return services.issue_certification(actor=adjuster, claim=appraised, issued_on=appraised.inspected_on)


@pytest.fixture
def filled(issued, appraised, adjuster):
    """The same, filled in and ready to sign."""
    return fill_in(appraised, adjuster)
