"""How *kernels*, the functions that Numba compiles, are compiled, cached and run.

Kernels release the GIL and run on Python threads in short calls. Unlike Numba's own parallel loops, that
leaves Ctrl-C working, is safe in forked and threaded callers, and compiles quickly.
"""

import os
import zlib
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np

Function = TypeVar("Function", bound=Callable[..., Any])
Item = TypeVar("Item")
Result = TypeVar("Result")


def kernel(function: Function) -> Function:
    """Compile a function that works on the arrays that it is given.

    It counts no references, which would otherwise cost more than the work of a small function.
    """
    return _compile(function, _nrt=False)


def allocating_kernel(function: Function) -> Function:
    """Compile a function that creates arrays or lists."""
    return _compile(function, _nrt=True)


def inner_kernel(function: Function) -> Function:
    """Compile a `kernel` that only other kernels call. Calling it from Python crashes the interpreter.

    Leaving out the code that unpacks Python arguments saves much of the time to compile.
    """
    return _compile(function, _nrt=False, no_cpython_wrapper=True)


def inline_kernel(function: Function) -> Function:
    """Compile an `inner_kernel` that is small and hot, so that calling it costs nothing."""
    return _compile(function, _nrt=False, no_cpython_wrapper=True, forceinline=True)


def summing_kernel(function: Function) -> Function:
    """Compile an `inner_kernel` that may add numbers in any order, which lets its loops be vectorised."""
    return _compile(function, _nrt=False, no_cpython_wrapper=True, fastmath={"reassoc"})


def run_time_int(value: int) -> int:
    """Return a constant that a kernel can pass to another without having it compiled again for that value."""
    return cast("int", np.int64(value))


def is_yet_to_be_cached(function: Any) -> bool:
    """Tell whether a kernel has a folder to keep its machine code in, and none there."""
    folder = function.stats.cache_path
    return folder is not None and not any(Path(folder).glob(f"*.{function.__name__}_{_fingerprint()}-*.nbc"))


def core_count() -> int:
    """Return how many threads to use: the cores of this process, or NUMBA_NUM_THREADS if that is set."""
    asked = os.environ.get("NUMBA_NUM_THREADS", "")
    return max(1, int(asked if asked.isdecimal() else numba.config.NUMBA_DEFAULT_NUM_THREADS))  # type: ignore[attr-defined]


def in_threads(work: Callable[[Item], Result], items: Iterable[Item]) -> Iterator[Result]:
    """Yield `work(item)` for each item in order, computed on all cores.

    Few items are started ahead, which bounds memory and the wait on Ctrl-C.
    """
    threads = core_count()
    started: deque[Future[Result]] = deque()
    pool = ThreadPoolExecutor(threads)
    try:
        for item in items:
            started.append(pool.submit(work, item))
            if len(started) > 2 * threads:
                yield started.popleft().result()
        while started:
            yield started.popleft().result()
    finally:
        pool.shutdown(cancel_futures=True)


def _compile(function: Function, **options: Any) -> Function:
    # Numba keeps cached code even if a kernel that it calls from another file has changed. The name is part
    # of the cache's key, so a change to any file with kernels now renews them all.
    function.__qualname__ += "_" + _fingerprint()
    settings: dict[str, Any] = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True, **options}
    try:
        return cast("Function", numba.njit(cache=True, **settings)(function))
    except RuntimeError:  # no folder is writable, so every process compiles for itself
        return cast("Function", numba.njit(**settings)(function))


@cache
def _fingerprint() -> str:
    """Return a checksum of every source file that holds or uses kernels."""
    package = Path(__file__).parents[1]
    files = sorted(
        file for name in ("kernels", "model", "solvers") for file in (package / name).rglob("*.py")
    )
    sources = [source for source in map(Path.read_bytes, files) if b"kernel" in source]
    return f"{zlib.crc32(b''.join(sources)):08x}"
