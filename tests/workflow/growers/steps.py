from django.urls import reverse

from tests.helpers import guards


def url(route, claim):
    return reverse(f"growers:{route}", args=[claim.number])


def as_shown(client, address):
    """What a browser would send of a form page that nobody has touched."""
    page = client.get(address)
    shown = {field.name: field.value() for field in page.context["form"]}
    return guards(page) | {name: value for name, value in shown.items() if value not in (None, False)}


def send(client, address, **values):
    return client.post(address, as_shown(client, address) | values)
