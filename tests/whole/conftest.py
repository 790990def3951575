import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.paths import ROOT


@pytest.fixture
def shell(tmp_path):
    """Run commands in a scratch checkout that has this environment's rsuplan."""
    for name in ("Makefile", "maps", "mobility", "pyproject.toml", "constraints.txt"):
        (tmp_path / name).symlink_to(ROOT / name)
    (tmp_path / ".venv").mkdir()
    (tmp_path / ".venv/bin").symlink_to(Path(sys.executable).parent)
    (tmp_path / ".venv/.base").touch()
    for name in ("pyvenv.cfg", "lib"):  # by which its Python finds the packages
        (tmp_path / ".venv" / name).symlink_to(Path(sys.prefix, name))

    def run(*command):
        inherited = {
            name: value
            for name, value in os.environ.items()
            if not name.startswith(("MAKE", "VENV", "MAP", "OUT", "STUDY"))
        }
        environment = inherited | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
        return subprocess.run(
            command, cwd=tmp_path, env=environment, capture_output=True, text=True, check=False
        )

    return run
