"""What the app asks of the server. Every answer names the app, which a Wi-Fi sign-in page does not."""

from django.http import JsonResponse
from django.middleware.csrf import get_token
from django.views.decorators.http import require_POST, require_safe

from pecanclaims.core.access import Request, only
from pecanclaims.core.models import Role, User
from pecanclaims.core.uploads import MAX_BYTES

from .. import services
from ..access import claim_to_sync, owner_key
from ..incoming import Batch, arrivals, read_json
from ..pack import claims_to_offer, pack


def _answer(status: int = 200, **values: object) -> JsonResponse:
    return JsonResponse({"app": "pecan-orchard", **values}, status=status)


def _who(user: User) -> dict[str, str]:
    return {"key": owner_key(user), "name": str(user)}


@require_safe
def session(request: Request) -> JsonResponse:
    return _answer(user=_who(request.user), csrf=get_token(request))


@require_safe
def claims(request: Request) -> JsonResponse:
    return _answer(user=_who(request.user), claims=claims_to_offer(request.user))


@only(Role.ADJUSTER, Role.SUPERVISOR)
@require_POST
def sync(request: Request, number: str) -> JsonResponse:
    """Takes a batch as JSON, or as a form with one photo. An empty batch takes the claim along."""
    actor = request.user
    claim = claim_to_sync(actor, number)
    if claim is None:
        return _answer(404, problem="unknown")
    with_photo = request.content_type == "multipart/form-data"
    try:
        batch = read_json(Batch, request.POST.get("batch", "") if with_photo else request.body)
    except ValueError:
        return _answer(400, problem="server")
    if batch.user != owner_key(actor):
        return _answer(409, problem="login")
    photo = request.FILES.get("photo")
    if photo and (photo.size or 0) > MAX_BYTES:
        return _answer(413, problem="large")
    photos = {batch.entries[0].id: photo.read()} if photo and batch.entries else {}
    if batch.revision is None:
        services.take_along(actor=actor, claim=claim)
    received = services.receive(actor=actor, claim=claim, arrivals=arrivals(batch.entries, photos))
    in_step = received.as_sent and received.revision_before == batch.revision
    return _answer(
        receipts={str(uid): state for uid, state in received.states.items()},
        revision=received.revision,
        pack=pack(claim, actor) if batch.wants_pack and not in_step else None,
    )
