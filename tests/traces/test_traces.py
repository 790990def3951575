import gzip

import numpy as np
import pandas as pd
import pytest

from rsuplan import InputError
from rsuplan.sumo.net import read_network
from rsuplan.traces import files
from rsuplan.traces.trace import tally_trace
from rsuplan.traffic.edge_data import read_edge_data
from tests.support.runs import properties, run
from tests.support.scenarios import both_ways, sumo_program, write_network, write_scenario

FORMS = {
    "fcd.xml": [],
    "fcd.xml.gz": [],
    "fcd.csv": [],
    "fcd.csv.gz": [],
    "fcd.parquet": [],
    "degrees.xml": ["--fcd-output.geo"],
    "every-3-s.csv": ["--device.fcd.period", "3"],
    "clock.csv": ["--human-readable-time"],
    "positions-only.csv": ["--fcd-output.attributes", "x,y", "--fcd-output.geo"],
    "lanes-only.xml": ["--fcd-output.attributes", "lane,speed"],
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = write_scenario(tmp_path_factory.mktemp("traces"), begin=20, end=600, georeferenced=True).parent
    for name, extra in FORMS.items():
        outputs = ["--fcd-output", name, "--edgedata-output", "edges.xml", "--lanedata-output", "lanes.xml"]
        sumo_program("sumo", "-c", "cross.sumocfg", "--end", 700, *outputs, *extra, cwd=folder)
    return folder


@pytest.fixture(scope="module")
def network(folder):
    return read_network(folder / "cross.net.xml")


def measured(folder, out, **settings):
    run(
        out,
        {f"traffic.{key}": value for key, value in settings.items()},
        target=folder / "cross.net.xml",
        until="delays",
    )
    return np.array(
        [(row["density_veh_km"], row["speed_m_s"]) for row in properties(out / "delays/segments.geojson")]
    )


@pytest.mark.slow
@pytest.mark.parametrize("name", FORMS)
def test_traces_agree_with_the_same_simulations_edge_data(folder, tmp_path, monkeypatch, name):
    monkeypatch.setattr(files, "BATCH_ROWS", 5000)
    expected = measured(folder, tmp_path, edge_data=folder / "edges.xml")
    assert measured(folder, tmp_path, fcd=folder / name) == pytest.approx(expected, rel=0.05)


def test_lane_data_adds_up_to_edge_data(folder, network):
    lanes, edges = (read_edge_data(folder / name, network) for name in ("lanes.xml", "edges.xml"))
    assert lanes.vehicle_seconds == pytest.approx(edges.vehicle_seconds, rel=0.01)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_trace_saved_by_a_spreadsheet_reads_the_same(folder, network, tmp_path, encoding):
    text = "My trace\n\n" + (folder / "fcd.csv").read_text().replace("vehicle_id", "Vehicle_ID").replace(
        ".", ","
    )
    (tmp_path / "saved.csv").write_bytes(text.replace("\n", "\r\n").encode(encoding))
    saved, clean = (tally_trace(path, network) for path in (tmp_path / "saved.csv", folder / "fcd.csv"))
    assert (saved.seconds, saved.metres.tolist()) == (700, pytest.approx(clean.metres, rel=1e-12))


def test_a_trace_sorted_by_vehicle_measures_the_same(folder, network, tmp_path):
    rows = pd.read_parquet(folder / "fcd.parquet")
    rows.sort_values(["vehicle_id", rows.columns[0]]).to_parquet(tmp_path / "by-vehicle.parquet")
    resorted, clean = (
        tally_trace(path, network) for path in (tmp_path / "by-vehicle.parquet", folder / "fcd.parquet")
    )
    assert resorted.vehicle_seconds.tolist() == clean.vehicle_seconds.tolist()


def test_a_short_edge_gets_no_absurd_density_and_two_lanes_count_as_one_road(tmp_path):
    nodes = {"a": (0, 0), "b": (300, 0), "c": (304, 0), "d": (604, 0)}
    edges = {name: (name[0], name[1], 'speed="10"', 'numLanes="2"') for name in ("ab", "bc", "cd")}
    network = write_network(tmp_path / "n.net.xml", nodes, edges)
    steady = '<vType id="t" sigma="0" speedDev="0"/>'
    steady += '<flow id="f" type="t" end="3000" period="10" from="ab" to="cd" departSpeed="max"/>'
    (tmp_path / "r.rou.xml").write_text(f"<routes>{steady}</routes>")
    run(
        tmp_path / "run",
        {"traffic.routes": tmp_path / "r.rou.xml", "graph.max_segment_m": 500},
        target=network,
        until="delays",
    )
    density = {
        row["segment_id"]: row["density_veh_km"]
        for row in properties(tmp_path / "run/delays/segments.geojson")
    }
    assert list(density.values()) == pytest.approx([10] * 3, rel=0.05)  # a car every 100 m


@pytest.mark.parametrize(
    ("name", "read"), [("fcd.xml", tally_trace), ("fcd.parquet", tally_trace), ("edges.xml", read_edge_data)]
)
def test_output_of_another_network_is_refused_by_name(folder, tmp_path, name, read):
    other = write_network(tmp_path / "n.net.xml", {"a": (0, 0), "b": (99, 0)}, both_ways({"ab": ("a", "b")}))
    with pytest.raises(
        InputError, match=rf'{name} comes from another network: it names edges such as "-?\w+"'
    ):
        read(folder / name, read_network(other))


def test_the_same_ids_in_another_place_are_refused_too(folder, tmp_path):
    nodes = {"c": (5400, 400), "w": (5000, 400), "e": (5800, 400), "s": (5400, 0), "n": (5400, 800)}
    other = write_network(tmp_path / "n.net.xml", nodes, both_ways({f"{arm}c": (arm, "c") for arm in "wesn"}))
    with pytest.raises(InputError, match="not on this one's roads"):
        tally_trace(folder / "fcd.xml", read_network(other))


@pytest.mark.parametrize("name", ["fcd.xml", "fcd.xml.gz", "fcd.csv", "fcd.csv.gz", "fcd.parquet"])
def test_a_cut_off_trace_is_refused(folder, network, tmp_path, name):
    data = (folder / name).read_bytes()
    (tmp_path / name).write_bytes(
        data[: data.index(b";east.50;") + 10 if name == "fcd.csv" else len(data) // 2]
    )
    with pytest.raises(InputError, match="cut off"):
        tally_trace(tmp_path / name, network)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"<routes/>", "is not a trace"),
        (b"a,b\n1,2\n", "is not a trace"),
        (gzip.compress(b"<fcd-export/>", mtime=0), "no vehicle at two different times"),
        (b"time,id,x,y,speed\n0,a,9,400,fast\n", 'the speed of vehicle "a" at time 0 is "fast"'),
        (b"time,id,speed\n0,a,3\n", "neither x and y nor a lane"),
    ],
)
def test_a_wrong_file_is_refused(network, tmp_path, data, message):
    (tmp_path / "trace").write_bytes(data)
    with pytest.raises(InputError, match=message):
        tally_trace(tmp_path / "trace", network)


