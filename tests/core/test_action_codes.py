"""Logic reads action codes and accepted numbers, also where 0.1.0 stored only words."""

from importlib import import_module
from pkgutil import iter_modules

import pytest
from django.apps import apps
from django.db import connection

from appraisals.models import Stand
from appraisals.selectors.samples import StandSample, stand_sample
from appraisals.services import accept_short_sample
from pecanclaims.core import records
from pecanclaims.core.models import Event
from pecanclaims.workflow.selectors.authors import authors
from tests.appraisals import builders
from tests.helpers import fresh

pytestmark = pytest.mark.postgres


def migration(app, name):
    modules = iter_modules(import_module(f"{app}.migrations").__path__)
    [found] = (module.name for module in modules if module.name.endswith(name))
    return import_module(f"{app}.migrations.{found}")


def test_each_kind_of_write_has_a_code_of_its_own_unless_it_names_one(claim, adjuster):
    stand = builders.stand(claim)
    stand = records.update(stand, {"name": "North"}, actor=adjuster, version=stand.version, action="Renamed")
    records.log(stand, actor=adjuster, action="Looked")
    records.log(stand, actor=adjuster, action="Looked", code="looked")
    events = Event.objects.filter(model="appraisals.stand", record_id=stand.pk)
    records.delete(stand, actor=adjuster, version=stand.version)
    assert [event.code for event in events] == ["added", "changed", "other", "looked", "removed"]


def test_an_acceptance_outlives_a_rewording(claim, supervisor, monkeypatch):
    stand = builders.stand(claim, "2A", 500, DDM=20)
    accept_short_sample(actor=supervisor, claim=claim, reason="Flooded")
    monkeypatch.setattr(StandSample, "progress", "in other words")
    assert stand_sample(fresh(stand)).is_accepted
    assert supervisor.pk not in authors(claim)
    Stand.objects.update(trees=499)
    assert not stand_sample(fresh(stand)).is_accepted


def test_old_entries_get_their_codes(claim, supervisor):
    stand = builders.stand(claim)
    old = ["Accepted a short sample", "Asked for a password link by email", "Added stand", "Looked"]
    ids = [records.log(stand, actor=supervisor, action=action).pk for action in old]
    migration("pecanclaims.core", "event_code").give_codes(apps, connection.schema_editor())
    codes = [event.code for event in Event.objects.filter(pk__in=ids)]
    assert codes == [Stand.ACCEPTANCE_CODE, "password_link_asked", "added", "other"]


@pytest.mark.parametrize(("sampled", "stands"), [(20, True), (19, False)])
def test_an_old_acceptance_of_trees_stands_for_the_same_counts(claim, sampled, stands):
    stand = builders.stand(claim, "2A", 1100, DDM=20)
    Stand.objects.update(accepted_counts=f"{sampled} of the 50 sample trees needed for 1,100 trees")
    migration("appraisals", "accepted_numbers").store_numbers(apps, None)
    assert stand_sample(fresh(stand)).is_accepted is stands


def test_an_old_acceptance_of_plots_stands(adjuster):
    claim = builders.native_claim(adjuster)
    builders.plot(builders.sheet(claim), "30")
    Stand.objects.update(accepted_counts="1 of the 4 plots needed for 14.4 acres")
    migration("appraisals", "accepted_numbers").store_numbers(apps, None)
    assert builders.codes(claim) == []
