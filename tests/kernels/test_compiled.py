import sys
import threading

import pytest
from numba.core.dispatcher import Dispatcher

from rsuplan.kernels.compiled import in_threads, is_yet_to_be_cached, kernel
from rsuplan.model.problem import Goal
from rsuplan.solvers.solve import solve
from tests.solvers.instances import grid, make_problem


def test_no_kernel_is_compiled_for_a_second_set_of_types():
    for budget in (12, 200.5):
        solve(make_problem(grid(40), range_m=(3, 1.5), costs=(8, 1)), "search", Goal(budget), effort=0.02)
    solve(make_problem(grid(5), range_m=(2, 1), costs=(3, 1), max_hops=2), "exact", Goal(), effort=0.1)
    modules = [module for name, module in list(sys.modules.items()) if name.startswith("rsuplan.")]
    kernels = {
        function
        for module in modules
        for function in vars(module).values()
        if isinstance(function, Dispatcher)
    }
    called_from_python = [
        function for function in kernels if not function.targetoptions.get("no_cpython_wrapper")
    ]
    assert any(function.signatures for function in called_from_python)
    assert [function for function in called_from_python if len(function.signatures) > 1] == []


def test_a_kernel_is_cached_by_its_first_call(tmp_path, monkeypatch):
    monkeypatch.setattr("numba.config.CACHE_DIR", str(tmp_path))

    @kernel
    def doubled(value):
        return 2 * value

    assert is_yet_to_be_cached(doubled)
    assert doubled(2) == 4
    assert not is_yet_to_be_cached(doubled)


def test_threads_keep_the_order_and_stop_at_a_failure(monkeypatch):
    monkeypatch.setenv("NUMBA_NUM_THREADS", "3")
    assert list(in_threads(abs, range(-50, 0))) == list(range(50, 0, -1))

    started, before = [], threading.active_count()
    with pytest.raises(ZeroDivisionError):
        list(in_threads(lambda item: started.append(item) or 1 / item, range(1000)))
    assert len(started) < 10
    assert threading.active_count() == before
