"""Running tasks in order of their needs, on local processes or on a Dask cluster."""

import multiprocessing
import signal
from collections import Counter, defaultdict, deque
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, field
from importlib.metadata import version
from pathlib import Path

from rsuplan.errors import InputError, RsuplanError
from rsuplan.progress import warn
from rsuplan.sumo.programs import die_with_parent
from rsuplan.sweep.plan import Task, run_task

Pool = Callable[[], AbstractContextManager[Executor]]

_TRIES = 3
_CONNECT_S = 10
_SCHEMES = ("tcp://", "tls://")


def _prepare_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    if arrange := die_with_parent():
        arrange()


@contextmanager
def local_pool(workers: int) -> Iterator[Executor]:
    """Yield worker processes, and end them, with their SUMO, however the block ends."""
    others = set(multiprocessing.active_children())
    pool = ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"), initializer=_prepare_worker)
    try:
        yield pool
    finally:
        for process in set(multiprocessing.active_children()) - others:
            process.kill()
        pool.shutdown(cancel_futures=True)


def _check_worker(root: Path) -> tuple[str, bool]:
    return version("rsuplan"), root.is_dir()


@contextmanager
def dask_pool(address: str, root: Path) -> Iterator[Executor]:
    """Yield a cluster's workers. Dask itself hands a dead worker's tasks to another."""
    if not address.startswith(_SCHEMES):
        raise InputError(f"--scheduler {address} is not an address such as tcp://host:8786.")
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            '--scheduler needs Dask. Install rsuplan with its extra: pip install ".[cluster]"'
        ) from None
    try:
        client = Client(address, timeout=_CONNECT_S, set_as_default=False)
    except (OSError, ValueError) as error:
        raise RsuplanError(f"no Dask scheduler answers at {address}: {error}") from error
    with client:
        try:
            workers = client.run(_check_worker, root)
        except ImportError as error:
            raise RsuplanError(
                f"a worker of {address} lacks rsuplan ({error}). Install it on every worker."
            ) from error
        for worker, (installed, sees_folder) in workers.items():
            if installed != version("rsuplan") or not sees_folder:
                fault = (
                    f"has rsuplan {installed}, not {version('rsuplan')}"
                    if sees_folder
                    else f"cannot see {root}"
                )
                raise RsuplanError(
                    f"the worker {worker} {fault}. Workers need this version, and the same paths."
                )
        if not workers:
            warn(f"the scheduler at {address} has no worker yet. Waiting for one.")
        yield client.get_executor(pure=False)


@dataclass
class Schedule:
    """Tasks by folder. `faults` gathers why any failed, or could not start.

    `in_flight` bounds the tasks handed over at once, so that few are suspects when a worker dies.
    """

    tasks: Mapping[Path, Task]
    on_finish: Callable[[Task], None]
    in_flight: int
    faults: dict[Path, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self._waiting = {folder: set(task.needs) & self.tasks.keys() for folder, task in self.tasks.items()}
        self._followers: dict[Path, list[Path]] = defaultdict(list)
        for folder, needs in self._waiting.items():
            for need in needs:
                self._followers[need].append(folder)
        self._ready = deque(folder for folder, needs in self._waiting.items() if not needs)
        self._crashes: Counter[Path] = Counter()

    def run(self, pool: Pool) -> None:
        """Run every task whose needs succeed. A local pool that loses a process is started again."""
        while self._ready:
            running: dict[Future[str | None], Path] = {}
            try:
                with pool() as executor:
                    self._drain(executor, running)
            except BrokenProcessPool:
                for folder in running.values():
                    self._crashes[folder] += 1
                    if self._crashes[folder] < _TRIES:
                        self._ready.appendleft(folder)
                    else:
                        self._finish(folder, "its process died again and again, perhaps for lack of memory.")

    def _drain(self, executor: Executor, running: dict[Future[str | None], Path]) -> None:
        while self._ready or running:
            while self._ready and len(running) < self.in_flight:
                if running and any(self._crashes[folder] for folder in (self._ready[0], *running.values())):
                    break  # a suspect runs alone, so that it takes no other task down with it
                future = executor.submit(run_task, self.tasks[self._ready[0]])
                running[future] = self._ready.popleft()
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                try:
                    fault = future.result()
                except BrokenProcessPool:
                    raise
                except Exception as error:  # one case's crash must not end the others
                    fault = f"{type(error).__name__}: {error}"
                self._finish(running.pop(future), fault)

    def _finish(self, folder: Path, fault: str | None) -> None:
        if fault is not None:
            self.faults[folder] = fault
        self.on_finish(self.tasks[folder])
        for follower in self._followers[folder]:
            self._waiting[follower].discard(folder)
            if follower in self.faults:
                continue
            if fault is not None:
                self._finish(follower, fault)
            elif not self._waiting[follower]:
                self._ready.append(follower)
