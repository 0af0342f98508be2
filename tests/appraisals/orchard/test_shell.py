import io

from django.test import Client
from PIL import Image

from appraisals.orchard import shell


def test_the_app_is_the_same_for_every_user_and_for_none(phone):
    assert phone.client.get("/orchard/").text == Client().get("/orchard/").text == shell.page()


def test_the_manifests_icons_are_the_sizes_it_names(client, company):
    icons = client.get("/orchard/manifest.webmanifest").json()["icons"]
    sizes = [Image.open(io.BytesIO(client.get(icon["src"]).content)).size for icon in icons]
    assert [f"{w}x{h}" for w, h in sizes] == [icon["sizes"] for icon in icons] == ["192x192", "512x512"]


def test_only_ones_own_open_claims_are_offered(phone, claim, other_adjuster):
    assert [row["number"] for row in phone.client.get("/orchard/claims/").json()["claims"]] == [claim.number]
    phone.client.force_login(other_adjuster)
    assert phone.client.get("/orchard/claims/").json()["claims"] == []
