import os
from unittest import mock

import pytest

from pecanclaims import cli, environment


def environment_of(*arguments, **variables):
    """What the command would run with."""
    with (
        mock.patch.dict(os.environ, variables, clear=True),
        mock.patch("sys.argv", ["pecanclaims", *arguments]),
        mock.patch.object(cli, "execute_from_command_line"),
    ):
        cli.main()
        return dict(os.environ)


def test_the_demo_has_a_directory_of_its_own_and_says_how_to_open_it(capsys):
    folder = environment_of("demo")["PECANCLAIMS_DATA_DIR"]
    assert (
        folder
        == str(environment.default_data_dir(demo=True))
        != str(environment.default_data_dir(demo=False))
    )
    assert "pecanclaims serve --demo" in capsys.readouterr().out


def test_a_named_directory_takes_the_demo(tmp_path):
    assert environment_of("demo", PECANCLAIMS_DATA_DIR=str(tmp_path))["PECANCLAIMS_DATA_DIR"] == str(tmp_path)


def test_the_default_demo_sees_none_of_a_real_installations_settings():
    names = [
        "DATABASE_URL",
        *(f"PECANCLAIMS_{name}" for name in ("DATA_DIR", "S3_BUCKET", "SMTP_URL", "URL")),
    ]
    assert "real" not in environment_of("demo", "--demo", **dict.fromkeys(names, "real")).values()


def test_a_demo_in_postgresql_needs_a_directory_for_its_files():
    with pytest.raises(SystemExit, match="set PECANCLAIMS_DATA_DIR too"):
        environment_of("demo", DATABASE_URL="postgres:///claims")
