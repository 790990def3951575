"""Lanes and signals from counts."""

import pytest

from tests.streets.built import Built
from tests.support.maps import degrees, grid_lines, line_layer, write_shapefile_zip
from tests.support.runs import read_csv, run
from tests.support.scenarios import write_cross

NAMES = [f"{kind} {at} St" for kind in ("Row", "Column") for at in "WXYZ"]


def write_counts(path, *, row=1200, column=600):
    points = [(*degrees((300, 200)), row), (*degrees((200, 300)), column)]
    path.write_text("lon,lat,veh_h\n" + "".join("{},{},{}\n".format(*point) for point in points))
    return path


@pytest.fixture
def tiger(tmp_path):
    return write_shapefile_zip(
        tmp_path / "roads.zip", line_layer(grid_lines(), MTFCC="S1400", FULLNAME=NAMES)
    )


def lanes(built, name):
    return {edge.getLaneNumber() for edge in built.edges(name)}


def test_tiger_gets_lanes_right_of_way_and_a_signal_which_are_listed(build, tiger, tmp_path):
    built = build.network(tiger, others={"traffic.counts": write_counts(tmp_path / "c.csv")})
    assert [lanes(built, name) for name in ("Row X St", "Column X St", "Row Y St")] == [{3}, {2}, {1}]
    assert built.edges("Row X St")[0].getPriority() > built.edges("Column Y St")[0].getPriority()
    assert built.junction_at((200, 200)).getType() == "traffic_light"
    assert built.counts["signals"] == built.counts["signals_added"] == 1
    assert "to carry the counts, the network assumes more lanes on 2.4 km" in built.warnings
    listed = read_csv(built.root / "network/raised.csv")
    assert [row["street"] for row in listed if row["what"] == "signal"] == ["Column X St / Row X St"]
    assert sum(row["what"] == "lanes" for row in listed) == built.counts["edges_widened"] == 12


def test_light_counts_change_nothing(build, tiger, tmp_path):
    plain = build.network(tiger)
    built = build.network(
        tiger, others={"traffic.counts": write_counts(tmp_path / "c.csv", row=60, column=9)}
    )
    assert built.records["network"].outputs == plain.records["network"].outputs


def test_a_busy_junction_of_three_streets_is_left_unregulated(build, tmp_path):
    layer = line_layer(
        [*grid_lines(), [(0, 0), (200, 200), (400, 400)]], MTFCC="S1400", FULLNAME=[*NAMES, "Q"]
    )
    counts = write_counts(tmp_path / "c.csv")
    built = build.network(
        write_shapefile_zip(tmp_path / "roads.zip", layer), others={"traffic.counts": counts}
    )
    assert built.junction_at((200, 200)).getType() == "unregulated"
    assert "1 junctions too complex for a signal" in built.warnings


def test_lanes_that_the_map_gives_stay(build, tmp_path):
    given = [None, 2, *[None] * 6]
    line_layer(grid_lines(), name=NAMES, lanes=given).to_file(tmp_path / "town.geojson")
    built = build.network(
        tmp_path / "town.geojson", others={"traffic.counts": write_counts(tmp_path / "c.csv")}
    )
    assert (lanes(built, "Row X St"), lanes(built, "Column X St")) == ({1}, {2})


def test_a_users_own_network_is_not_changed(build, tmp_path):
    network = write_cross(tmp_path / "cross.net.xml")
    (tmp_path / "c.csv").write_text("edge_id,veh_h\nwc,1500\n")
    built = build.network(network, others={"traffic.counts": tmp_path / "c.csv"})
    assert built.records["network"].outputs == build.network(network).records["network"].outputs


@pytest.mark.parametrize("counts_first", [False, pytest.param(True, marks=pytest.mark.slow)])
def test_an_edited_network_outlasts_new_counts_and_none(tiger, tmp_path, counts_first):
    root, settings = tmp_path / "run", {"map.file": tiger}
    first = {"traffic.counts": write_counts(tmp_path / "a.csv")} if counts_first else {}
    run(root, settings | first, until="network")
    path = root / "network/network.net.xml"
    edited = path.read_text().replace("Row W St", "Edited St")
    path.write_text(edited)
    later = settings | {"traffic.counts": write_counts(tmp_path / "b.csv", row=1900)}
    assert "the network was edited, so it" in Built(root, run(root, later, until="network")).warnings
    assert path.read_text() == edited
    run(root, settings, until="network")
    assert path.read_text() == edited
    path.unlink()
    assert lanes(Built(root, run(root, later, until="network")), "Row X St") == {4}
