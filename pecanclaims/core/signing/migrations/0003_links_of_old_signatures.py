"""Earlier releases said only in a signature's history entry which link gave it, and who was logged in."""

import re
from typing import Any

from django.apps.registry import Apps
from django.db import migrations

MADE_FOR = re.compile(r"The link was made for (\S+)\.(?: |$)")
LOGGED_IN = re.compile(r"The browser was logged in as (.+)\.$")


def trace_links(apps: Apps, schema_editor: Any) -> None:
    links, uses = (apps.get_model("signing", name).objects for name in ("SigningLink", "LinkUse"))
    events, signatures, users = (apps.get_model("core", n).objects for n in ("Event", "Signature", "User"))
    staff = {email.casefold() for email in users.values_list("email", flat=True)}
    for link in links.exclude(email=""):
        links.filter(pk=link.pk).update(delivery="other_address" if link.email.casefold() in staff else "emailed")

    for signature in signatures.filter(signer="insured").exclude(method="paper"):
        entry = events.filter(model="core.signature", record_id=signature.pk)
        if not (signed := entry.order_by("pk").first()):
            continue
        earlier = events.filter(model="signing.signinglink", pk__lt=signed.pk)
        made_for, logged_in = MADE_FOR.search(signed.reason), LOGGED_IN.search(signed.reason)
        fitting = links.filter(
            pk__in=earlier.values("record_id"),
            form=signature.form,
            record_id=signature.record_id,
            method=signature.method,
            email=made_for[1] if made_for else "",
        )
        if link := fitting.order_by("pk").last():
            uses.create(link=link, signature=signature, logged_in=logged_in[1] if logged_in else "")


class Migration(migrations.Migration):
    dependencies = [("signing", "0002_links_sign_once")]

    operations = [migrations.RunPython(trace_links, migrations.RunPython.noop)]
