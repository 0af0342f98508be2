"""A storm gathers its claims, and its page adds up what they cost."""

import datetime
import re

import pytest
from django.urls import reverse

from appraisals.models import Claim
from pecanclaims.core.counties import find_county
from pecanclaims.queues.models import Standing, Storm
from pecanclaims.queues.standings import catch_up, rebuild
from pecanclaims.queues.storms import services
from pecanclaims.queues.storms.county_map import county_map
from pecanclaims.queues.storms.selectors import storm_figures, without_notice
from policies.models import Insured, Policy, Price, Unit
from tests import cast
from tests.api.calls import Caller
from tests.helpers import fresh, submit
from tests.workflow.payments.builders import corrected, finalized, pay, set_today

DAY = datetime.timedelta(days=1)
TYPED = {"name": "Hurricane Éva", "began_on": "9/19/25", "cause": "wind", "counties": "GA: Dougherty, Lee"}


def record(actor, **values):
    dates = {"began_on": cast.DAMAGED_ON, "ended_on": cast.DAMAGED_ON + DAY}
    usual = {"name": "Hurricane Éva", "cause": "wind", "counties": "GA-095 GA-177"}
    return services.save_storm(actor=actor, values=usual | dates | values)


@pytest.fixture
def storm(supervisor):
    return record(supervisor)


@pytest.fixture
def file(adjuster):
    """Files a claim on a policy of its own."""

    def file(number, *dated, county="095", **cause):
        unit = cast.unit(number)
        Policy.objects.filter(pk=unit.policy_id).update(county_code=county)
        return cast.claim(fresh(unit), adjuster, number, *dated, **cause)

    return file


def members(storm):
    catch_up()
    return sorted(Standing.objects.filter(storm=storm).values_list("claim__number", flat=True))


@pytest.mark.postgres
def test_claims_join_by_date_cause_and_county_whether_filed_before_or_after(supervisor, file):
    file("BEFORE")
    file("ICE", cause="ice")
    file("ELSEWHERE", county="007")
    file("EARLY", cast.DAMAGED_ON - DAY)
    catch_up()
    storm = record(supervisor)
    file("AFTER", cast.DAMAGED_ON + DAY, county="177")
    file("LATE", cast.DAMAGED_ON + 2 * DAY)
    assert members(storm) == ["AFTER", "BEFORE"]
    values = {"counties": "GA-007 GA-177"}
    services.save_storm(actor=supervisor, storm=storm, values=values, version=storm.version)
    assert members(storm) == ["AFTER", "ELSEWHERE"]


def test_a_later_storm_takes_no_claim_from_an_earlier_one_until_that_is_removed(storm, supervisor, claim):
    second = record(supervisor, name="Tornado")
    assert (members(storm), members(second)) == ([claim.number], [])
    services.move_claims(actor=supervisor, claims=[claim], storm=storm)
    services.remove_storm(actor=supervisor, storm=storm, version=storm.version)
    assert members(second) == [claim.number]


def test_a_move_takes_the_growers_units_along_and_outlasts_edits_and_corrections(
    client, storm, supervisor, file
):
    flood = finalized(file("FLOOD", cause="flood"), supervisor, due=500)
    second_unit = Unit.objects.create(policy=flood.unit.policy, number="00020000BU")
    cast.claim(second_unit, None, "FLOOD-2", cause="flood")
    wind = file("WIND")
    client.force_login(supervisor)
    submit(client, reverse("storms:move", args=["FLOOD"]), storm=storm.pk, others="FLOOD-2", reason="Surge")
    submit(client, reverse("storms:move", args=["WIND"]), storm="")
    corrected(flood, supervisor, due=400)
    catch_up()
    services.save_storm(actor=supervisor, storm=storm, values={"name": "Eva"}, version=storm.version)
    assert members(storm) == ["FLOOD", "FLOOD-2", "FLOOD-C"]
    assert storm.get_absolute_url() in client.get("/claims/FLOOD-2/").text
    assert "Taken out of every storm" in client.get(f"/claims/{wind.number}/history/").text


