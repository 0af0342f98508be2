"""One notice for several units, and a notice by telephone."""

import pytest
from django.urls import reverse

from appraisals.models import Claim
from pecanclaims.demo import grower
from tests.helpers import submit
from tests.workflow.growers.steps import url


@pytest.fixture
def units(staff):
    return grower.enter_grower(staff)


def file(client, route, pk, units=(), **values):
    day = str(grower.storm_day())
    notice = {"damaged_on": day, "notice_on": day, "cause_wind": "on", "units": [unit.pk for unit in units]}
    return submit(client, reverse(f"appraisals:{route}", args=[pk]), **notice | values)


def filed():
    return list(Claim.objects.order_by("pk").values_list("unit__number", "adjuster"))


def test_one_notice_gives_each_chosen_unit_a_claim_and_the_policy_lists_them(
    client, units, adjuster, supervisor
):
    client.force_login(supervisor)
    policy = units[0].policy
    response = file(client, "new_for_policy", policy.pk, units[1:], adjuster=adjuster.pk, number="b-2, b-3")
    assert filed() == [("00020000BU", adjuster.pk), ("00030000BU", adjuster.pk)]
    assert response.url == url("loss", Claim.objects.get(number="B-2"))
    assert "B-3" in client.get(policy.get_absolute_url()).text


def test_a_units_own_notice_can_take_in_others(client, units, supervisor):
    client.force_login(supervisor)
    file(client, "new", units[2].pk, units[:1])
    assert filed() == [("00010000BU", None), ("00030000BU", None)]


@pytest.mark.parametrize(
    ("chosen", "values", "said"),
    [
        (0, {}, "Choose at least one unit"),
        (2, {"number": "A"}, "one claim number for each unit"),
        (2, {"number": "A a"}, "already in use"),
        (2, {"number": "A B/2"}, "only letters, digits and hyphens"),
        (3, {}, "Unit 00030000BU already has a notice"),
    ],
)
def test_a_fault_on_any_unit_files_nothing(client, units, supervisor, chosen, values, said):
    client.force_login(supervisor)
    file(client, "new", units[2].pk)
    assert said in file(client, "new_for_policy", units[0].policy_id, units[:chosen], **values).text
    assert Claim.objects.count() == 1


@pytest.mark.slow
def test_any_adjuster_takes_a_notice_by_telephone_and_gains_no_access(
    client, units, other_adjuster, supervisor
):
    client.force_login(other_adjuster)
    policy, search = units[0].policy, reverse("appraisals:find_caller")
    assert all("Ellison" not in client.get(search, {"q": short}).text for short in ("", "e", "e l"))
    pages = (
        client.get(search, {"q": "ellison"}),
        client.get(reverse("appraisals:by_telephone", args=[policy.pk])),
    )
    for page in pages:
        assert "Cora Ellison" in page.text
        assert not [
            private for private in ("555-0142", "cora@", "Orchard Road", "1,200") if private in page.text
        ]

    file(client, "by_telephone", policy.pk, units, adjuster=other_adjuster.pk)
    assert filed() == [(unit.number, None) for unit in units]
    first = Claim.objects.earliest("pk")
    assert first.number in client.get(search).text
    assert {client.get(page).status_code for page in (policy.get_absolute_url(), url("loss", first))} == {404}

    client.force_login(supervisor)
    assert (
        "&amp;".join(f"claim={claim.number}" for claim in Claim.objects.order_by("pk"))
        in client.get(url("loss", first)).text
    )
