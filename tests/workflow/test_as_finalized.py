"""A finalized claim's pages show what was finalized, whatever happens to its policy afterwards."""

import difflib
import re
from decimal import Decimal

import pytest

from pecanclaims.demo import plots
from pecanclaims.demo.progress import walk_case
from pecanclaims.demo.records import Orchard
from policies import services
from policies.models import Price
from tests import cast
from tests.helpers import fresh
from tests.policies import build
from tests.policies.build import trees
from tests.workflow import season, steps

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("quick_pdfs")]
# These are the policy's own pages, or files. Payments wait once the policy is corrected.
LEFT_OUT = re.compile(r"history|payments|all-units|documents|packet|blank|\.zip|\.csv")
# Tags, a page's own token, and the labels that the map would offer if it could be edited.
NOT_SHOWN = r'<(?!script)[^>]*>|"token": "\w+"|"labels": {[^}]*}'


def pages(client, claim, under=""):
    """The words of every page of the claim that its pages link to, with one of the pages of working."""
    start = claim.get_absolute_url() + under
    found, waiting = {}, [start]
    while waiting:
        url = waiting.pop()
        if url in found or LEFT_OUT.search(url) or ("/why/" in url and "/why/" in " ".join(found)):
            continue
        html = client.get(url, follow=True).text
        waiting += re.findall(f'href="({start}[^"#?]*)', html)
        words = re.sub(NOT_SHOWN, "\n", html)
        found[url] = [line.strip() for line in words.splitlines() if line.strip()]
    return found


def change_everything(unit, supervisor):
    by = {"actor": supervisor, "reason": "Found later"}
    build.revise(unit)
    build.block(unit, trees(700, "I"), number="7", type_code="792", set_out_year=2023)
    build.block(unit, trees(90, "III"), number="8")
    build.block(unit, trees(40, "II"), number="9")
    policy = fresh(unit.policy)
    values = {"number": "9009", "county": "Mitchell", "olo": True, "ctv": False}
    policy = services.save_policy(policy=policy, values=values, version=policy.version, **by)
    insured = policy.insured
    services.save_insured(insured=insured, values={"name": "Another Name"}, version=insured.version, **by)
    unit = fresh(unit)
    values = {"number": "00020000BU", "location": "Elsewhere"}
    services.save_unit(policy=policy, unit=unit, values=values, version=unit.version, **by)
    Price.objects.update(tree_price=999)
    services.save_special_provisions(actor="test", values=build.PLACE | {"limb_adjustment": Decimal(".2")})


def changes(before, after):
    return {
        url: [line[:80] for line in difflib.unified_diff(words, after.get(url, []), n=0)]
        for url, words in before.items()
        if words != after.get(url)
    }


def test_no_page_of_a_finalized_claim_follows_its_policy(client, company, adjuster, supervisor):
    season.prices()
    unit = season.enter(adjuster, ctv=True)
    with season.in_the_spring():
        build.block(unit, trees(1000, "III"), number="7", set_out_year=2022)
    claim = cast.claim(unit, adjuster, "C-1", season.STORM, "freeze")
    claim = steps.finalize(cast.appraise(claim, {"7": (600, {"DO": 24, "FDDH": 6})}), supervisor)
    client.force_login(supervisor)
    before = pages(client, claim)
    assert any("/appraisal/stands/" in url for url in before)
    change_everything(unit, supervisor)
    changed = changes(before, pages(client, claim))
    overview = changed.pop(claim.get_absolute_url())
    # These two only gain words: what differs today, for a supervisor to judge.
    review = changed.pop(f"{claim.get_absolute_url()}review/")
    assert [line for line in (*overview[1:], *review[1:]) if line[0] == "-"] == ["-· Step: Payment due"]
    assert changed == {}


def test_a_native_grove_s_plots_keep_their_stages(client, company, staff):
    [claim] = walk_case(staff, plots.GROVE, Orchard("I. M. Native", "1"), sampler=plots.sample_plots)
    client.force_login(staff.supervisor)
    before = pages(client, claim, "appraisal/")
    assert any("/plots/" in url for url in before)
    build.revise(claim.unit)
    build.block(claim.unit, trees(300, "II"), number="001", type_code="794")
    assert claim.stands.filter(stage_block__stage="II")
    assert changes(before, pages(client, claim, "appraisal/")) == {}
