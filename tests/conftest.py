import gc
import os
from contextlib import nullcontext

import pytest

from rsuplan.sweep import workers


@pytest.fixture(autouse=True, scope="session")
def offline(tmp_path_factory):
    """Keep every test away from the real services and from the user's download cache."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("RSUPLAN_CACHE", str(tmp_path_factory.mktemp("cache")))
        patch.setenv("NO_PROXY", "127.0.0.1,localhost")
        for service in ("TIGER", "OVERPASS", "NOMINATIM"):
            # Not a usable URL, so a test that forgets its own server opens no socket at all.
            patch.setenv(f"RSUPLAN_{service}_URL", "offline:")
        yield


@pytest.fixture(scope="session")
def _one_worker(offline):
    with workers.local_pool(1) as pool:
        yield pool


@pytest.fixture
def shared_worker(_one_worker, monkeypatch):
    """Run a test's sweeps in one worker process that outlives them, since starting one takes seconds."""
    monkeypatch.setattr(workers, "local_pool", lambda _: nullcontext(_one_worker))


def pytest_collection_finish():
    """Spare the garbage collector from walking the imported libraries again and again."""
    gc.freeze()


def pytest_collection_modifyitems(items):
    """Start with tests/whole, whose files take longest, so that the short ones even out the cores' ends."""
    items.sort(key=lambda item: item.path.parent.name != "whole")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """In CI a skipped test is a failed one."""
    report = yield
    if report.skipped and os.environ.get("CI"):
        report.outcome = "failed"
        report.longrepr = f"no test may skip in CI: {report.longrepr}"
    return report
