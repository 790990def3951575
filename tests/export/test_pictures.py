import warnings
from dataclasses import replace

import matplotlib as mpl
import numpy as np
import pytest
from PIL import Image

from rsuplan.export.charts import draw_charts
from rsuplan.export.layers import layout_layers, warned_layer
from rsuplan.export.layouts import write_layout_folder
from rsuplan.export.maps import MapPainter, legend_entries
from rsuplan.presentation import palette, wording
from rsuplan.presentation.figures import label, new_figure
from tests.export.town import TITLE, features, layout_of, pixels_of, straight_road


def bare_map(painter, base, *units):
    return painter.bare_map(painter.paint(layout_layers(base, layout_of(*units))))


def test_roads_and_units_are_painted_where_they_are():
    base = straight_road()
    picture = bare_map(MapPainter(base, legend_rows=2, dpi=160), base, "s0 cabled", "s6 wireless")

    def x_m(colour):  # the view runs from 70 m to 730 m
        return 70 + pixels_of(picture, colour)[:, 0] * 660 / picture.width

    assert x_m(palette.COVERED).max() == pytest.approx(400, abs=3)
    assert x_m(palette.UNCOVERED).min() == pytest.approx(400, abs=3)
    assert x_m(palette.ALERT).mean() == pytest.approx(700, abs=3)


def test_after_a_replay_roads_show_the_share_warned_and_widen_with_traffic():
    base = straight_road()
    warned = warned_layer(base, np.array([0, 0, 0, 0, 32, 5.0]), np.array([*[np.nan] * 4, 0.9, 0.1]))
    painter = MapPainter(base, legend_rows=2, dpi=160)
    layers = layout_layers(base, layout_of("s0 cabled"), replayed={"delivery": 0.8}, warned=warned)
    picture = painter.bare_map(painter.paint(layers))
    blue, orange = (pixels_of(picture, colour) for colour in (palette.COVERED, palette.UNCOVERED))
    assert [70 + each[:, 0].mean() * 660 / picture.width for each in (blue, orange)] == pytest.approx(
        [550, 650], abs=3
    )
    assert len(blue) > 1.5 * len(orange)


def test_a_picture_holds_nothing_of_the_one_before():
    base = straight_road()
    used = MapPainter(base, legend_rows=2, dpi=60)
    used.paint(layout_layers(base, layout_of("s6 cabled", "s5 wireless", "s0 wireless")))
    layers = layout_layers(base, layout_of("s0 cabled"))
    assert used.paint(layers).tobytes() == MapPainter(base, legend_rows=2, dpi=60).paint(layers).tobytes()


def test_a_users_matplotlib_settings_change_nothing(tmp_path):
    base = straight_road()
    layers = layout_layers(base, layout_of("s0 cabled", "s2 wireless"))
    write_layout_folder(tmp_path / "plain", base, layers, dpi=60)
    with mpl.rc_context({"axes.grid": True, "font.family": "serif", "lines.linestyle": ":"}):
        write_layout_folder(tmp_path / "styled", base, layers, dpi=60)
        assert mpl.rcParams["axes.grid"]
    assert (tmp_path / "plain/map.png").read_bytes() == (tmp_path / "styled/map.png").read_bytes()


def test_the_legend_names_what_is_drawn():
    base = straight_road()
    entries = legend_entries(base, [layout_layers(base, layout_of("s0 cabled existing", "s6 wireless"))])
    assert list(entries)[2:] == ["Existing cabled", "Wireless, no link", "Cabled range, 200 m"]


@pytest.mark.parametrize("units", [(), ("s3 wireless",)])
def test_a_layout_that_covers_nothing_is_still_written(tmp_path, units):
    base = straight_road()
    write_layout_folder(tmp_path, base, layout_layers(base, layout_of(*units, covered=0, value=0)), dpi=60)
    assert len(features(tmp_path / "rsus.geojson")) == len(units)
    assert features(tmp_path / "ranges.geojson") == []
    assert len(pixels_of(tmp_path / "map.png", palette.UNCOVERED, within=90)) > 100


def test_any_text_is_drawn_as_text_within_its_room():
    figure = new_figure()
    with warnings.catch_warnings(action="error"):
        line = label(figure, 0, 1, f"\x07{TITLE}" * 9, room_in=5)
        figure.canvas.draw()
    assert "$x^$" in line.get_text()
    assert line.get_text().endswith("…")
    assert 4 < line.get_window_extent().width / figure.dpi <= 5


def test_the_curves_show_each_algorithm_and_the_tightest_bound():
    layouts = [
        layout_of(algorithm="search", budget=20, value=5, upper_bound=6),
        layout_of(algorithm="search", budget=10, value=3, upper_bound=6),
        layout_of(algorithm="exact", budget=10, value=3, upper_bound=3),
        layout_of(algorithm="cabled", cost=30, value=5),
    ]
    charts = draw_charts(layouts, dpi=60)
    lines = {line.get_label(): line.get_xydata().tolist() for line in charts["curves.png"].axes[0].lines}
    assert lines == {
        "search": [[10, 0.5], [20, 5 / 6]],
        "exact": [[10, 0.5]],
        "upper bound": [[10, 0.5], [20, 1]],
    }
    assert [text.get_text() for text in charts["costs.png"].axes[0].texts] == ["30 for 83.3%"]


def test_a_sheet_holds_each_algorithms_own_map(town):
    sheet = Image.open(town / "compare-b2.png")
    halves = np.split(np.asarray(sheet)[:, : sheet.width // 2 * 2], 2, axis=1)
    cabled, utility = (
        len(pixels_of(Image.fromarray(half), palette.UNCOVERED, within=130)) for half in halves
    )
    assert cabled > utility > 0


def test_a_layouts_map_has_names_and_a_sheet_has_none(town):
    def letters(name):
        picture = Image.open(town / name)
        middle = picture.crop((0, 170, picture.width, picture.height - 170))
        return len(pixels_of(middle, palette.STREET_NAME, within=5))

    assert letters("utility-b2/map.png") > 20
    assert letters("compare-b2.png") == 0


def test_only_the_whole_is_100_percent():
    assert [wording.percent(share) for share in (0.96, 0.99996, 1)] == ["96.0%", "99.9%", "100%"]


def test_a_letter_with_no_font_brings_no_complaint_from_matplotlib(caplog):
    base = replace(straight_road(), title="東京 \U0001f6a6 ⌘")
    MapPainter(base, legend_rows=2, dpi=50).paint(layout_layers(base, layout_of("s0 cabled")))
    assert [record.getMessage() for record in caplog.records if record.name.startswith("matplotlib")] == []
