"""Starting SUMO's programs from the eclipse-sumo wheel, and explaining their failures."""

import ctypes
import importlib.util
import os
import re
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from rsuplan.errors import InputError, SumoError
from rsuplan.runs.job import Job

_DEBIAN_PACKAGES = {
    "libGL.so": "libgl1",
    "libGLU.so": "libglu1-mesa",
    "libX11.so": "libx11-6",
    "libXext.so": "libxext6",
    "libXrender.so": "libxrender1",
    "libatomic.so": "libatomic1",
    "libexpat.so": "libexpat1",
}
# How SUMO's programs say that a file which they were given is wrong.
_BAD_INPUT = re.compile(
    r"is not known|[Uu]nknown|[Ii]nvalid|no valid route|No connection|is not a valid|is broken"
)
_PR_SET_PDEATHSIG = 1


def sumo_home() -> Path:
    """Return the folder of the eclipse-sumo wheel. SUMO_HOME is ignored: it may be another version."""
    spec = importlib.util.find_spec("sumo")  # importing it would change this process's environment
    if spec is None or spec.origin is None:
        raise SumoError("SUMO is not installed. Run: pip install eclipse-sumo")
    return Path(spec.origin).parent


def die_with_parent() -> Callable[[], object] | None:
    """Return what a child must call so that even `kill -9` on us leaves no SUMO running (Linux only)."""
    if sys.platform != "linux":
        return None
    prctl = ctypes.CDLL(None).prctl
    return lambda: prctl(_PR_SET_PDEATHSIG, int(signal.SIGKILL))


@contextmanager
def started(job: Job, program: str, arguments: Sequence[str]) -> Iterator[subprocess.Popen[bytes]]:
    """Start a program in the job's output folder, wait for it after the block, and raise if it failed.

    SUMO splits file options at commas, so name files relative to that folder.
    """
    home = sumo_home()
    projections = str(home / "data" / "proj")
    environment = os.environ | {"SUMO_HOME": str(home), "PROJ_LIB": projections, "PROJ_DATA": projections}
    log_path = job.log_path(program)
    began = time.perf_counter()
    with log_path.open("wb") as log_file:
        try:
            process = subprocess.Popen(
                [str(home / "bin" / program), *arguments],
                cwd=job.out,
                env=environment,
                stdin=subprocess.DEVNULL,
                stdout=log_file,
                stderr=subprocess.STDOUT,
                preexec_fn=die_with_parent(),  # noqa: PLW1509  # one system call, which takes no lock
            )
        except OSError as error:
            raise SumoError(f"{program} could not start: {error}. Reinstall eclipse-sumo.") from error
        try:
            job.programs.append(process)
            yield process
            process.wait()
        finally:
            process.kill()
            process.wait()
            job.sumo_seconds += time.perf_counter() - began
    if process.returncode != 0:
        failure = describe_failure(program, process.returncode, log_path)
        raise (
            InputError(failure)
            if _BAD_INPUT.search(failure.rpartition(" Its log is")[0])
            else SumoError(failure)
        )


def run_program(job: Job, program: str, arguments: Sequence[str]) -> None:
    """Run one of SUMO's programs to its end in the job's output folder, and raise if it failed."""
    with started(job, program, arguments):
        pass


def describe_failure(program: str, status: int, log_path: Path) -> str:
    """Return the reason that a program gave in its log, and where that log is."""
    output = log_path.read_text(encoding="utf-8", errors="replace")
    if missing := re.search(r"error while loading shared libraries: (\S+?\.so)", output):
        package = _DEBIAN_PACKAGES.get(missing[1], " ".join(_DEBIAN_PACKAGES.values()))
        return (
            f"{program} needs the system library {missing[1]}. On Debian or Ubuntu: apt-get install {package}"
        )
    reasons = [
        " ".join(reason.split()) for reason in re.findall(r"^Error: (.+(?:\n .+)*)", output, re.MULTILINE)
    ]
    ending = f"it was stopped by signal {-status}." if status < 0 else f"it ended with status {status}."
    return f"{program} failed: {' '.join(reasons[:3]) or ending} Its log is {log_path}"
