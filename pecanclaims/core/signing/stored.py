"""The signatures and freezes of one form, or of all a policy's forms at once."""

from ..models import Freeze, Signature


class StoredSignatures:
    """Each table is read once, when first needed. `where` must cover every form that is asked about."""

    def __init__(self, **where: object) -> None:
        self._signatures, self._freezes = Signature.objects.filter(**where), Freeze.objects.filter(**where)

    def on(self, form: str, record_id: int) -> list[Signature]:
        return [each for each in self._signatures if (each.form, each.record_id) == (form, record_id)]

    def freeze_of(self, form: str, record_id: int) -> Freeze | None:
        found = (each for each in self._freezes if (each.form, each.record_id) == (form, record_id))
        return next(found, None)
