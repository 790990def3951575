import inspect
import math
import pkgutil

import networkx as nx
import pytest

import rsuplan
from tests.support.maps import HOUSTON, write_osm_grid


def test_the_public_interface_is_what_was_promised():
    assert dir(rsuplan) == [
        "DownloadError",
        "InputError",
        "Layout",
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
        "solve": ["graph", "budget", "algorithm", "settings"],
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
