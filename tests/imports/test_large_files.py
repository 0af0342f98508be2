"""A long file of policies is imported in parts, between which others can save."""

import pytest
from django.db import connection

from pecanclaims.core import records
from pecanclaims.core.errors import Refused
from pecanclaims.imports import parts, services
from pecanclaims.imports.kinds import KINDS
from policies.models import Policy
from tests.races import ON_POSTGRES

from .files import counts, load, many_policies, read, refusal


@pytest.fixture(autouse=True)
def three_are_many(monkeypatch):
    monkeypatch.setattr(parts, "MOST_AT_ONCE", 2)


@pytest.fixture
def preview(supervisor):
    table = read("policies", many_policies(3))
    return services.preview(user=supervisor, kind=KINDS["policies"], table=table, file_name="many.csv")


@pytest.mark.postgres
def test_others_can_write_between_the_parts(transactional_db, adjuster, monkeypatch):
    pauses = []

    def meanwhile(seconds):
        pauses.append((seconds, connection.in_atomic_block, Policy.objects.count()))
        records.log(adjuster, actor=adjuster, action="Saved")

    monkeypatch.setattr(parts, "WHILE_ALONE", (0, 0.11))
    monkeypatch.setattr(parts.time, "sleep", meanwhile)
    assert counts(load("policies", many_policies(3))) == (3, 0, 0)
    if ON_POSTGRES:
        # It has many writers, so the import has no reason to pause.
        assert pauses == []
    else:
        assert [stored for _, _, stored in pauses] == [0, 0, 0, 1, 2, 3]
        assert not any(locked for _, locked, _ in pauses)
        assert [seconds for seconds, _, _ in pauses[:2]] == [0.11, parts.WHILE_OTHERS_WORK[1]]


def test_a_problem_in_the_last_part_keeps_the_whole_file_out(company):
    assert "needs a coverage level" in refusal("policies", many_policies(3).removesuffix("75\n"))
    assert not Policy.objects.exists()


def test_duplicates_in_different_parts_are_questioned(company):
    batch = load("policies", many_policies(3).replace("Grower 2,", "Grower 0.,"), apply=False)
    assert [note.split(":")[0] for note in batch.notes] == [
        "Policy 7000000 may be a duplicate",
        "Policy 7000002 may be a duplicate",
    ]


@pytest.mark.postgres
def test_an_import_that_was_cut_off_says_so_and_can_be_finished(client, supervisor, preview, monkeypatch):
    def cut_off(all_parts, actor):
        yield all_parts[0]
        raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(services, "taking_turns", cut_off)
        services.apply_batch(user=supervisor, batch=preview)
    client.force_login(supervisor)
    assert "Part of it is imported" in client.get(preview.get_absolute_url()).text
    assert "Imported on" in client.post(preview.get_absolute_url(), {"once": "x"}, follow=True).text
    assert Policy.objects.count() == 3


def test_it_stops_at_a_policy_that_changed_after_the_preview(supervisor, preview):
    header, _, second, _ = many_policies(3).splitlines()
    load("policies", f"{header}\n{second.replace(',100,', ',99,')}")
    with pytest.raises(Refused, match="The import stopped at row 3, because records changed"):
        services.apply_batch(user=supervisor, batch=preview)
    assert sorted(Policy.objects.values_list("number", flat=True)) == ["7000000", "7000001"]
