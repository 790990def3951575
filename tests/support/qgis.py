"""Asking a real QGIS, which lives in the system's Python, what it makes of our files."""

import json
import os
import subprocess
from functools import cache
from pathlib import Path

import pytest

QGIS_PYTHON = os.environ.get("QGIS_PYTHON", "/usr/bin/python3")


@cache
def has_qgis():
    look = "import importlib.util, sys; sys.exit(importlib.util.find_spec('qgis') is None)"
    return (
        Path(QGIS_PYTHON).exists()
        and subprocess.run([QGIS_PYTHON, "-I", "-c", look], check=False).returncode == 0
    )


needs_qgis = pytest.mark.skipif(not has_qgis(), reason=f"{QGIS_PYTHON} has no QGIS: install python3-qgis")


def ask_qgis(scratch, *requests):
    """Return an answer to each request (see qgis_probe.py), having checked that QGIS asked for no URL."""
    # SUMO's and pyproj's settings for PROJ would point QGIS at a database of another version.
    environment = {"PATH": "/usr/bin:/bin", "LANG": "C.UTF-8", "QT_QPA_PLATFORM": "offscreen"}
    environment |= {"HOME": str(scratch), "XDG_RUNTIME_DIR": str(scratch)}
    reply = scratch / "qgis-reply.json"
    done = subprocess.run(
        [QGIS_PYTHON, "-I", Path(__file__).with_name("qgis_probe.py"), reply],
        input=json.dumps(requests, default=str),
        env=environment,
        capture_output=True,
        text=True,
        timeout=300,
        check=False,
    )
    assert done.returncode == 0, done.stderr
    found = json.loads(reply.read_text())
    assert found["urls"] == []
    return found["answers"]
