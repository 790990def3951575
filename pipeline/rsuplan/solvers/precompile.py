"""Compiling `search` on another core, while the first run after an installation is still busy with SUMO."""

import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import numpy as np

from rsuplan.kernels.arrays import Lists, starts_of
from rsuplan.kernels.compiled import core_count, is_yet_to_be_cached
from rsuplan.model.problem import NO_UNIT, CoverSets, Hearing, Problem

_compilers: list[subprocess.Popen[bytes]] = []


@contextmanager
def compiling_meanwhile() -> Iterator[None]:
    """Have another process fill Numba's cache. If it fails, this one compiles for itself as usual."""
    from rsuplan.solvers.search.anneal import anneal

    if core_count() > 1 and is_yet_to_be_cached(anneal):
        code = "from rsuplan.solvers import precompile, solve"
        command = [
            sys.executable,
            "-Pc",
            f"{code}; solve.solve(precompile.example(), 'search', solve.Goal(7))",
        ]
        with suppress(OSError):
            silent = subprocess.DEVNULL
            _compilers.append(subprocess.Popen(command, stdin=silent, stdout=silent, stderr=silent))
    try:
        yield
    finally:
        for compiler in _compilers:
            compiler.kill()
        wait_for_compiler()


def wait_for_compiler() -> None:
    """Return once no other process of ours is compiling, so that nothing is compiled twice."""
    for compiler in _compilers:
        compiler.wait()
    _compilers.clear()


def example(sites: int = 30) -> Problem:
    """Return a row of sites, each heard by its neighbours, with the array types of any real problem."""
    rows = [np.arange(max(site - 1, 0), min(site + 2, sites)) for site in range(sites)] * 2
    heard = Lists(starts_of(np.array([len(row) for row in rows])), np.concatenate(rows).astype(np.int32))
    xy_m = np.column_stack([100.0 * np.arange(sites), np.zeros(sites)])
    return Problem(
        Hearing(xy_m, heard, heard, (100.0, 100.0)),
        np.repeat([[4.0], [1.0]], sites, axis=1),
        CoverSets(heard.starts, heard.values, np.ones(sites)),
        np.full(sites, NO_UNIT),
    )
