"""The throw-away installations of one run, each built when it is first needed."""

import json
import shutil
from dataclasses import dataclass
from functools import cached_property

from tests.operations.processes import Installation


@dataclass(frozen=True)
class Effort:
    page_rounds: int
    print_rounds: int
    load_seconds: int
    import_seconds: float


FULL = Effort(page_rounds=50, print_rounds=3, load_seconds=30, import_seconds=40)
QUICK = Effort(page_rounds=15, print_rounds=1, load_seconds=10, import_seconds=20)


class Site(Installation):
    def __init__(self, data_dir, **variables):
        super().__init__(data_dir, DJANGO_SETTINGS_MODULE="tests.bench.inside.settings", **variables)

    def call(self, name, *arguments):
        """Runs `module.function` of the package `inside` in a new process, and returns its result."""
        module, function = name.split(".")
        call = f"from tests.bench.inside.{module} import {function} as f; print(json.dumps(f(*{arguments})))"
        return json.loads(self.run("shell", "-v0", "--no-imports", "-c", f"import json; {call}"))


class Workshop:
    def __init__(self, folder, effort):
        self.folder, self.effort = folder, effort
        self._stocked = {}

    @cached_property
    def demo(self):
        site = Site(self.folder / "demo")
        site.run("demo")
        return site

    @cached_property
    def subjects(self):
        """The log-ins and addresses to measure with. They hold in every copy of the demo."""
        return self.demo.call("subjects.add_subjects")

    def holding(self, claims):
        if claims not in self._stocked:
            originals = self.subjects["originals"]
            site = Site(shutil.copytree(self.demo.data_dir, self.folder / str(claims)))
            site.call("cloning.stock", claims, originals)
            self._stocked[claims] = site
        return self._stocked[claims]

    def copy(self, claims, name):
        """For work that leaves the installation unfit for other rows."""
        return Site(shutil.copytree(self.holding(claims).data_dir, self.folder / name))

    def empty(self, name, **variables):
        site = Site(self.folder / name, **variables)
        site.run("migrate")
        return site
