"""Reads the money off every page, export and API list that gives it, and checks that they agree."""

import csv
import io
import re
from collections import Counter

from django.test import Client

from appraisals.models import Claim, Status
from pecanclaims.api.services import create_token
from pecanclaims.queues.models import Storm
from pecanclaims.workflow.models import Finalization
from pecanclaims.workflow.payments.models import Payment, Remittance
from policies.models import Unit
from tests import cast
from tests.helpers import shown

COLUMNS = {
    "paid": "Paid",
    "to_pay": "To pay",
    "waiting": "Waiting",
    "to_recover": "To recover",
    "recovery_waiting": "Recovery waiting",
    "held": "Held",
    "forfeited": "Forfeited",
    "interest": "Interest paid",
}
SEASON = f"crop_year={cast.CROP_YEAR}"


def rows(client, name):
    return list(csv.DictReader(io.StringIO(client.get(f"/exports/{name}").content.decode("utf-8-sig"))))


def added(table, *columns):
    return sum(int(row[column] or 0) for row in table for column in columns)


def stats(page):
    """The page's labeled dollars. Those with the same label are added."""
    found = Counter()
    for label, minus, digits in re.findall(r"<dt>([^<]+)</dt>\s*<dd>\s*(−?)\$([\d,]+)", page.text):
        label = label.removesuffix(", less recovered").removesuffix(" now")
        found[label] += int(digits.replace(",", "")) * (-1 if minus else 1)
    return found


def reader(user):
    client = Client(headers={"authorization": f"Bearer {create_token(actor=user, name='Totals')}"})
    client.force_login(user)
    return client


def check_totals(user=None, client=None):
    """Returns the totals, which the API's payments give one by one."""
    client = client or reader(user)
    right = _from_payments(client.get("/api/v1/payments?limit=500").json()["items"])
    assert right["paid"] + right["interest"] == _at_the_bank()
    claims = client.get("/api/v1/claims?limit=500").json()["items"]
    tables = {name: rows(client, f"{name}.csv?show=all") for name in ("claims", "payments")}
    tables["season"] = rows(client, f"season-{cast.CROP_YEAR}.csv")
    pages = {url: stats(client.get(url)) for url in ("/payments/?show=all", f"/reports/?{SEASON}")}
    found = {"API": {name: sum(claim["money"][name] for claim in claims) for name in COLUMNS}}
    found |= {
        key: {name: added(table, label) for name, label in COLUMNS.items()} for key, table in tables.items()
    }
    found |= {url: {name: page[label] for name, label in COLUMNS.items()} for url, page in pages.items()}
    assert found == dict.fromkeys(found, right), (right, found)

    units = Counter()
    for unit in Unit.objects.all():
        units.update(stats(client.get(unit.get_absolute_url())))
    units["To recover"] *= -1
    units["Recovery waiting"] *= -1
    assert {name: units[label] for name, label in COLUMNS.items()} == right | {"interest": 0}
    register = rows(client, "register.csv")
    assert (added(register, "Paid"), added(register, "Interest paid")) == (right["paid"], right["interest"])
    home = shown(client.get("/"))
    assert f"${right['to_pay']:,}To pay" in home
    assert f"${right['held']:,}Amounts held" in home

    in_force = [final.amounts for final in Finalization.objects.filter(claim__status=Status.FINALIZED)]
    indemnity = sum(each.total for each in in_force)
    assert pages[f"/reports/?{SEASON}"]["Indemnity"] == indemnity
    for table in (tables["claims"], tables["season"]):
        assert added(table, "Indemnity", "CTV indemnity") == indemnity
    assert added(tables["payments"], "Amount determined") == sum(each.now + each.later for each in in_force)
    losses = added(tables["claims"], "Losses")
    assert losses == added(tables["season"], "Claims") == _losses()
    estimated = sum(claim["money"]["estimated"] for claim in claims)
    assert added(rows(client, "estimates.csv"), "Estimated indemnity") == estimated
    for storm in Storm.objects.all():
        _check_storm(client, storm)
    return right


def _check_storm(client, storm):
    page, query = client.get(storm.get_absolute_url()).context["total"], f"storm={storm.pk}"
    right = _from_payments(client.get(f"/api/v1/payments?limit=500&{query}").json()["items"])
    assert {name: page["lost" if name == "forfeited" else name] for name in COLUMNS} == right
    season = rows(client, f"season-{cast.CROP_YEAR}.csv?{query}")
    assert {name: added(season, label) for name, label in COLUMNS.items()} == right
    assert added(season, "Claims") == page["losses"]


def _from_payments(payments):
    total = dict.fromkeys(COLUMNS, 0)
    for each in payments:
        state, payable = each["state"], each["payable"]
        total["forfeited"] += each["forfeited"]
        if state == "paid":
            total["interest" if each["part"] == "interest" else "paid"] += payable
        elif state == "due":
            total["to_pay" if payable > 0 else "to_recover"] += abs(payable)
        elif state == "waiting":
            total["waiting" if payable > 0 else "recovery_waiting"] += abs(payable)
        elif state == "held":
            total["held"] += each["amount"] - each["forfeited"] - each["already_paid"]
    return total


def _at_the_bank():
    standing = Remittance.objects.filter(voiding=None).values("payment")
    return sum(Payment.objects.filter(pk__in=standing).values_list("payable", flat=True))


def _losses():
    originals = Claim.objects.filter(corrects=None).exclude(status__in=["withdrawn", "no_inspection"])
    return originals.count() - Claim.objects.filter(status=Status.IN_ERROR).count()
