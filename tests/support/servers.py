"""Loopback stand-ins for the Census, Overpass and Nominatim.

    with census(monkeypatch, {edges_path("48201"): zip_bytes}) as server:
        ...
        assert len(server.requests) == 1

Each points its RSUPLAN_*_URL at itself, which child processes inherit.
"""

import json
import threading
import time
from contextlib import contextmanager
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

import shapely


@dataclass(frozen=True)
class Reply:
    body: bytes = b""
    status: int = 200
    headers: dict = field(default_factory=dict)
    cut_at: int | None = None  # hang up after this many bytes of the body
    silent: bool = False  # never answer
    stalls: bool = False  # at `cut_at`, fall silent instead of hanging up


@dataclass(frozen=True)
class Request:
    method: str
    path: str
    fields: dict  # of the query string or the form
    user_agent: str
    time: float


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        address = urlsplit(self.path)
        form = self.rfile.read(int(self.headers.get("Content-Length", 0))).decode()
        fields = dict(parse_qsl(form or address.query))
        agent = self.headers.get("User-Agent", "")
        request = Request(self.command, address.path, fields, agent, time.monotonic())
        self.server.requests.append(request)
        reply = self.server.answer(request)
        if reply.silent:
            self.server.closing.wait()
            return
        self.send_response(reply.status)
        for name, value in {"Content-Length": len(reply.body), **reply.headers}.items():
            self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(reply.body[: reply.cut_at])
        if reply.stalls:
            self.server.closing.wait()

    def do_POST(self):
        self.do_GET()

    def log_message(self, *_):
        pass


@contextmanager
def serve(answer):
    """Run a server that replies with `answer(request)`. It has a `url` and a list of `requests`."""
    with ThreadingHTTPServer(("127.0.0.1", 0), _Handler) as server:
        server.answer, server.requests, server.closing = answer, [], threading.Event()
        server.url = f"http://127.0.0.1:{server.server_port}"
        thread = threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True)
        thread.start()
        try:
            yield server
        finally:
            server.closing.set()
            server.shutdown()
            thread.join()


@contextmanager
def _service(monkeypatch, name, prefix, routes):
    """Serve paths from bytes, a `Reply`, or a list of them in turn, of which the last repeats."""
    queues = {
        prefix + path: list(item) if isinstance(item, list) else [item] for path, item in routes.items()
    }

    def answer(request):
        if not request.user_agent or request.user_agent.lower().startswith(("python", "curl", "mozilla")):
            return Reply(b"Identify your program.", 406)
        if request.path not in queues:
            return Reply(b"<html>Not found</html>", 404)
        queue = queues[request.path]
        reply = queue.pop(0) if len(queue) > 1 else queue[0]
        return reply if isinstance(reply, Reply) else Reply(reply)

    with serve(answer) as server:
        monkeypatch.setenv(f"RSUPLAN_{name}_URL", server.url + prefix)
        yield server


def edges_path(county, year=2024):
    """Where the Census keeps a county's EDGES, after RSUPLAN_TIGER_URL."""
    return f"/TIGER{year}/EDGES/tl_{year}_{county}_edges.zip"


def census(monkeypatch, files):
    """Serve files by their `edges_path`."""
    return _service(monkeypatch, "TIGER", "/geo/tiger", files)


def overpass(monkeypatch, *replies):
    """Answer queries with these replies in turn."""
    return _service(monkeypatch, "OVERPASS", "/api", {"/interpreter": list(replies)})


def nominatim(monkeypatch, *replies):
    """Answer searches with these replies in turn. See `places`."""
    return _service(monkeypatch, "NOMINATIM", "", {"/search": list(replies)})


def places(*matches):
    """Nominatim's reply for matches given as (name, shapely geometry in degrees) and perhaps a class."""
    return json.dumps(
        [
            {
                "display_name": name,
                "class": kind[0] if kind else "boundary",
                "lon": str(shape.centroid.x),
                "lat": str(shape.centroid.y),
                "geojson": shapely.geometry.mapping(shape),
            }
            for name, shape, *kind in matches
        ]
    ).encode()
