"""Finding an installed ns-3, building a scenario's program against it, and running that on all cores."""

import os
import re
import shlex
import shutil
import subprocess
import tempfile
import threading
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path

from filelock import FileLock

from rsuplan.downloads.web import cache_folder
from rsuplan.errors import InputError, RsuplanError
from rsuplan.kernels.compiled import core_count
from rsuplan.ns3.scenario import PROGRAM_FILE
from rsuplan.progress import log, progress_bar
from rsuplan.runs.hashing import file_hash, value_hash

_MODULES = ("wifi", "propagation", "mobility", "network", "core")
_SYSTEM_PREFIXES = ("/usr/local", "/usr", "/opt/homebrew")
_LIBRARY_FOLDERS = ("lib", "lib64", "lib/*-linux-*")
_LAST_IN_CPP17 = 40  # the headers of ns-3.37 are not valid C++20, and those of 3.44 need it
_ERROR_LINES = 3
# This ends its whole process group once its input closes, as it does even if we are killed.
_GUARD = ("/bin/sh", "-c", "read _; kill -s KILL 0")


@dataclass(frozen=True)
class Toolchain:
    """An ns-3 and a compiler: the version, the command that builds the program, and the wifi library."""

    version: str
    command: tuple[str, ...]
    library: Path


def find_toolchain() -> Toolchain:
    """Return the ns-3 that RSUPLAN_NS3 names, else the wheel's, else the system's, with a compiler."""
    if given := os.environ.get("RSUPLAN_NS3"):
        if not (found := next(_installed([Path(given).expanduser().resolve()]), None)):
            raise InputError(
                f"RSUPLAN_NS3 is {given}, which has no include/ns3/wifi-module.h, or no shared wifi library "
                "in lib/ or lib64/. Give ns-3's build/ folder, or the prefix that it was installed to."
            )
    elif not (found := next(_installed([*_wheel(), *map(Path, _SYSTEM_PREFIXES)]), None)):
        raise RsuplanError(
            "ns-3 is not installed. On Debian or Ubuntu: apt-get install libns3-dev g++. On other Linux, "
            "for x86_64 and Python up to 3.13: pip install --no-deps ns3. "
            "Or set RSUPLAN_NS3 to the build/ folder of your own. "
            "ns-3 is separate software, under the GNU GPL, version 2."
        )
    prefix, library = found
    compiler = shlex.split(os.environ.get("CXX", "")) or ["c++"]
    if not shutil.which(compiler[0]):
        raise RsuplanError(
            f"the C++ compiler {compiler[0]} is not installed. On Debian or Ubuntu: apt-get install g++. "
            "Or set CXX to another."
        )
    # The library is libns3.44-wifi.so or, in Debian, a link to libns3-wifi.so.37.
    minor = re.search(r"(?:libns3|\.so)\.(\d+)", library.resolve().name)
    command = (
        *compiler,
        "-std=c++17" if minor and int(minor[1]) <= _LAST_IN_CPP17 else "-std=c++20",
        "-O2",
        *shlex.split(os.environ.get("CXXFLAGS", "")),
        f"-I{prefix / 'include'}",
        PROGRAM_FILE,
        *(str(library.with_name(library.name.replace("wifi", module))) for module in _MODULES),
        f"-Wl,-rpath,{library.parent}",
    )
    return Toolchain(f"3.{minor[1]}" if minor else "dev", command, library)


def _wheel() -> list[Path]:
    try:
        return [Path(str(metadata.distribution("ns3").locate_file("ns3")))]
    except metadata.PackageNotFoundError:
        return []


def _installed(prefixes: Sequence[Path]) -> Iterator[tuple[Path, Path]]:
    """Yield the prefixes that hold ns-3, each with its wifi library."""
    for prefix in prefixes:
        if (prefix / "include/ns3/wifi-module.h").is_file():
            for folder in _LIBRARY_FOLDERS:
                for path in sorted(prefix.glob(f"{folder}/libns3*-wifi*")):
                    if path.suffix in (".so", ".dylib") and "-wifi-test" not in path.name:
                        yield prefix, path


def build(toolchain: Toolchain, scenario: Path) -> Path:
    """Return a scenario's program from the cache, compiling it first if it is not there."""
    key = value_hash(
        [file_hash(scenario / PROGRAM_FILE), toolchain.command, toolchain.library.stat().st_mtime_ns]
    )
    program = cache_folder("ns3") / f"warning-{key[:24]}"
    if program.is_file() and not any(program.parent.glob(".partial-*")):
        return program
    with FileLock(program.parent / ".lock"):
        for leftover in program.parent.glob(".partial-*"):  # from a build that was killed
            shutil.rmtree(leftover, ignore_errors=True)
        if not program.is_file():
            log.info("ns3: compiling against ns-3 %s, which is done once", toolchain.version)
            with tempfile.TemporaryDirectory(prefix=".partial-", dir=program.parent) as scratch:
                built = Path(scratch, program.name)
                command = [*toolchain.command, "-o", str(built)]
                _run_all([command], scenario, "compiling for ns-3", TMPDIR=scratch)
                built.replace(program)
    return program


def run_starts(program: Path, scenario: Path, count: int, arguments: Sequence[str]) -> str:
    """Play a scenario's start times, each in a process of its own. Return their rows as one CSV text."""
    commands = [[str(program), f"--start={number}", *arguments] for number in range(1, count + 1)]
    first, *others = _run_all(commands, scenario, "playing in ns-3")
    return first + "".join(table.partition("\n")[2] for table in others)


def _run_all(commands: Sequence[Sequence[str]], folder: Path, label: str, **environment: str) -> list[str]:
    """Run commands in a folder, one a core, and return their outputs.

    A failure, Ctrl-C or our own death ends them all, with their children, such as a compiler's.
    Other threads start them, because Ctrl-C could be lost while the main thread forks.
    """
    starting, stopped = threading.Lock(), threading.Event()

    def run(command: Sequence[str]) -> str:
        with starting:
            if stopped.is_set():
                return ""
            process = subprocess.Popen(
                command,
                cwd=folder,
                env=os.environ | environment,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                process_group=guard.pid,
            )
        output, errors = (data.decode(errors="replace") for data in process.communicate())
        if process.returncode:
            said = [line for line in errors.splitlines() if "error" in line.lower()] or errors.splitlines()
            raise RsuplanError(
                f"{label} failed with status {process.returncode}: {' '.join(said[:_ERROR_LINES])} "
                f"The command was: {shlex.join(command)}"
            )
        advance(1)
        return output

    with progress_bar(label, len(commands)) as advance, ThreadPoolExecutor(core_count()) as pool:
        guard = pool.submit(subprocess.Popen, _GUARD, stdin=subprocess.PIPE, process_group=0).result()
        try:
            return list(pool.map(run, commands))
        finally:
            with starting:
                stopped.set()
            guard.communicate()
