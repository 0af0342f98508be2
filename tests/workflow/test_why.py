import re
from html import unescape

import pytest

from policies.models import Price
from tests import cast
from tests.appraisals import builders
from tests.helpers import shown


def why(client, claim, key):
    return client.get(f"/claims/{claim.number}/why/{key}/")


def test_a_figure_shows_its_formula_rounding_and_source(client, appraised, adjuster):
    client.force_login(adjuster)
    text = shown(why(client, appraised, "damage.PDP:1A"))
    assert "100 × 253.00 × .005 = 126.5" in text
    assert "Rounded half up to whole dollars" in text
    assert "LASH Exhibit 4, column M" in text


@pytest.mark.slow
def test_the_links_lead_from_the_indemnity_down_to_the_sample_trees(client, final, supervisor):
    client.force_login(supervisor)
    seen, waiting = {}, [f"/claims/{final.number}/why/indemnity/"]
    while waiting:
        url = waiting.pop()
        seen[url] = client.get(url).text
        sources = seen[url].partition("It goes into")[0]
        waiting += {
            unescape(link) for link in re.findall(r'class="why" href="([^"]+)"', sources)
        } - seen.keys()
    assert re.search(r"<li>\s*#50\s*</li>", seen[f"/claims/{final.number}/why/count.DO:2A/"])


def test_a_ruling_that_changed_a_figure_is_named(client, claim, adjuster):
    cast.appraise(claim, {"2A": (1100, {"undamaged": 5, "DO": 45})})
    client.force_login(adjuster)
    assert "Ruling R3" in why(client, claim, "loss_percent.DO:2A").text


def test_the_appraisal_s_figures_have_their_working_without_a_price(client, appraised, adjuster):
    Price.objects.all().delete()
    client.force_login(adjuster)
    assert "4 ÷ 10" in why(client, appraised, "appraised.FDDH:1A").text
    assert why(client, appraised, "indemnity").status_code == 404


def test_each_stand_numbers_its_trees_from_one_as_on_the_paper(client, claim, adjuster):
    builders.stand(claim, undamaged=3, DO=1)
    builders.stand(claim, undamaged=1, DO=1)
    client.force_login(adjuster)
    assert re.findall(r"<li>\s*#(\d+)", why(client, claim, "count.DO:1A").text) == ["4", "2"]
