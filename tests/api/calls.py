from django.test import Client

from pecanclaims.api.services import create_token


class Caller:
    """A program with a token of this user's."""

    def __init__(self, user, can_write=True):
        self.secret = create_token(actor=user, name="Test", can_write=can_write)
        self.client = Client(enforce_csrf_checks=True, headers={"Authorization": f"Bearer {self.secret}"})

    def get(self, path):
        return self.client.get(path if path.startswith("http") else f"/api/v1/{path}")

    def post(self, path, body, key="one"):
        headers = {"Idempotency-Key": key} if key else {}
        return self.client.post(f"/api/v1/{path}", body, content_type="application/json", headers=headers)
