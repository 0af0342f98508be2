"""Getting a form signed in a test."""

from django.utils import timezone

from pecanclaims.core.signing.services import sign_on_paper
from pecanclaims.core.signing.status import signing_status
from tests import cast


def sign_all(form, record, user, *, signers=None, on=None):
    """Records, from one scan, every required signature that is missing, or only those of `signers`."""
    status = signing_status(form, form.model.objects.get(pk=record.pk))
    dates = dict.fromkeys(signers or status.missing, on or timezone.localdate())
    if not dates:
        return []
    values = {"code": status.code, "scan": cast.scan(), "name": "I. M. Insured"}
    return sign_on_paper(actor=user, form=form, record=status.record, dates=dates, **values)
