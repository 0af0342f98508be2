import subprocess
import sys
import sysconfig
import venv
import zipfile
from pathlib import Path

import pytest
import requests

from tests.operations.processes import CHECKOUT, Installation


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dist")
    build = [sys.executable, "-m", "hatchling", "build", "--target=wheel", f"--directory={folder}"]
    subprocess.run(build, cwd=CHECKOUT, check=True)
    return next(folder.glob("*.whl"))


@pytest.fixture
def installed(wheel, tmp_path):
    """The wheel in an environment of its own, which borrows the dependencies so that it needs no network."""
    home = tmp_path / "venv"
    venv.create(home, symlinks=True)
    pip = [sys.executable, "-m", "pip", "--python", home / "bin" / "python"]
    subprocess.run([*pip, "install", "--quiet", "--no-deps", "--no-index", wheel], check=True)
    packages = Path(sysconfig.get_path("purelib", "venv", {"base": home}))
    (packages / "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    return Installation(None, program=[home / "bin" / "pecanclaims"], XDG_DATA_HOME=str(tmp_path))


def test_the_wheel_holds_every_template_and_static_file_and_no_tests(wheel):
    names = set(zipfile.ZipFile(wheel).namelist())
    assets = [path for top in ("docs", "templates", "static") for path in (CHECKOUT / top).rglob("[!.]*.*")]
    assert {f"pecanclaims/{path.relative_to(CHECKOUT)}" for path in assets} <= names
    assert not [name for name in names if name.startswith(("tests/", "data/"))]


@pytest.mark.slow
def test_the_installed_command_serves_pages_and_static_files_outside_the_checkout(installed, tmp_path):
    assert "no demo yet" in installed.refusal("serve", "--demo")
    with installed.serving() as server:
        assert "password" in requests.get(server.says(r"first administrator at (\S+)\n")).text
        for name in ("core/app.css", "bootstrap/css/bootstrap.min.css"):
            assert requests.get(f"{server.url}/static/{name}").headers["Content-Type"].startswith("text/css")
    assert [path.name for path in (tmp_path / "pecanclaims").iterdir()] == ["real"]