@pytest.mark.slow
def test_lists_exports_and_the_api_find_and_filter_by_storm(client, storm, supervisor, file):
    finalized(file("INSIDE"), supervisor, due=700)
    finalized(file("OUTSIDE", cause="ice"), supervisor, due=300)
    client.force_login(supervisor)
    pages = [
        "/claims/",
        "/payments/",
        *(reverse(f"exports:{n}", args=["csv"]) for n in ("claims", "payments")),
    ]
    wanted = {"q=eva": "INSIDE", f"storm={storm.pk}": "INSIDE", "storm=none": "OUTSIDE"}
    for page in pages:
        for query, number in wanted.items():
            found = set(re.findall("INSIDE|OUTSIDE", client.get(f"{page}?{query}").text))
            assert found == {number}, (page, query)
    assert "Hurricane Éva" in client.get(pages[2]).text
    seasons = (client.get(reverse("exports:season"), {"storm": name}) for name in ("", storm.name, "none"))
    assert [page.context["season"].total["indemnity"] for page in seasons] == [1_000, 700, 300]
    api = Caller(supervisor)
    assert [claim["storm"] for claim in api.get("claims").json()["items"]] == ["Hurricane Éva", None]
    assert [claim["number"] for claim in api.get("claims?storm=hurricane+eva").json()["items"]] == ["INSIDE"]
    assert api.get("claims?storm=Other").json()["items"] == []
    assert api.get("claims/INSIDE").json()["storm"] == "Hurricane Éva"


@pytest.mark.postgres
def test_each_dollar_is_counted_once_under_its_own_label(client, storm, supervisor, file, monkeypatch):
    set_today(monkeypatch, cast.DAMAGED_ON + 8 * DAY)
    pay(finalized(file("PAID"), supervisor, due=1_000, set_out=20_000), supervisor)
    finalized(file("DUE", county="177"), supervisor, due=300)
    stopped = finalized(file("STOPPED"), supervisor, due=50)
    correction = cast.appraise(cast.claim(stopped.unit, None, "CORRECTION"))
    Claim.objects.filter(pk=correction.pk).update(corrects=stopped)
    cast.appraise(file("APPRAISED"), {"2A": (1100, {"undamaged": 10, "DO": 40})})
    cast.claim(file("NOTICE", cast.DAMAGED_ON + DAY).unit, None, "SECOND-NOTICE")
    file("NO-PRICE", county="177")
    rebuild(Claim.objects.all())
    figures = storm_figures(storm)
    # (255,200 of damage - 143,000) x .947; and (1,000 x $253 + 1,000 x $290) x 75%.
    dollars = {"paid": 1_000, "to_pay": 300, "waiting": 50, "held": 20_000}
    dollars |= {"estimated": 106_478, "protection": 407_250}
    assert +figures.total == dollars | {"losses": 7, "finalized": 3, "indemnity": 21_350, "unknown": 1}
    assert [figures.by_county["GA-177"][name] for name in ("losses", "to_pay", "unknown")] == [2, 300, 1]
    assert [claims for _, claims in figures.ages] == [1, 6, 0, 0]
    assert {pk: load["in_hand"] for pk, load in figures.by_adjuster.items()} == {
        stopped.adjuster_id: 3,
        None: 2,
    }
    client.force_login(supervisor)
    page = client.get(storm.get_absolute_url(), {"map": "estimated"}).text
    assert "<title>Dougherty County, GA: $106,478</title>" in re.sub(r"\s*([<>])\s*", r"\1", page)
    assert "U.S. Census Bureau" in page


def test_the_estimate_follows_the_prices(storm, paying):
    catch_up()
    before = storm_figures(storm).total["estimated"]
    price = Price.objects.get(stage="III")
    price.tree_price *= 2
    price.save()
    catch_up()
    assert storm_figures(storm).total["estimated"] > before > 0
    price.delete()
    catch_up()
    assert +storm_figures(storm).total == {"losses": 1, "unknown": 1}


