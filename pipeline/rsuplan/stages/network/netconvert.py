"""Running netconvert, and reading back what it built."""

import html
import re
from collections.abc import Sequence
from dataclasses import dataclass

from rsuplan.runs.job import Job
from rsuplan.stages.network.plain import FILES
from rsuplan.stages.streets.roads import Origin
from rsuplan.sumo.programs import run_program

NETWORK_NAME = "network.net.xml"

_ALWAYS = (
    *("--output-file", NETWORK_NAME),
    *("--xml-validation", "never"),  # validation may fetch a schema
    *("--aggregate-warnings", "5"),
    "--offset.disable-normalization",
    "--output.street-names",
)
_FOR_TRAFFIC = (
    "--no-turnarounds.except-deadend",
    # Four cars that each wait for the one on their right never move, so every junction has a major road.
    *("--junctions.right-before-left.speed-threshold", "0"),
    *("--tls.default-type", "actuated"),
)
# Where dual carriageways cross, four junctions a few metres apart lock each other unless they are one.
_JOIN_NEAR = ("--junctions.join", "--tls.join")
# Carriageways and ramps that are taken to be two-way lock each other from further apart, and netconvert
# would by default refuse to join them because they run side by side.
_JOIN_WIDE = (*_JOIN_NEAR, "--junctions.join-dist", "20", "--junctions.join.parallel-threshold", "0")
# Where nearly every block has a signal, long or many phases make queues that reach the one before.
_BUSY_SIGNALS = ("--tls.max-dur", "30", "--tls.left-green.time", "0")
_JOINING = {"grid": (), "osm": _JOIN_NEAR, "layer": _JOIN_WIDE, "tiger": _JOIN_WIDE}


@dataclass(frozen=True)
class Built:
    """What a network holds."""

    edge_ids: frozenset[str]
    junctions: int
    signals: int
    unregulated: int


def build_from_plain(job: Job, origin: Origin, *, left_hand: bool, busy_signals: bool) -> Built:
    """Build the network from the plain XML in the job's folder, which is then removed."""
    arguments = [word for kind, name in FILES.items() for word in (f"--{kind}-files", name)]
    arguments += [
        *_FOR_TRAFFIC,
        *(word for word in _JOINING[origin] if not (busy_signals and word == "--tls.join")),
        *(_BUSY_SIGNALS if busy_signals else ()),
        *(["--lefthand"] if left_hand else []),
    ]
    built = _build(job, arguments)
    for name in FILES.values():
        (job.out / name).unlink()
    return built


def cut_network(job: Job, source: str, edge_ids: Sequence[str]) -> Built:
    """Build the network from some edges of another, named relative to the job's folder."""
    listing = job.out / "edges.txt"
    listing.write_text("\n".join(edge_ids) + "\n", encoding="utf-8")
    built = _build(job, ["--sumo-net-file", source, "--keep-edges.input-file", listing.name])
    listing.unlink()
    return built


def _build(job: Job, arguments: Sequence[str]) -> Built:
    run_program(job, "netconvert", [*arguments, *_ALWAYS])
    path = job.out / NETWORK_NAME
    # The opening comment holds the time, and equal streets must give equal bytes.
    content = re.sub(rb"<!--.*?-->\s*", b"", path.read_bytes(), count=1, flags=re.DOTALL)
    path.write_bytes(content)
    return summarise(content)


def summarise(content: bytes) -> Built:
    """Scan a network as netconvert writes it, which is many times quicker than parsing it."""
    edge_ids = frozenset(
        html.unescape(name.decode()) for name in re.findall(rb'<edge id="([^:"][^"]*)"', content)
    )
    types = re.findall(rb'<junction id="[^:"][^"]*" type="(\w+)"', content)
    signals = sum(name.startswith(b"traffic_light") for name in types)
    return Built(edge_ids, len(types), signals, types.count(b"unregulated"))
