import pytest

from tests.workflow import season


@pytest.fixture
def orchard(adjuster, quick_pdfs):
    """Enters the season's unit with the options given."""
    season.prices()
    return lambda **options: season.enter(adjuster, **options)
