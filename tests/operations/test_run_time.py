"""Uploads, with only what a real installation has: its packages, and a bounded memory."""

import os
import re
import subprocess
import sys
import sysconfig
import venv
from importlib import metadata
from pathlib import Path

import pytest
from PIL import Image

from tests.operations.processes import CHECKOUT

pytestmark = pytest.mark.slow

RUNNER = ["pytest", "pytest-django", "pluggy", "iniconfig", "packaging", "pygments"]
UNDER_A_CAP = """
import resource, sys
from pathlib import Path
import django; django.setup()
from django.core.files import File
from pecanclaims.core.uploads import ScanField, drawn_pages
in_use = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (in_use + 400 * 2**20,) * 2)
joined = ScanField().clean([File(open(name, "rb")) for name in sys.argv[1:]])
print([page.size for page in drawn_pages(joined, 100)])
"""


def test_the_tests_of_uploads_pass_with_the_run_time_requirements_alone(tmp_path):
    venv.create(tmp_path, symlinks=True)
    packages = Path(sysconfig.get_path("purelib", "venv", {"base": tmp_path}))
    locked = re.findall(r"^([\w-]+)==", (CHECKOUT / "requirements/run.txt").read_text(), re.MULTILINE)
    for name in {*locked, *RUNNER}:
        for found in metadata.distributions(name=name):
            for top in {file.parts[0] for file in found.files} - {"..", "__pycache__"}:
                if not (packages / top).exists():
                    (packages / top).symlink_to(found.locate_file(top))
    assert (packages / "django").exists() and not (packages / "moto").exists()
    pytest_alone = [tmp_path / "bin/python", "-m", "pytest", "--noconftest", "-p", "no:cacheprovider"]
    on_sqlite = {name: value for name, value in os.environ.items() if name != "DATABASE_URL"}
    subprocess.run([*pytest_alone, "tests/core/test_uploads.py"], cwd=CHECKOUT, env=on_sqlite, check=True)


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux enforces a cap on a process's memory")
def test_the_largest_photo_and_scan_are_joined_within_400_megabytes(tmp_path):
    Image.new("L", (16_320, 12_240), "gray").save(tmp_path / "phone.jpg")
    Image.new("1", (10_200, 13_200), 1).save(tmp_path / "scanner.tif", compression="group4")
    command = [sys.executable, "-c", UNDER_A_CAP, *sorted(tmp_path.iterdir())]
    assert subprocess.check_output(command, cwd=CHECKOUT, text=True) == "[(100, 75), (78, 100)]\n"
