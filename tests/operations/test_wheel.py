import subprocess
import sys
import sysconfig
import venv
import zipfile
from pathlib import Path

import pytest
import requests

from tests.helpers import pdf_text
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
    assets = [path for top in ("templates", "static") for path in (CHECKOUT / top).rglob("[!.]*.*")]
    assert {f"pecanclaims/{path.relative_to(CHECKOUT)}" for path in assets} <= names
    assert not [name for name in names if name.startswith(("tests/", "data/"))]


def test_the_installed_command_makes_serves_and_prints_the_demo(installed, tmp_path):
    assert "pecanclaims serve --demo" in installed.run("demo")
    with installed.serving("--demo") as server:
        assert "made up" in requests.get(f"{server.url}/login/").text
        for name in ("core/app.css", "bootstrap/css/bootstrap.min.css"):
            assert requests.get(f"{server.url}/static/{name}").headers["Content-Type"].startswith("text/css")
    installed.run("export_claim", "DEMO-HANDBOOK", "--demo", "--out", tmp_path / "out")
    assert any("36,229" in pdf_text(path.read_bytes()) for path in (tmp_path / "out").glob("*.pdf"))
    assert [path.name for path in (tmp_path / "pecanclaims").iterdir()] == ["demo"]
