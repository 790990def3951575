"""What planners ask for, from their files to the layouts of every algorithm."""

import re
import shutil

import geopandas as gpd
import pytest
import shapely

import rsuplan
from tests.support.maps import degrees, write_osm_grid
from tests.support.paths import needs_shared
from tests.support.runs import CONSTANT, SMALL, check_layout, cli, properties, read_csv, read_json, run
from tests.support.scenarios import write_cross

EVERY_ALGORITHM = {
    "placement.algorithms": "random,cabled,gain,utility,search,exact",
    "placement.time_limit_s": 5,
    "placement.effort": 0.05,
}
SETTINGS = {key: value for key, value in CONSTANT.items() if not key.startswith("map.")}


@pytest.fixture(scope="module")
def base(tmp_path_factory):
    """A 5 x 5 grid with 200 m blocks, whose south-west corner is at (0, 0) for `degrees`."""
    folder = tmp_path_factory.mktemp("planner")
    run(folder / "run", SETTINGS, target=write_osm_grid(folder / "grid.osm", side=5), until="delays")
    return folder / "run"


@pytest.fixture
def folder(base, tmp_path):
    return shutil.copytree(base, tmp_path / "run")


def write_points(path, rows, *columns):
    lines = [("lon", "lat", *columns), *((*degrees(point), *rest) for point, *rest in rows)]
    path.write_text("\n".join(",".join(map(str, line)) for line in lines))
    return path


def write_zone(path, box, **columns):
    zone = shapely.Polygon([degrees(point) for point in shapely.box(*box).exterior.coords])
    gpd.GeoDataFrame(columns, index=[0], geometry=[zone], crs="EPSG:4326").to_crs("EPSG:2278").to_file(path)
    return path


def place(folder, settings, until="place"):
    result = rsuplan.run(folder, settings=EVERY_ALGORITHM | settings, until=until)
    return result.layouts().values(), result.sites().set_index("site_id")


def test_existing_units_cost_nothing_and_relay(folder, tmp_path):
    rows = [((30, 10), "Cabled"), ((200, 200), "wireless"), ((90_000, 0), "cabled")]
    layouts, sites = place(
        folder,
        {
            "sites.existing": write_points(tmp_path / "e.csv", rows, "Kind"),
            "placement.budgets": "2",
            "radio.wireless_range_m": 250,
        },
    )
    assert sites.geometry["existing|1"].coords[0] == pytest.approx(degrees((30, 10)), abs=1e-6)
    assert sites["existing"].notna().sum() == 2
    for layout in layouts:
        assert sorted(unit.kind for unit in layout.rsus if unit.existing) == ["cabled", "wireless"]
        assert layout.cost == len(layout.rsus) - 2 == (0 if layout.algorithm == "cabled" else 2)


def test_units_stand_only_on_the_planners_poles_at_their_own_cost(folder, tmp_path):
    poles = write_points(
        tmp_path / "p.csv", [((405, 410), 5.5), ((610, 405), ""), ((15, 15), 99)], "cabled_cost"
    )
    layouts, _ = place(folder, {"sites.candidates": poles, "placement.budgets": "7"})
    prices = {
        ("candidate|1", "cabled"): 5.5,
        ("candidate|2", "cabled"): 4,
        ("candidate|1", "wireless"): 1,
        ("candidate|2", "wireless"): 1,
    }
    for layout in layouts:
        assert layout.cost == sum(prices[unit.site_id, unit.kind] for unit in layout.rsus) > 0


@pytest.mark.parametrize("name", ["zone.gpkg", "zone.shp"])
def test_no_unit_stands_in_a_forbidden_zone_in_any_crs(folder, tmp_path, name):
    layouts, sites = place(folder, {"sites.forbidden": write_zone(tmp_path / name, (100, 100, 700, 700))})
    assert (~sites["candidate"]).sum() == 9
    assert all(sites["candidate"][unit.site_id] for layout in layouts for unit in layout.rsus)
    assert len(properties(folder / "graph/forbidden.geojson")) == 1


def test_a_zone_sets_the_cost_of_every_site_in_it(folder, tmp_path):
    layouts, sites = place(
        folder, {"sites.costs": write_zone(tmp_path / "dear.gpkg", (100, 100, 700, 700), cabled_cost=40)}
    )
    assert sites["cabled_cost"].dropna().tolist() == [40] * 9
    assert all(
        sites["cabled_cost"].isna()[unit.site_id]
        for layout in layouts
        for unit in layout.rsus
        if unit.kind == "cabled"
    )


def test_signals_only(tmp_path):
    settings = SETTINGS | EVERY_ALGORITHM | {"sites.signals_only": True}
    result = rsuplan.run(
        write_cross(tmp_path / "n.net.xml"), out=tmp_path / "run", settings=settings, until="place"
    )
    assert {tuple(unit.site_id for unit in layout.rsus) for layout in result.layouts().values()} == {("c",)}


def test_points_weigh_the_segments_that_they_lie_on(folder, tmp_path):
    crashes = write_points(tmp_path / "c.csv", [((100, 3), 2), ((120, -4), 3), ((700, 800), 1)], "Crashes")
    layouts, _ = place(
        folder, {"placement.weights": crashes, "placement.weight": "crashes", "placement.budgets": "4"}
    )
    assert {
        (layout.objective, layout.value, layout.total) for layout in layouts if layout.algorithm != "random"
    } == {("crashes", 5, 6)}


def test_a_target_is_met_by_length(folder):
    layouts, _ = place(folder, {"placement.weight": "length", "placement.budgets": "80%"})
    for layout in layouts:
        assert (layout.name, layout.budget) == (f"{layout.algorithm}-t80", None)
        assert layout.total == pytest.approx(8000, rel=0.01)
        assert layout.value >= 0.8 * layout.total


