import pytest

from pecanclaims.demo import grower


@pytest.fixture
def claims(staff, client, quick_pdfs):
    """Three appraised claims of one loss, with their adjuster logged in."""
    client.force_login(staff.adjuster)
    return grower.appraise_grower(staff)


@pytest.fixture
def prepared(claims, staff):
    """The certifications are out, and the worksheets wait for nothing else."""
    grower.prepare_worksheets(staff, claims)
    return claims