@pytest.mark.parametrize("name", ["fcd.xml.gz", "fcd.csv.gz", "fcd.parquet"])
def test_a_trace_comes_in_batches_of_bounded_size(folder, monkeypatch, name):
    monkeypatch.setattr(files, "BATCH_ROWS", 3000)
    sizes = [len(batch) for batch in files.read_rows(folder / name)]
    assert max(sizes) <= 3000 < sum(sizes) / 3


def rewritten(folder, path, change):
    rows = pd.read_csv(folder / "fcd.csv", sep=";")
    change(rows).to_csv(path, index=False)
    return path


@pytest.mark.parametrize(
    ("column", "factor"), [("vehicle_speed", 3.6), ("vehicle_speed", 2.237), ("timestep_time", 1000)]
)
def test_other_units_are_refused(folder, network, tmp_path, column, factor):
    path = rewritten(folder, tmp_path / "t.csv", lambda rows: rows.assign(**{column: rows[column] * factor}))
    with pytest.raises(InputError, match="speed in metres per second, and time in seconds"):
        tally_trace(path, network)


def test_the_night_between_two_recordings_is_not_an_empty_road(folder, network, tmp_path):
    def twice(rows):
        later = rows.assign(timestep_time=rows["timestep_time"] + 86400, vehicle_id=rows["vehicle_id"] + "b")
        return pd.concat([rows, later])

    tally = tally_trace(rewritten(folder, tmp_path / "t.csv", twice), network)
    assert (tally.seconds, tally.unrecorded_s) == (1400, 86400 - 700)


def test_speed_follows_the_fronts_of_vehicles_and_not_their_waiting_tails(network, tmp_path):
    edge = '<edge id="wc" sampledSeconds="500" density="10" speed="7.86" distance="3928"/>'
    (tmp_path / "e.xml").write_text(f'<meandata><interval begin="0" end="100">{edge}</interval></meandata>')
    tally = read_edge_data(tmp_path / "e.xml", network)
    assert tally.metres.sum() / tally.vehicle_seconds.sum() == pytest.approx(10)  # 3.928 cars for 100 s
