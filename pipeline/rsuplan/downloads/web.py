"""Fetching from a remote service: honestly named, with timeouts and bounded retries, and checked first."""

import os
import re
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path

import filelock
import platformdirs
import requests
from urllib3.exceptions import MaxRetryError, ReadTimeoutError

from rsuplan.errors import DownloadError, InputError
from rsuplan.files.archives import MAX_UNPACKED_BYTES
from rsuplan.progress import log, progress_bar

CONNECT_TIMEOUT_S = 4.0
_PASSING_FAULTS = (408, 429, *range(500, 600))
_SILENCE = "it did not answer in time"


@dataclass(frozen=True)
class Service:
    """A remote service's timeouts and pauses between retries.

    Attributes:
        name: What messages call it.
        silence_s: How long it may send nothing.
        waits_s: The pause before each retry.
        busy_wait_s: The least pause after it says that it is too busy.
        longest_wait_s: If it asks for a longer pause than this, give up instead.
        complaint_in: Returns what the service says is wrong, given the start of its error page.
    """

    name: str
    silence_s: float
    waits_s: tuple[float, ...]
    busy_wait_s: float
    longest_wait_s: float
    complaint_in: Callable[[bytes], str] | None = None


class FetchError(DownloadError):
    """A failed attempt to download. Its message is only the reason, to be put into a sentence."""

    def __init__(self, reason: str, *, status: int | None = None, retry_in_s: float | None = None) -> None:
        super().__init__(reason)
        self.status = status
        self.retry_in_s = retry_in_s


def fetch(
    service: Service,
    url: str,
    target: Path,
    *,
    check: Callable[[Path], object],
    query: Mapping[str, str] | None = None,
    form: Mapping[str, str] | None = None,
) -> None:
    """Download to `target`, which appears only once `check` has accepted the whole reply.

    Call it within `one_at_a_time`. A `form` makes the request a POST. Silence, a broken connection, a busy
    server and a reply that fails the check are retried. A server that takes no connection is not.

    Raises:
        FetchError: With the reason for the last failure.
    """
    partial = target.with_name(f".{target.name}.partial")
    waits_s = iter(service.waits_s)
    connect_s = CONNECT_TIMEOUT_S
    try:
        while True:
            try:
                _stream(service, url, partial, query, form, connect_s=connect_s)
                _check_content(partial, check)
            except FetchError as error:
                wait_s = next(waits_s, None)
                if wait_s is None or error.retry_in_s is None or error.retry_in_s > service.longest_wait_s:
                    raise
                wait_s = max(wait_s, error.retry_in_s)
                log.info("%s: %s. Trying again in %g s.", service.name, error, wait_s)
                time.sleep(wait_s)
                connect_s = service.silence_s  # the server is there, and this limit also times its handshake
            else:
                partial.replace(target)
                return
    finally:
        partial.unlink(missing_ok=True)


def service_url(variable: str, default: str) -> str:
    """Return a service's address, which an environment variable may replace."""
    return (os.environ.get(variable) or default).strip().rstrip("/")


def cache_folder(name: str) -> Path:
    """Return a service's folder in the download cache."""
    root = os.environ.get("RSUPLAN_CACHE") or platformdirs.user_cache_dir("rsuplan")
    folder = Path(root).expanduser().resolve() / name
    folder.mkdir(parents=True, exist_ok=True)
    return folder


@contextmanager
def one_at_a_time(folder: Path) -> Iterator[None]:
    """Keep runs that share a cache from asking one service at the same time."""
    lock = filelock.FileLock(folder / ".lock")
    try:
        lock.acquire(timeout=0)
    except filelock.Timeout:
        log.info("Waiting for another run's download into %s", folder)
        lock.acquire()
    try:
        yield
    finally:
        lock.release()


def public_url(url: str) -> str:
    """Return a URL without the user name and password that a private mirror may need."""
    return re.sub(r"//[^/]*@", "//", url)


def _check_content(path: Path, check: Callable[[Path], object]) -> None:
    try:
        check(path)
    except InputError as error:
        reason = str(error).replace(str(path), "the reply").split(". ")[0].rstrip(".")
        raise FetchError(reason, retry_in_s=0) from error


def _stream(
    service: Service,
    url: str,
    path: Path,
    query: Mapping[str, str] | None,
    form: Mapping[str, str] | None,
    *,
    connect_s: float,
) -> None:
    size = 0
    try:
        with requests.request(
            "POST" if form else "GET",
            url,
            params=query,
            data=form,
            headers={"User-Agent": f"rsuplan/{version('rsuplan')} (roadside-unit planning)"},
            timeout=(connect_s, service.silence_s),
            stream=True,
        ) as reply:
            _check_status(service, reply)
            stated = reply.headers.get("Content-Length", "")
            total = int(stated) if stated.isdecimal() and "Content-Encoding" not in reply.headers else None
            _check_size(total or 0)
            with path.open("wb") as file, progress_bar(f"Downloading from {service.name}", total) as advance:
                for chunk in reply.iter_content(1 << 16):
                    size += file.write(chunk)
                    advance(len(chunk))
                    _check_size(size)
    except requests.ReadTimeout as error:
        raise FetchError(_SILENCE, retry_in_s=0) from error
    except requests.exceptions.SSLError as error:
        raise FetchError("a secure connection could not be made; check any proxy's certificate") from error
    except (requests.ConnectionError, requests.exceptions.ChunkedEncodingError) as error:
        raise _connection_fault(error) from error
    except requests.RequestException as error:
        raise FetchError(public_url(str(error)).rstrip(".")) from error


def _check_size(size: int) -> None:
    if size > MAX_UNPACKED_BYTES:
        raise FetchError(f"the reply is over the limit of {MAX_UNPACKED_BYTES / 1e9:g} GB")


def _connection_fault(error: requests.RequestException) -> FetchError:
    """Tell a connection that was never made from one that broke. Only the wrapped error says which."""
    wrapped = error.args[0] if error.args else None
    if isinstance(wrapped, MaxRetryError):
        cause = re.search(r"\[(?:Errno|WinError) -?\d+\] ([^\"')]+)", str(error))
        return FetchError(f"it could not be reached ({cause[1]})" if cause else "it could not be reached")
    if isinstance(wrapped, ReadTimeoutError):
        return FetchError(_SILENCE, retry_in_s=0)
    return FetchError("the connection broke before the reply was complete", retry_in_s=0)


def _check_status(service: Service, reply: requests.Response) -> None:
    status = reply.status_code
    if status == 200:
        return
    asked = reply.headers.get("Retry-After", "")
    wait_s = max(float(asked) if asked.isdecimal() else 0, service.busy_wait_s if status in (429, 504) else 0)
    reason = f"it answered {status} {reply.reason or ''}".strip()
    with suppress(requests.RequestException):  # the status says enough if the page does not come
        if service.complaint_in and (said := service.complaint_in(next(reply.iter_content(1 << 13), b""))):
            reason += f', and reported "{said}"'
    raise FetchError(reason, status=status, retry_in_s=wait_s if status in _PASSING_FAULTS else None)
