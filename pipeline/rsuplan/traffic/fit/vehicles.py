"""A fit's routes on disk, and drawing one simulation's vehicles from them."""

from pathlib import Path
from xml.sax.saxutils import escape

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from rsuplan.kernels.arrays import Floats, Ints
from rsuplan.settings.traffic import TrafficSettings
from rsuplan.sumo.net import Network
from rsuplan.traffic.demand import refuse_too_many
from rsuplan.traffic.fit.candidates import Routes

_BLOCK_S = 300.0
_LONGEST_DRIVE_S = 3600.0
# A rough time for an edge, which only decides where vehicles stand at the start.
_SHARE_OF_LIMIT, _SIGNAL_S = 0.8, 15.0


def save_routes(path: Path, routes: Routes, network: Network) -> None:
    """Write a row for each route, with its `edges`, `veh_h` and `stratum`."""
    names = pa.array([edge.edge_id for edge in network.edges]).take(routes.edges)
    edges = pa.LargeListArray.from_arrays(routes.starts, names)
    columns = {"edges": edges, "veh_h": routes.veh_h.astype(np.float32), "stratum": routes.strata}
    pq.write_table(pa.table(columns), path)


def load_routes(path: Path, network: Network) -> Routes:
    """Read a fit's routes and their flows, as `save_routes` wrote them."""
    table = pq.ParquetFile(path).read()
    lists = table["edges"].combine_chunks()
    edges = pc.index_in(lists.values, pa.array([edge.edge_id for edge in network.edges]))
    veh_h, strata = table["veh_h"].to_numpy().astype(float), table["stratum"].to_numpy()
    return Routes(edges.to_numpy(), lists.offsets.to_numpy(), veh_h, strata)


def write_vehicles(path: Path, routes: Routes, network: Network, traffic: TrafficSettings, seed: int) -> None:
    """Write a route file for SUMO.

    Through traffic may take longer than the warm-up to cross the map. So the vehicles that would have set
    out before the simulation begins are in it too, and start from about where they would have got to.
    """
    drive_s = network.whole_lengths_m() / network.column("speed_limit_m_s") / _SHARE_OF_LIMIT
    drive_s += _SIGNAL_S * np.isin(network.column("to_junction"), list(network.signals))
    clock_s = np.cumsum(np.r_[0, drive_s[routes.edges]])
    lead_s = min(float(np.diff(clock_s[routes.starts]).max()), _LONGEST_DRIVE_S)
    chosen, depart_s = _departures(routes, -lead_s, traffic, np.random.default_rng(seed))
    reached_s = clock_s[routes.starts[chosen]] + np.maximum(-depart_s, 0)
    firsts, lasts = np.searchsorted(clock_s, reached_s, side="right") - 1, routes.starts[chosen + 1]

    names = np.array([escape(edge.edge_id, {'"': "&quot;"}) for edge in network.edges], object)
    rows = zip(*(column[firsts < lasts].tolist() for column in (depart_s, firsts, lasts)), strict=True)
    with path.open("w", encoding="utf-8") as file:
        file.write("<routes>\n")
        for number, (time_s, first, last) in enumerate(rows):
            place = ' departPos="random_free"' if time_s < 0 else ""
            edges = " ".join(names[routes.edges[first:last]])
            file.write(
                f'    <vehicle id="{number}" depart="{max(time_s, 0):.1f}" departLane="best" '
                f'departSpeed="max"{place}><route edges="{edges}"/></vehicle>\n'
            )
        file.write("</routes>\n")


def _departures(
    routes: Routes, begin_s: float, traffic: TrafficSettings, random: np.random.Generator
) -> tuple[Ints, Floats]:
    """Return each vehicle's route and time.

    Routes are drawn by systematic sampling in the order of their strata. Each is as likely as in independent
    draws, but every few minutes each stratum gets its due, so that chance moves a count less.
    """
    end_s = traffic.warmup_s + traffic.duration_s
    total_veh_h = float(routes.veh_h.sum())
    refuse_too_many(
        round(total_veh_h * end_s / 3600), "Lower [traffic] duration_s, or choose a smaller area."
    )
    order = np.lexsort((random.random(len(routes.strata)), routes.strata))
    cumulative_veh_s = np.cumsum(routes.veh_h[order]) / 3600
    chosen, times_s = [], []
    for start_s in np.arange(begin_s // _BLOCK_S * _BLOCK_S, end_s, _BLOCK_S):
        span_s = min(_BLOCK_S, end_s - start_s)
        marks = np.arange(random.random(), cumulative_veh_s[-1] * span_s) / span_s
        chosen.append(order[np.searchsorted(cumulative_veh_s[:-1], marks)])
        times_s.append(start_s + random.uniform(0, span_s, len(marks)))
    by_time = np.argsort(np.concatenate(times_s), kind="stable")
    return np.concatenate(chosen)[by_time], np.concatenate(times_s)[by_time]
