"""The logins of a demo installation, which its log-in page lists."""

from typing import NamedTuple

from ..models import Role


class DemoLogin(NamedTuple):
    username: str
    role: Role
    first_name: str
    last_name: str


DEMO_PASSWORD = "pecan-demo-login"
DEMO_LOGINS = (
    DemoLogin("ada", Role.ADJUSTER, "Ada", "Alvarez"),
    DemoLogin("sue", Role.SUPERVISOR, "Sue", "Sutton"),
    DemoLogin("sam", Role.SUPERVISOR, "Sam", "Shaw"),
    DemoLogin("alma", Role.ADMINISTRATOR, "Alma", "Abbott"),
)
