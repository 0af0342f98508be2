import pytest

from appraisals.models import Claim
from pecanclaims.core.errors import Refused
from pecanclaims.core.models import Event
from pecanclaims.imports import services
from pecanclaims.imports.kinds import KINDS
from pecanclaims.imports.reading import pack, unpack
from policies.models import Price

from .files import FILES, PRICES, load, read, refusal

pytestmark = pytest.mark.postgres


def preview(user, content=PRICES):
    return services.preview(user=user, kind=KINDS["prices"], table=read("prices", content), file_name="p.csv")


@pytest.mark.slow
def test_a_preview_changes_nothing_and_neither_does_a_second_import(supervisor, adjuster):
    for key in ("adm", "prices", "factors", "policies", "notices", "tally"):
        options = {"user": supervisor, "claim": Claim.objects.filter(adjuster=adjuster).first()}
        before = Event.objects.count()
        shown = load(key, apply=False, **options)
        assert Event.objects.count() == before
        assert load(key, **options).changes == shown.changes
        after = Event.objects.count()
        assert not load(key, **options).has_effect
        assert before < after == Event.objects.count()


@pytest.mark.parametrize("key", KINDS)
def test_rows_kept_for_later_come_back_the_same(key):
    rows = read(key, FILES[key]).rows
    assert unpack(KINDS[key], pack(KINDS[key], rows)) == rows != []


def test_problems_of_cells_and_of_records_are_listed_together(db):
    problems = refusal("prices", PRICES.replace(",78,", ",999,").replace("290.50", "abc")).splitlines()
    assert [line.split(":")[0] for line in problems] == ["Row 2, column ctv_min", "Row 3, column tree_price"]


def test_the_history_names_the_user_and_the_file(administrator):
    services.apply_batch(user=administrator, batch=preview(administrator))
    assert set(Event.objects.values_list("actor", "reason")) == {(administrator.pk, "Imported from p.csv")}


def test_applying_a_preview_twice_does_it_once(administrator):
    batch = preview(administrator)
    services.apply_batch(user=administrator, batch=batch)
    services.apply_batch(user=administrator, batch=batch)
    assert Event.objects.count() == 2


def test_a_preview_that_no_longer_holds_is_not_applied(administrator):
    batch = preview(administrator)
    load("adm", FILES["adm"].replace("253.0000", "300"))
    with pytest.raises(Refused, match="changed after this preview"):
        services.apply_batch(user=administrator, batch=batch)
    assert Price.objects.get().tree_price == 300
