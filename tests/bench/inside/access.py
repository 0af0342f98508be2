"""What a client outside the installation needs in order to act as one of its users."""

from django.test import Client
from django.urls import reverse

from appraisals.orchard.access import owner_key


def session(user):
    client = Client()
    client.force_login(user)
    return client.session.session_key


def largest_stand(claim):
    return claim.stands.latest("trees").pk


def phone(claim):
    path = reverse("orchard:sync", args=[claim.number])
    return {"owner": owner_key(claim.adjuster), "path": path, "stand": largest_stand(claim)}


def packet(claim):
    return reverse("workflow:packet", args=[claim.number])
