"""A write that is sent twice is done once."""

import datetime
import hashlib
from collections.abc import Callable
from typing import Annotated

from django.db import transaction
from django.http import HttpResponse
from django.utils import timezone
from ninja import Header, Schema
from ninja.errors import HttpError
from ninja.responses import Response

from .access import ApiRequest, require_write
from .models import Reply

KEY = Header(  # type: ignore[type-arg]  # Typed as an annotation, though it is called here.
    ...,
    alias="Idempotency-Key",
    max_length=200,
    pattern=r"^[ -~]+$",
    description="Yours to choose, such as a UUID. Send the same key when you retry.",
)
IdempotencyKey = Annotated[str, KEY]
ANSWER_KEPT_FOR = datetime.timedelta(days=90)


@transaction.atomic
def once(request: ApiRequest, key: str, payload: Schema, act: Callable[[], Schema]) -> HttpResponse:
    """A refusal rolls the key back with everything else, so it can be used again."""
    require_write(request)
    asked = hashlib.sha256(f"{request.path} {payload.model_dump_json()}".encode()).hexdigest()
    # A simultaneous twin waits on this row, then finds it.
    reply, is_first = Reply.objects.get_or_create(
        user=request.user, key=key, defaults={"request_sha256": asked}
    )
    if is_first:
        reply.body = act().model_dump(mode="json")
        reply.save()
    elif reply.request_sha256 != asked:
        raise HttpError(409, "This Idempotency-Key was already used for a different request.")
    elif not reply.body:
        raise HttpError(409, "This request was already carried out, and its answer is no longer kept.")
    return Response(reply.body, status=201, headers={"Idempotent-Replayed": "false" if is_first else "true"})


def forget_old_answers() -> int:
    """The keys stay: without its key, a late retry would file a notice a second time."""
    old = Reply.objects.filter(at__lt=timezone.now() - ANSWER_KEPT_FOR)
    return old.exclude(body={}).update(body={})