@needs_shared
def test_every_wish_at_once_passes_the_independent_check(folder, tmp_path):
    wishes = {
        "sites.existing": write_points(
            tmp_path / "e.csv", [((30, 10), "cabled"), ((800, 800), "wireless")], "kind"
        ),
        "sites.costs": write_points(
            tmp_path / "c.csv", [((400, 400), 2.5, 0.25)], "cabled_cost", "wireless_cost"
        ),
        "sites.forbidden": write_zone(tmp_path / "z.gpkg", (500, -50, 900, 300)),
        "radio.max_hops": 1,
    }
    place(folder, wishes, until="export")
    assert len(check_layout(folder)) == 6


@pytest.mark.parametrize(
    ("setting", "text", "message"),
    [
        ("existing", "lon,lat,kind\n29.7,-95.4,cabled", "not a longitude and latitude, in that order"),
        ("existing", "lon,lat,kind\n-90,29.7,cabled", "nothing within 5000 m"),
        ("existing", "x_m,y_m,kind\n5,5,wired", 'line 2: kind "wired" is not one of cabled, wireless'),
        ("candidates", "lon,lat,x_m,y_m\n-95.4,29.7,1,1", "x_m and y_m are not where lon and lat are"),
        ("candidates", "site_id\nnowhere", 'site_id "nowhere" is not a site'),
        (
            "costs",
            "x_m,y_m,price\n0,0,3",
            'no column "cabled_cost" or "wireless_cost". It has: x_m, y_m, price',
        ),
        ("costs", "x_m,y_m,cabled_cost\n0,0,-3", "cannot be negative"),
        ("forbidden", 'wkt\n"POLYGON((-96 29,-95 29,-95 30,-96 30,-96 29))"', "leaves no site"),
        ("forbidden", "wkt\nPOLYGON((", "no usable geometry"),
    ],
)
def test_a_bad_file_is_refused(folder, tmp_path, setting, text, message):
    (tmp_path / "bad.csv").write_text(text)
    assert message in cli("graph", folder, "--set", f"sites.{setting}={tmp_path / 'bad.csv'}").error


def test_a_target_out_of_reach_gives_the_reason(folder, tmp_path):
    pole = write_points(tmp_path / "p.csv", [((0, 0),)])
    assert "%" in cli("place", folder, "--budget", "95%", "--set", f"sites.candidates={pole}").error


def warnings_of(folder, stage):
    return " ".join(read_json(folder / "manifest.json")["stages"][stage]["warnings"])


@pytest.mark.parametrize(
    ("column", "cells", "kinds", "warning"),
    [
        ("Name", ("North", "West"), ["cabled", "cabled"], 'no column "kind"'),
        ("Link", ("Wireless", "Cabled"), ["cabled", "cabled"], 'the column "link" is not used'),
        ("Range (m)", (500, 800), ["cabled", "cabled"], 'the column "range_(m)" is not used'),
        ("Kind", ("wireless", ""), ["wireless", "cabled"], "no kind in 1 of 2 rows (line 3)"),
    ],
)
def test_an_existing_unit_with_no_kind_is_cabled(folder, tmp_path, column, cells, kinds, warning):
    units = write_points(tmp_path / "e.csv", zip([(30, 10), (330, 10)], cells, strict=True), column)
    sites = rsuplan.run(folder, settings={"sites.existing": units}, until="graph").sites()
    assert sites["existing"].dropna().tolist() == kinds
    assert warning in warnings_of(folder, "graph")


def test_a_cost_column_is_read_or_named(folder, tmp_path):
    rows = [((30, 10), '"$45,000"', 900)]
    poles = write_points(tmp_path / "p.csv", rows, "Cabled cost (USD)", "Wireless cost (thousands)")
    sites = rsuplan.run(folder, settings={"sites.candidates": poles}, until="graph").sites()
    assert sites["cabled_cost"].dropna().tolist() == [45_000]
    assert "wireless_cost" not in sites
    assert 'the column "wireless_cost_(thousands)" is not used' in warnings_of(folder, "graph")


def test_a_list_of_crashes_counts_one_a_row_that_has_a_position(folder, tmp_path):
    crashes = write_points(tmp_path / "c.csv", [((100, 3), 2), ((120, -4), "NULL"), ((700, 800), 5)], "Hurt")
    crashes.write_text(crashes.read_text() + "\n,,9")
    settings = {"placement.weights": crashes, "placement.algorithms": "utility"}
    assert [layout.total for layout in place(folder, settings)[0]] == [3]
    assert "each row counts 1" in warnings_of(folder, "place")
    assert "1 of 4 rows (line 5) has no position" in warnings_of(folder, "place")
    assert [layout.total for layout in place(folder, settings | {"placement.weight": "hurt"})[0]] == [7]
    assert "no hurt in 1 of 3 rows (line 3)" in warnings_of(folder, "place")
    assert "to count 1 a row" in cli("place", folder, "--set", "placement.weight=killed").error


def test_ids_that_look_like_formulas_are_text_in_every_csv_and_still_join(tmp_path):
    network = write_cross(tmp_path / "n.net.xml")
    settings = {key: value for key, value in SMALL.items() if not key.startswith("map.")}
    network.write_text(re.sub(r'(?<=[" :])([nsew]?c|c[nsew])(?=[" _])', r"=\1", network.read_text()))
    result = rsuplan.run(network, out=tmp_path / "run", settings=settings)
    assert result.segments()["segment_id"].str.startswith("=").all()
    assert (result.segments()["density_veh_km"] > 0).all()
    cells = [cell for path in result.folder.rglob("*.csv") for row in read_csv(path) for cell in row.values()]
    assert "'=c" in cells
    assert not [cell for cell in cells if cell.startswith("=")]