@pytest.mark.postgres
def test_those_to_telephone_are_insured_there_that_year_and_have_given_no_notice(
    client, storm, supervisor, file
):
    file("NOTICED")
    file("FLOODED", cause="flood")
    file("ICED-LATER", cast.DAMAGED_ON + 90 * DAY, cause="ice")
    services.move_claims(actor=supervisor, claims=[file("MOVED", cast.DAMAGED_ON + 5 * DAY)], storm=storm)
    for number, values in {"QUIET": {}, "FAR": {"county_code": "007"}, "OLD": {"crop_year": 2025}}.items():
        Policy.objects.filter(pk=cast.unit(number).policy_id).update(**values)
    Insured.objects.update(phone="229-555-0100")
    catch_up()
    assert [policy["number"] for policy in without_notice(storm)] == ["ICED-LATER", "QUIET"]
    client.force_login(supervisor)
    assert 'href="tel:229-555-0100"' in client.get(storm.get_absolute_url()).text
    assert "229-555-0100" in client.get(reverse("storms:to_call", args=[storm.pk, "csv"])).text


@pytest.mark.parametrize(
    ("typed", "stored"),
    [
        ("Georgia: dougherty county; LEE and 7.\nMitchell", "GA-007 GA-095 GA-177 GA-205"),
        ("Lee County, GA\r\nLee, AL\nNM: Dona Ana", "AL-081 GA-177 NM-013"),
        ("LA: Saint Landry Parish\nMO: St. Louis, St. Louis City", "LA-097 MO-189 MO-510"),
        ("FL: all", " ".join(county.key for n in range(134) if (county := find_county("FL", f"{n:03}")))),
    ],
    ids=["loose", "state last", "saints", "all"],
)
def test_counties_are_read_as_people_type_them_and_survive_an_edit(client, supervisor, typed, stored):
    client.force_login(supervisor)
    submit(client, reverse("storms:new"), **TYPED | {"counties": typed})
    storm = Storm.objects.get()
    assert (storm.counties, storm.ended_on) == (stored, cast.DAMAGED_ON)
    edit = reverse("storms:edit", args=[storm.pk])
    shown = client.get(edit).context["form"].initial["counties"]
    assert submit(client, edit, **TYPED | {"counties": shown}).status_code == 302
    assert fresh(storm).counties == stored


@pytest.mark.parametrize(
    ("values", "error"),
    [
        ({"counties": "GA: Doherty"}, "Did you mean Dougherty?"),
        ({"counties": "Lee"}, "Start each line with its state"),
        ({"counties": "Ohio: Lake"}, "is not one of AL"),
        ({"counties": "GA:"}, "Name at least one county"),
        ({"ended_on": "9/18/25"}, "before the first"),
        ({"name": "hurricane eva"}, "Another storm has this name"),
        ({"name": "2025"}, "Give it a name such as"),
    ],
)
def test_a_storm_that_cannot_be_right_is_refused(client, storm, supervisor, values, error):
    client.force_login(supervisor)
    assert error in submit(client, reverse("storms:new"), **TYPED | {"name": "Other"} | values).text
    assert Storm.objects.count() == 1


def test_the_map_has_north_up_and_shades_by_the_figure():
    dougherty, lee, calhoun = (find_county("GA", code) for code in ("095", "177", "037"))
    drawn = county_map({dougherty: 40, lee: 10, calhoun: 0})
    shapes = {shape.county: (shape, shade) for shape, _, shade in drawn.shapes}
    assert shapes[lee][0].y < shapes[dougherty][0].y
    assert shapes[calhoun][0].x < shapes[dougherty][0].x
    assert [shapes[county][1] for county in (dougherty, lee, calhoun)] == [4, 1, 0]
    assert drawn.legend == [(1, 1, 10), (4, 31, 40)]


def test_the_map_counts_claims_and_gives_amounts_in_dollars(client, file, supervisor):
    file("ONE")
    catch_up()
    url = record(supervisor).get_absolute_url()
    client.force_login(supervisor)
    assert "<title>Dougherty County, GA: 1</title>" in client.get(url).text
    assert "<title>Dougherty County, GA: $0</title>" in client.get(url, {"map": "paid"}).text
