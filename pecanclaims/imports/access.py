"""Which kinds of file a user may import, and which imports they see."""

from django.db.models import Q, QuerySet
from django.http import Http404

from pecanclaims.core.access import require_role
from pecanclaims.core.models import User

from .kinds import KINDS, Kind
from .models import Batch


def kinds_for(user: User) -> list[Kind]:
    return [kind for kind in KINDS.values() if user.role in kind.roles]


def get_kind(user: User, key: str) -> Kind:
    if key not in KINDS:
        raise Http404
    require_role(user, *KINDS[key].roles)
    return KINDS[key]


def batches_for(user: User) -> QuerySet[Batch]:
    """A preview is its maker's alone. An adjuster sees only the tallies of their own claims."""
    batches = Batch.objects.filter(Q(user=user) | Q(applied_at__isnull=False)).select_related("user", "claim")
    return batches.filter(claim__adjuster=user) if user.is_adjuster else batches
