import inspect
import subprocess
import sys
from importlib import import_module
from pathlib import Path
from pkgutil import resolve_name

import pytest

from tests.released.names import has_member, parameters

RELEASES = sorted(Path(__file__).parent.glob("*.txt"))


def takes_every_call(thing, released):
    """Whether the shortest and the longest released call still bind, each argument to its old name."""
    stars = [word for word in released if word.startswith("*")]
    by_place = [word.rstrip("=") for word in released[: released.index(stars[0]) if stars else None]]
    today = [word.rstrip("=") for word in parameters(thing)]
    if today[: len(by_place)] != by_place or not set(stars) - {"*"} <= set(today):
        return False
    named = [word for word in released if word not in stars]
    for given in (named, [word for word in named if not word.endswith("=")]):
        names = [word.rstrip("=") for word in given]
        try:
            inspect.signature(thing).bind(
                *(name for name in names if name in by_place),
                **{name: name for name in names if name not in by_place},
            )
        except TypeError:
            return False
    return True


def still_works(line):
    module, _, rest = line.partition(" ")
    name, bracket, released = rest.removesuffix(")").partition("(")
    owner, _, member = name.rpartition(".")
    try:
        import_module(module)
        if bracket:
            return takes_every_call(resolve_name(f"{module}:{name}"), released.replace(",", "").split())
        return not name or has_member(resolve_name(f"{module}:{owner}"), member)
    except (ImportError, AttributeError):
        return False


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.stem)
def test_every_released_name_still_takes_its_arguments(release):
    assert [line for line in release.read_text().splitlines() if not still_works(line)] == []


@pytest.mark.parametrize(
    "line",
    [
        "pecanclaims.core.gone",
        "pecanclaims.core.pages gone",
        "pecanclaims.core.pages AfterCommit.gone",
        "pecanclaims.core.pages posted(other)",
        "pecanclaims.core.pages posted()",
        "pecanclaims.core.pages posted(request, *, more=)",
    ],
)
def test_the_check_notices_a_break(line):
    assert not still_works(line)


@pytest.mark.slow
def test_an_old_name_is_the_same_object_and_warns_its_caller():
    program = """
import django; django.setup()
from pecanclaims.workflow.queues.models import Standing
from pecanclaims.workflow.queues import deadlines
from pecanclaims.core.pages import AfterCommit, Then
import pecanclaims.queues.models, pecanclaims.workflow.deadlines
assert Standing is pecanclaims.queues.models.Standing and Then is AfterCommit
assert deadlines is pecanclaims.workflow.deadlines
"""
    run = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True)
    assert (
        "<string>:3: DeprecationWarning: pecanclaims.workflow.queues is now pecanclaims.queues." in run.stderr
    )
    assert "<string>:5: DeprecationWarning: pecanclaims.core.pages.Then is now AfterCommit." in run.stderr
