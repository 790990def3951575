"""Names on a map: beside what they name, and never on each other."""

from itertools import combinations

import geopandas as gpd
import numpy as np
import pytest
import shapely
from shapely import affinity

from rsuplan.export.labels import LINE_HEIGHT, Labeller, named_streets
from rsuplan.presentation.figures import stamp, text_width_pt

STEPS_M = range(0, 2001, 100)
BLOCKS = [
    (f"{kind} {at}", shapely.LineString(np.array([(at, step), (at, step + 100)])[:, ::turn]))
    for kind, turn in (("Avenue", 1), ("Street", -1))
    for at in STEPS_M
    for step in STEPS_M[:-1]
]


def streets_of(blocks):
    names, lines = zip(*blocks, strict=True)
    return named_streets(gpd.GeoDataFrame({"name": names}, geometry=list(lines)), None)


def box_of(label, m_a_pt):
    half_m = (
        np.array([text_width_pt(label.text, label.size_pt, bold=label.is_unit), label.size_pt * LINE_HEIGHT])
        * m_a_pt
        / 2
    )
    return affinity.translate(
        affinity.rotate(shapely.box(*-half_m, *half_m), label.angle), label.x_m, label.y_m
    )


def test_a_street_runs_straight_on_through_a_fork_and_the_longest_comes_first():
    lines = {
        "a": [(0, 0), (100, 0)],
        "b": [(200, 0), (100, 0)],
        "c": [(100, 0), (100, 50)],
        "d": [(0, 9), (240, 9)],
    }
    names = ["Oak", "Oak", "Oak", "Elm"]
    streets = streets_of(
        [*zip(names, map(shapely.LineString, lines.values()), strict=True), ("", BLOCKS[0][1])]
    )
    assert list(zip(streets["name"], streets.length, strict=True)) == [
        ("Oak", 200),
        ("Oak", 50),
        ("Elm", 240),
    ]
    assert streets_of([("", BLOCKS[0][1])]).empty


def test_labels_touch_nothing_and_a_closer_view_has_more_of_them():
    streets, view_m = streets_of(BLOCKS), np.array([(300.0, 300.0), (1500.0, 1500.0)])
    xy_m = np.random.default_rng(0).uniform(400, 1400, (60, 2))
    ids, counts = [f"rsu_{number}" for number in range(60)], []
    for m_a_pt in (6.0, 1.5):
        bar = (300, 300, 700, 400)
        labels = Labeller(streets, view_m, m_a_pt, road_pt=2, keep_clear=[bar]).place(ids, xy_m, mark_pt=10)
        boxes = [box_of(label, m_a_pt) for label in labels]
        assert not any(one.intersects(other) for one, other in combinations(boxes, 2))
        marks = shapely.union_all([*shapely.buffer(shapely.points(xy_m), 5 * m_a_pt), shapely.box(*bar)])
        assert not shapely.intersects(boxes, marks).any()
        assert shapely.within(boxes, shapely.box(*view_m.ravel())).all()
        for label, box in zip(labels, boxes, strict=True):
            if label.is_unit:
                assert box.distance(shapely.Point(xy_m[ids.index(label.text)])) < 7 * m_a_pt
            else:
                assert streets[streets["name"] == label.text].distance(box).min() < 2 * m_a_pt
                assert label.angle == pytest.approx(90 if label.text.startswith("Avenue") else 0)
        counts.append(
            [len({label.text for label in labels if label.is_unit == kind}) for kind in (True, False)]
        )
    assert (np.array(counts[0]) < counts[1]).all()


@pytest.mark.parametrize("angle", [0, 35, 90, -60])
def test_a_stamp_lies_in_its_labels_box(angle):
    picture = stamp("Große Allee", 7, "#000000", bold=False, angle=angle, dpi=144)
    ink = np.argwhere(np.asarray(picture.convert("L")) < 128)[:, ::-1] + 0.5 - np.divide(picture.size, 2)
    half = np.array([text_width_pt("Große Allee", 7), 7 * LINE_HEIGHT])
    box = affinity.rotate(shapely.box(*-half, *half), -angle)
    assert len(ink) > 100
    assert box.buffer(1.5).contains(shapely.multipoints(ink))
