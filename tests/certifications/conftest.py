import pytest

from tests import cast
from tests.certifications.steps import certify
from tests.core.signing.conftest import issued

__all__ = ["issued"]


@pytest.fixture
def native(adjuster):
    """A certified claim with 100 destroyed native trees on 2A, under the CTV endorsement."""
    claim = cast.appraise(
        cast.claim(cast.unit(number="2002", type_code="794", ctv=True), adjuster, "2026-00002")
    )
    certify(claim, adjuster)
    return claim
