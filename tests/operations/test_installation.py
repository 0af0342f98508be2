import pytest
from django.core.management import CommandError

from pecanclaims.core.models import Company
from pecanclaims.core.operations.installation import install_demo, migrate
from pecanclaims.core.operations.models import DemoMark
from tests import cast
from tests.races import at_once, race

pytestmark = [pytest.mark.postgres, pytest.mark.django_db(transaction=True)]


@pytest.fixture(autouse=True)
def own_mark(settings, tmp_path):
    settings.DEMO, settings.DEMO_FILE = False, tmp_path / "demo"


@pytest.mark.slow
def test_a_demo_is_marked_and_filled_once(settings):
    assert [install_demo(cast.company), install_demo(cast.company)] == [True, False]
    assert (Company.objects.count(), settings.DEMO, settings.DEMO_FILE.exists()) == (1, True, True)


@pytest.mark.slow
@race(lock="pecanclaims.core.operations.schema.schema_lock")
def test_two_nodes_that_start_together_fill_one_demo():
    assert sorted(at_once(*[lambda: install_demo(cast.company)] * 2)) == [False, True]
    assert Company.objects.count() == 1


def test_a_demo_is_never_added_to_real_records(company, settings):
    with pytest.raises(CommandError, match="holds real records"):
        install_demo(cast.unit)
    assert not (settings.DEMO or DemoMark.objects.exists())


def test_a_demo_that_is_cut_short_leaves_nothing(settings):
    def fill():
        cast.company()
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        install_demo(fill)
    assert not (Company.objects.exists() or DemoMark.objects.exists() or settings.DEMO_FILE.exists())


def test_a_real_database_is_not_served_as_a_demo_because_of_an_old_mark(company, settings):
    settings.DEMO = True
    settings.DEMO_FILE.touch()
    migrate()
    assert not (settings.DEMO or settings.DEMO_FILE.exists())
