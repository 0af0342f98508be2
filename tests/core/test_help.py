import ast
import re
from pathlib import Path

import pytest
from django.urls import reverse

from pecanclaims.core.help import manual
from pecanclaims.core.help.citations import CITATION, explain
from pecanclaims.core.help.topics import GUIDES, TOPICS, topic
from pecanclaims.core.templatetags.pecan import cited
from tests.routes import ROUTES

ROOT = Path(__file__).parents[2]


def texts_shown():
    for path in (ROOT / "templates").rglob("*.html"):
        yield path.read_text()
    for app in ("pecanclaims", "policies", "appraisals", "certifications"):
        for path in (ROOT / app).rglob("*.py"):
            nodes = ast.walk(ast.parse(path.read_text()))
            yield from (n.value for n in nodes if isinstance(n, ast.Constant) and isinstance(n.value, str))


def test_every_citation_in_the_product_has_an_explanation():
    citations = {found[0] for text in texts_shown() for found in CITATION.finditer(text)}
    assert len(citations) > 100
    assert [each for each in citations if not explain(each)] == []


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("LASH 13(2)", ["LASH 13(2)"]),
        ("CP 13(j)(3)(ii); R6", ["CP 13(j)", "Ruling R6"]),
        ("CP 13(e) and (i)", ["CP 13(e)", "CP 13(i)"]),
        ("LASH 32 and 34", ["LASH 32", "LASH 34"]),
        ("LASH 23A", ["LASH 23"]),
        ("LASH Exhibit 4, item 17", ["LASH Exhibit 4"]),
        ("Under CP 7, 12 trees of block R1", ["CP 7"]),
    ],
)
def test_a_citation_is_explained_by_its_nearest_paragraph(text, names):
    assert [each.name for each in explain(text)] == names


def test_a_citation_becomes_a_link_and_the_rest_stays_text(client, db):
    html = cited("<b>Ann</b> must wait (CP 12(a)). CP 99 is no paragraph.")
    assert html.startswith("&lt;b&gt;Ann&lt;/b&gt; must wait (<a ")
    [address] = re.findall(r'href="([^"]+)"', html)
    assert "within 10 days" in client.get(address).text


def test_every_topic_is_a_heading_of_the_manual_and_names_real_routes():
    namespaces = {route.partition(":")[0] for route in ROUTES} - {"api", "help"}
    assert namespaces == set(TOPICS)
    for namespace, (_, others) in TOPICS.items():
        assert [name for name in " ".join(others).split() if f"{namespace}:{name}" not in ROUTES] == []
    for address in {topic(route, role) for route in ROUTES for role in GUIDES}:
        name, _, anchor = address.partition("#")
        assert not anchor or f'id="{anchor}"' in manual.page(name)[1], address


def test_a_page_leads_to_its_own_topic(client, supervisor):
    assert 'href="/help/logging-in.md"' in client.get(reverse("accounts:login")).text
    client.force_login(supervisor)
    assert 'href="/help/supervisor.md#payments"' in client.get(reverse("payments:list")).text
    assert '<h2 id="payments">' in client.get("/help/supervisor.md").text


def test_only_the_manual_is_served_and_a_visitor_sees_only_what_is_for_them(client, supervisor):
    assert client.get("/help/growers.md").status_code == 200
    assert client.get("/help/deployment.md").status_code == 302
    client.force_login(supervisor)
    assert client.get("/help/images/tally.png")["Content-Type"] == "image/png"
    assert client.get("/help/../manage.py").status_code == 404
