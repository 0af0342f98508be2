"""What must be true of `backups/0.2.0/let-through.zip` once it is restored. It runs inside that installation.

Release 0.2.0 made it, with made-up growers. Each claim is submitted, and that release would approve it.
"""

from django.test import Client
from django.urls import reverse

from appraisals.models import Claim
from pecanclaims.api.services import create_token
from pecanclaims.core.models import User
from pecanclaims.core.signing import links
from pecanclaims.queues.models import Standing
from tests.helpers import submit
from tests.operations.season import in_season

SOUND = ["ON-PAPER", "BY-EMAIL", "IN-PERSON"]
# By claim number: the code of its one kind of blocker, and words of the reason.
STOPPED = {
    "OWN-PDF": ("scan_not_signed", "nobody has signed it"),
    "BLANK": ("scan_not_signed", "is blank"),
    "SHEET-MISSING": ("scan_not_signed", "Sheet 3 is missing"),
    "SHEET-HIDDEN": ("scan_unconfirmed", "Sheet 3 is not among"),
    "NO-INK": ("scan_unconfirmed", "No ink was found"),
    "NO-CODE": ("scan_unconfirmed", "No version code"),
    "COPIED": ("link_unconfirmed", "copied and passed on"),
    "LOGGED-IN": ("link_unconfirmed", "Ada Example was logged in"),
    "SIGNED-AGAIN": ("link_unconfirmed", "signed it once before"),
    "NEVER-SENT": ("link_unconfirmed", "before the claim last changed"),
    "RAISED": ("second_person", "Sue Example entered or changed"),
    "TOO-LARGE": ("destroyed_earlier", "Only 550 of the 1,100"),
    "NONE-SHARED": ("shared_trees", "At least 400"),
    "SAME-DATE": ("same_loss", "It is this same loss"),
    "DUPLICATE": ("duplicate_policy", "also has policy"),
    "TOO-MANY": ("certified_too_many", "come to 3,000"),
}
# The tokens of two links that were emailed and not yet used. The second one's form has changed since.
OPEN_LINK, OUTDATED_LINK = "unchanged", "changed"


@in_season
def check():
    sue, client = User.objects.get(username="sue"), Client(SERVER_NAME="localhost")
    bearer = {"authorization": f"Bearer {create_token(actor=User.objects.get(username='sam'), name='Test')}"}
    assert Standing.objects.get(claim__number="NO-INK").flags == ["No ink found"]
    client.force_login(sue)
    for number in (*STOPPED, *SOUND):
        listed = client.get(reverse("api:list_blockers", args=[number]), headers=bearer).json()
        code, words = STOPPED.get(number, (None, ""))
        assert bool(listed) == bool(code), (number, listed)
        assert not code or any(each["code"] == code and words in each["reason"] for each in listed), listed
        submit(client, reverse("workflow:review", args=[number]))
        assert Claim.objects.get(number=number).is_frozen == (number in SOUND), number
    assert [links.can_sign(*links.open_link(token)) for token in (OPEN_LINK, OUTDATED_LINK)] == [True, False]
