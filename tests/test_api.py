import inspect
import math
import pkgutil

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import rsuplan
from tests.support.maps import HOUSTON, write_osm_grid
from tests.support.runs import SMALL, properties, remade


def test_the_public_interface_is_what_was_promised():
    assert dir(rsuplan) == [
        "DownloadError",
        "Evaluation",
        "InputError",
        "Layout",
        "ProblemArrays",
        "RsuplanError",
        "Run",
        "SumoError",
        "Unit",
        "open_run",
        "run",
        "solve",
    ]
    parameters = {
        name: list(inspect.signature(getattr(rsuplan, name)).parameters)
        for name in ("run", "open_run", "solve")
    }
    assert parameters == {
        "run": ["target", "out", "settings", "until"],
        "open_run": ["folder"],
        "solve": ["graph", "budget", "algorithm", "settings", "hears"],
    }


def test_a_run_gives_layouts_and_geodataframes(tmp_path):
    settings = {
        "delay.model": "constant",
        "placement.budgets": [10],
        "placement.algorithms": ["gain"],
        "export.dpi": 50,
    }
    rsuplan.run(str(write_osm_grid(tmp_path / "a.osm")), out=tmp_path / "run", settings=settings)
    result = rsuplan.open_run(tmp_path / "run")
    layout = result.layouts()["gain-b10"]
    assert (
        result.summary().loc["gain-b10", "covered"]
        == layout.covered
        == result.layer("gain-b10", "coverage")["covered"].sum()
    )
    units = result.layer("gain-b10", "rsus")
    assert (units.crs.to_epsg(), units["site_id"].tolist()) == (4326, [layout.rsus[0].site_id])
    assert result.sites().total_bounds[:2] == pytest.approx(HOUSTON, abs=1e-4)
    assert set(result.segments()["delay_s"]) == {300}
    assert result.layer("gain-b10", "links").empty
    with pytest.raises(rsuplan.InputError, match="Its layouts: gain-b10"):
        result.layer("gain-b11", "rsus")


def test_a_run_that_stopped_early_says_what_it_lacks(tmp_path):
    result = rsuplan.run(out=tmp_path, settings={"map.grid": 3}, until="graph")
    assert not result.segments().crs.is_geographic
    with pytest.raises(rsuplan.InputError, match="as far as the stage place"):
        result.layouts()


