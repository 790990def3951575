"""The table of who hears whom."""

import pytest

from tests.support.runs import CONSTANT, run


@pytest.mark.parametrize(
    ("settings", "stage", "is_warned"),
    [
        ({"radio.link_margin_db": 3}, "place", False),  # 300 m less 3 dB still spans a block of 200 m
        ({"radio.link_margin_db": 4}, "place", True),
        ({"radio.model": "sight", "sites.slack_m": 40}, "radio", True),
    ],
)
def test_room_that_leaves_no_link_is_warned_of(tmp_path, settings, stage, is_warned):
    records = run(tmp_path, CONSTANT | {"map.grid": 2} | settings, until=stage)
    assert any("no relay link has room" in warning for warning in records[stage].warnings) == is_warned
