import datetime
from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError

from pecanclaims.core.fields import DateField
from pecanclaims.core.formats import day, dollars, factor, number
from pecanclaims.core.models import Signature, Signer
from policies.selectors import current_paw
from tests.policies import build

# Half past nine on the evening of June 30, in Chicago.
EVENING = datetime.datetime(2026, 7, 1, 2, 30, tzinfo=datetime.UTC)


def test_figures_look_as_in_the_handbook_and_blank_stays_blank():
    assert (number(189750), dollars(-5739), factor(Decimal("0.400"))) == ("189,750", "−$5,739", ".400")
    assert {write(None) for write in (number, dollars, factor, day)} == {""}


def test_an_evening_west_of_utc_is_still_that_day(unit, supervisor, monkeypatch, quick_pdfs):
    monkeypatch.setattr("django.utils.timezone.now", lambda: EVENING)
    build.signed(current_paw(unit), supervisor, Signer.ADJUSTER)
    assert day(Signature.objects.get().signed_on) == day(EVENING) == "06/30/2026"
    with pytest.raises(ValidationError, match="future"):
        DateField(past=True).clean("7/1/26")