def figure_3():
    graph = nx.convert_node_labels_to_integers(nx.grid_2d_graph(6, 6))
    nx.set_node_attributes(graph, {node: {"x_m": node % 6, "y_m": -(node // 6)} for node in graph})
    nx.set_edge_attributes(graph, 60, "delay_s")
    return graph


FIGURE_3 = {"radio.cabled_range_m": 2, "radio.wireless_range_m": 1, "cost.cabled": 2.5, "delay.bound_s": 60}


def test_solve_on_a_networkx_graph_gives_the_papers_figure_3():
    layout = rsuplan.solve(figure_3(), budget=5, algorithm="utility", settings=FIGURE_3)
    assert [(unit.site_id, unit.kind) for unit in layout.rsus] == [
        ("14", "cabled"),
        ("16", "wireless"),
        ("26", "wireless"),
    ]
    assert (layout.covered, layout.cost) == (46, 4.5)


def test_parallel_and_blocked_edges_are_segments_of_their_own():
    graph = nx.MultiGraph(figure_3())
    graph.add_edges_from([(0, 35, {"delay_s": math.inf}), (0, 35, {"delay_s": None})])
    layout = rsuplan.solve(graph, budget="full", algorithm="gain", settings=FIGURE_3)
    assert (layout.covered, layout.segments) == (60, 62)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda graph: graph.nodes[7].pop("x_m") and graph, "node 7: it has no attribute x_m"),
        (lambda graph: graph.edges[0, 1].update(delay_s=-1) or graph, r"edge \(0, 1\): delay_s is -1"),
        (nx.DiGraph, "directed"),
        (lambda graph: nx.Graph(), "no nodes"),
    ],
)
def test_a_bad_graph_is_refused(change, message):
    with pytest.raises(rsuplan.InputError, match=message):
        rsuplan.solve(change(figure_3()), budget=15)


def test_no_submodule_takes_a_public_name():
    """Importing `rsuplan.run` as a module would put it in place of the function."""
    assert {module.name for module in pkgutil.iter_modules(rsuplan.__path__)} & set(rsuplan.__all__) == set()


def test_solve_takes_a_table_of_who_hears_whom():
    graph = nx.grid_2d_graph(3, 1)
    nx.set_node_attributes(graph, 0, "x_m")
    nx.set_node_attributes(graph, 0, "y_m")
    nx.set_edge_attributes(graph, 99, "delay_s")
    pairs = [((0, 0), "cabled", (1, 0), None), ((1, 0), "wireless", (2, 0), False)]
    hears = pd.DataFrame(pairs, columns=["sender", "kind", "receiver", "relays"])
    for table in (hears, hears.to_dict("records")):
        layout = rsuplan.solve(graph, budget=11, hears=table)
        assert layout.rsus == (rsuplan.Unit("(0, 0)", "cabled"), rsuplan.Unit("(1, 0)", "wireless"))
    with pytest.raises(rsuplan.InputError, match="among the sites"):
        rsuplan.solve(graph, budget=11, hears=[{"sender": 7, "kind": "cabled", "receiver": (0, 0)}])


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    folder = tmp_path_factory.mktemp("small")
    (folder / "old.csv").write_text("site_id,kind\nv0,cabled\n")
    (folder / "ban.csv").write_text("site_id\nv35\n")
    wishes = {"sites.existing": folder / "old.csv", "sites.forbidden": folder / "ban.csv"}
    return rsuplan.run(
        out=folder / "run", settings=SMALL | wishes | {"placement.weight": "length", "replay.enabled": True}
    )


def test_the_arrays_are_the_problem_that_the_run_solved(small):
    problem, layout = small.problem(), small.layouts()["utility-b6"]
    rows = [row for row in range(len(problem.prices)) if problem.unit(row) in layout.rsus]
    assert len(rows) == len(layout.rsus)
    covered = problem.covers[rows].sum(axis=0) > 0
    assert (problem.prices[rows].sum(), problem.weights[covered].sum()) == (layout.cost, layout.value)
    drawn = properties(small.folder / "export/utility-b6/coverage.geojson")
    assert dict(zip(problem.segment_ids, covered, strict=True)) == {
        own["segment_id"]: own["covered"] for own in drawn
    }
    assert problem.prices[[0, 1, 35, 36, 37]].tolist() == [0, 4, math.inf, math.inf, 1]
    assert [[problem.site_ids[site] for site in problem.links[[row]].indices] for row in (0, 36)] == [
        ["v1", "v6", "v7"],
        ["v1", "v6"],
    ]


def test_a_run_evaluates_units_in_any_form(small):
    layout, row = small.layouts()["utility-b6"], small.summary().loc["utility-b6"]
    scored = small.evaluate(layout.rsus)
    assert (scored.layout.value, scored.layout.cost) == (layout.value, layout.cost)
    assert (scored.replay["delivery"], scored.layout.length_share) == (row["delivery"], row["length_share"])
    assert row["length_share"] == pytest.approx(row["coverage"], abs=1e-6)  # the grid's blocks are all alike
    for units in (small.layer("utility-b6", "rsus"), small.folder / "export/utility-b6/rsus.csv"):
        again = small.evaluate(units, replay=False)
        assert (again.layout.rsus, again.replay) == (layout.rsus, None)

    faulty = small.evaluate([("v0", "cabled"), ("v35", "wireless")], replay=False)
    assert faulty.unlinked == faulty.not_allowed == (rsuplan.Unit("v35", "wireless"),)
    for units, words in (([], "some units"), (np.arange(2), "some units"), ([("v99", "cabled")], "unit 0")):
        with pytest.raises(rsuplan.InputError, match=words):
            small.evaluate(units)


def test_an_osmnx_graph_is_a_map(tmp_path, monkeypatch):
    import osmnx

    monkeypatch.chdir(tmp_path)
    town = osmnx.project_graph(osmnx.graph_from_xml(write_osm_grid(tmp_path / "a.osm"), simplify=False))
    nx.set_edge_attributes(town, None, "geometry")
    result = rsuplan.run(town, until="graph")
    assert result.folder == tmp_path / "out/graph"
    assert result.segments()["length_m"].sum() == pytest.approx(4800, rel=0.01)
    assert result.sites().total_bounds[:2] == pytest.approx(HOUSTON, abs=1e-4)
    town.graph["created_date"] = "another day"
    assert remade(result.folder, lambda: rsuplan.run(town, out=result.folder, until="graph")) == []
    with pytest.raises(rsuplan.InputError, match="as far as the stage delays"):
        result.graph()
    with pytest.raises(rsuplan.InputError, match="node 0: it has no attributes x and y"):
        rsuplan.run(nx.path_graph(2))
    with pytest.raises(rsuplan.InputError, match="no edges"):
        rsuplan.run(nx.MultiDiGraph())


@pytest.mark.parametrize("on_earth", [True, False])
def test_a_runs_graph_suits_osmnx_and_solve(tmp_path, on_earth):
    import osmnx

    settings = SMALL | {"delay.empty_roads": "blocked", "traffic.trips_per_lane_km_h": 5}
    if on_earth:
        settings |= {
            "map.grid": None,
            "map.grid_block_m": None,
            "map.file": write_osm_grid(tmp_path / "a.osm"),
        }
    result = rsuplan.run(out=tmp_path / "run", settings=settings, until="place")
    graph, segments = result.graph(), result.segments()
    delays_s = {edge["segment_id"]: edge["delay_s"] for *_, edge in graph.edges(data=True)}
    assert delays_s == segments.set_index("segment_id")["delay_s"].fillna(math.inf).to_dict()
    assert min(delays_s.values()) < max(delays_s.values()) == math.inf

    colours = osmnx.plot.get_edge_colors_by_attr(graph, "density_veh_km")
    _, axes = osmnx.plot_graph(graph, edge_color=colours, show=False, close=True)
    assert len(axes.collections[0].get_paths()) == len(segments)
    assert axes.get_aspect() == (pytest.approx(1.15, abs=0.01) if on_earth else 1)

    rules = {key: value for key, value in SMALL.items() if key.startswith(("radio", "cost"))}
    layout = rsuplan.solve(graph, budget=6, algorithm="utility", settings=rules)
    assert layout.rsus == result.layouts()["utility-b6"].rsus
    assert layout.covered == result.layouts()["utility-b6"].covered
