"""scripts/setup.sh, with every installer replaced by one that says what it was asked."""

import subprocess

import pytest

from tests.operations.processes import CHECKOUT

SET_UP = """
set -euo pipefail
. "$1/scripts/setup.sh"
PATH=/nowhere
uname() { echo Linux; }
apt-get() { :; }
touch() { :; }
find_python() { :; }
install_python_packages() { :; }
install_with_apt() { echo "apt $*"; }
function .venv/bin/python { echo "$*"; }
grep() { command -p grep "$1" "$2" os-release; }
set_up test
"""


@pytest.mark.parametrize(("system", "from_apt"), [("ID=debian", True), ("ID=ubuntu\nID_LIKE=debian", False)])
def test_only_debian_is_asked_for_chromium_and_a_system_without_one_gets_playwrights(
    system, from_apt, tmp_path
):
    (tmp_path / "os-release").write_text(system)
    said = subprocess.check_output(["/bin/bash", "-c", SET_UP, "", CHECKOUT], cwd=tmp_path, env={}, text=True)
    apt, *others = said.splitlines()
    assert "postgresql" in apt and ("chromium" in apt) == from_apt
    assert others == ["-m playwright install-deps chromium", "-m playwright install chromium"]
