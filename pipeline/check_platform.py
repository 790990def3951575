"""Stop `make` early, with advice, on a system for which the pinned packages have no wheels.

It runs before anything is installed, and under any Python 3 that it may have to refuse.
"""

from __future__ import annotations

import platform
import re
import sys

_OTHER_PYTHON = "Name another, such as with: make PYTHON=python3.13"
_USE_LINUX = "Run it in a recent Linux instead, such as in Docker's image python:3.13."


def why_unsupported(python: tuple[int, ...], system: str, machine: str, release: str) -> str | None:
    """Return why the pinned packages cannot be installed, and what to do, or None if they can.

    Args:
        python: Python's major, minor and micro version.
        system: "Linux", "Darwin" or "Windows".
        machine: The processor that this Python was built for.
        release: The version of macOS or of glibc, or nothing if it is not known.
    """
    version = tuple(map(int, re.findall(r"\d+", release)))
    if not (3, 11) <= python < (3, 15) or python == (3, 14, 1):
        return (
            "rsuplan needs Python 3.11 to 3.14, but not 3.14.1, which networkx excludes. "
            f"This is {'.'.join(map(str, python))}. {_OTHER_PYTHON}"
        )
    if system == "Darwin" and machine != "arm64":
        return f"SUMO has no package for Intel Macs. {_USE_LINUX} On Apple silicon, use an arm64 Python."
    if system == "Darwin" and version and version < (15,):
        return f"SUMO's package needs macOS 15 or later, and this is {release}. {_USE_LINUX}"
    if system == "Linux" and (machine not in ("x86_64", "aarch64") or version < (2, 28)):
        return f"rsuplan's packages need Linux on x86_64 or aarch64, with glibc 2.28 or later. {_USE_LINUX}"
    return None


if __name__ == "__main__":
    library, its_version = platform.libc_ver()
    known = platform.mac_ver()[0] or (its_version if library == "glibc" else "")
    sys.exit(why_unsupported(sys.version_info[:3], platform.system(), platform.machine(), known))
