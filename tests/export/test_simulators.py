import json
import re
import xml.etree.ElementTree as ET
from dataclasses import replace

import pytest
import traci

from rsuplan.export.layers import layout_layers
from rsuplan.export.layouts import write_layout_data
from rsuplan.files.frame import Frame
from rsuplan.model.radio import Radio
from rsuplan.sumo.programs import sumo_home
from tests.export.town import features, layout_of, straight_road
from tests.support.runs import read_csv

# Site s0, at (100, 50), is where UTM zone 32's central meridian, 9° east, crosses the equator.
FRAME = Frame("+proj=utm +zone=32 +datum=WGS84", (100 - 500_000, 50), (40, 10, 1000, 400))


def written(folder, frame):
    base = straight_road(frame)
    write_layout_data(folder, base, layout_layers(base, layout_of("s0 cabled", "s2 wireless", "s6 cabled")))
    return folder / "simulators"


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    return written(tmp_path_factory.mktemp("layout"), FRAME)


def ini_values(path):
    return dict(re.findall(r"^\*\.(\S+) = (\S+)$", path.read_text(), re.MULTILINE))


def test_veins_measures_from_the_top_left_with_a_margin(files):
    values = ini_values(files / "veins.ini")
    assert values["manager.margin"] == "25"
    assert values["manager.trafficLightModuleType"] == '""'
    assert (values["rsu[0].mobility.x"], values["rsu[0].mobility.y"]) == ("85.00", "375.00")
    assert values["rsu[2].mobility.x"] == "685.00"
    assert (values["playgroundSizeX"], values["playgroundSizeY"]) == ("1010m", "440m")
    assert "rsu[3]: RSU;" in (files / "RsuplanScenario.ned").read_text()


def test_veins_gets_the_power_for_each_planned_range(tmp_path):
    base = replace(straight_road(FRAME), radio=Radio((1000, 300), 150))
    write_layout_data(tmp_path, base, layout_layers(base, layout_of("s0 cabled", "s2 wireless")))
    values = ini_values(tmp_path / "simulators/veins.ini")
    # Free space takes 107.85 dB over 1 km at 5.89 GHz, and 6.02 dB less over half as far.
    powers = [values[f"{node}.nic.mac1609_4.txPower"] for node in ("rsu[0]", "rsu[1]", "node[*]")]
    assert powers == ["76.74mW", "6.906mW", "1.727mW"]
    assert values["**.nic.phy80211p.minPowerLevel"] == "-89dBm"


def test_veins_gets_room_for_units_outside_the_network(tmp_path):
    values = ini_values(written(tmp_path, Frame(None, (0, 0), (200, 150, 500, 400))) / "veins.ini")
    assert values["manager.margin"] == "100"
    assert (values["rsu[0].mobility.x"], values["rsu[0].mobility.y"]) == ("0.00", "450.00")
    assert values["rsu[2].mobility.x"] == "600.00"
    assert (values["playgroundSizeX"], values["playgroundSizeY"]) == ("700m", "550m")


def test_artery_measures_from_the_top_left_with_no_margin(files):
    root = ET.parse(files / "artery.xml").getroot()
    assert root.tag == "RSUs"
    assert root[1].attrib == {"id": "_1", "positionX": "260.00", "positionY": "350.00"}


def test_mosaic_gets_degrees_and_a_prototype_for_each_kind(files):
    mapping = json.loads((files / "mosaic.json").read_text())
    assert mapping["rsus"][0]["position"] == {"latitude": 0, "longitude": 9}
    # 200 m east, where a degree is 111,319.5 m and UTM's scale is 0.9996.
    assert mapping["rsus"][1]["position"]["longitude"] == pytest.approx(9.0017973, abs=1e-7)
    assert [unit["name"] for unit in mapping["rsus"]] == ["cabled", "wireless", "cabled"]
    assert [prototype["name"] for prototype in mapping["prototypes"]] == ["cabled", "wireless"]


def test_the_poi_file_survives_matching_by_substring_as_in_ms_van3t(files):
    lines = [line for line in (files / "rsus.add.xml").read_text().splitlines() if "V2X:STATION" in line]

    def number_after(line, key):
        return float(re.match(r"[-\d.]+", line.split(key)[1][:8])[0])

    found = [[number_after(line, key) for key in ('id="poi_', 'x="', 'y="')] for line in lines]
    assert found == [[0, 100, 50], [1, 300, 50], [2, 700, 50]]


def test_the_csv_has_both_coordinates_and_no_formula(files):
    first, second, third = read_csv(files.parent / "rsus.csv")
    assert [float(first[name]) for name in ("x_m", "y_m", "lon", "lat")] == [100, 50, 9, 0]
    assert (first["parent_rsu"], second["parent_rsu"]) == ("", "rsu_0")
    assert third["street"] == "'=cmd"


def test_a_range_larger_than_the_earth_is_still_a_valid_layer(tmp_path):
    base, layout = straight_road(FRAME), layout_of("s0 cabled")
    base = replace(base, radio=Radio((1e9, 100)))
    write_layout_data(tmp_path, base, layout_layers(base, layout))
    (ring,) = features(tmp_path / "ranges.geojson")
    assert ring["properties"]["range_m"] == 1e9
    assert all(abs(lon - 9) < 10 and abs(lat) < 10 for lon, lat in ring["geometry"]["coordinates"][0])


def test_no_longitude_is_made_up_without_a_georeference(grid):
    assert not (grid / "utility-b5/simulators/mosaic.json").exists()
    assert {row["lon"] + row["lat"] for row in read_csv(grid / "utility-b5/rsus.csv")} == {""}


def test_sumo_loads_the_units_and_reports_the_box_that_positions_are_measured_from(town, monkeypatch):
    monkeypatch.chdir(town / "utility-t90/simulators")  # SUMO would split the run's own path at its comma
    network = "../../../network/network.net.xml"
    command = [sumo_home() / "bin/sumo", "-n", network, "-a", "rsus.add.xml,ranges.add.xml", "-X", "never"]
    traci.start(list(map(str, command)), label="export", doSwitch=False)
    sumo = traci.getConnection("export")
    try:
        units = {name: (sumo.poi.getType(name), *sumo.poi.getPosition(name)) for name in sumo.poi.getIDList()}
        rings, (low, high) = sumo.polygon.getIDCount(), sumo.simulation.getNetBoundary()
    finally:
        sumo.close()
    rows = read_csv(town / "utility-t90/rsus.csv")
    assert units == {
        row["rsu_id"].replace("rsu", "poi"): (row["kind"], float(row["x_m"]), float(row["y_m"]))
        for row in rows
    }
    assert rings == len(rows)
    bounds_m = Frame.load(town.parent / "graph/frame.json").bounds_m
    assert (*low, *high) == pytest.approx(bounds_m)  # what Veins and Artery ask for
