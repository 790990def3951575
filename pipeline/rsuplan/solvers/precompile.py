"""Compiling `search` on another core, during the first run after an installation."""

import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from rsuplan.kernels.compiled import core_count, is_yet_to_be_cached
from rsuplan.solvers.search.anneal import anneal

_compilers: list[subprocess.Popen[bytes]] = []


@contextmanager
def compiling_meanwhile() -> Iterator[None]:
    """Have another process fill Numba's cache. If it fails, this one compiles for itself as usual."""
    if core_count() > 1 and is_yet_to_be_cached(anneal):
        command = [sys.executable, "-Pm", "rsuplan.solvers.first_compile"]
        with suppress(OSError):
            silent = subprocess.DEVNULL
            _compilers.append(subprocess.Popen(command, stdin=silent, stdout=silent, stderr=silent))
    try:
        yield
    finally:
        while _compilers:
            with _compilers.pop() as compiler:
                compiler.kill()


def wait_for_compiler() -> None:
    """Return once no other process of ours is compiling the annealing, which is too slow to compile twice."""
    while any(compiler.poll() is None for compiler in _compilers) and is_yet_to_be_cached(anneal):
        time.sleep(0.05)
