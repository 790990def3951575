import re

from rsuplan.settings.road_types import ROAD_TYPES, SERVICE_ROADS
from tests.support.paths import ROOT


def test_the_manual_states_the_table_in_force():
    manual = (ROOT / "docs/streets.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| (`.+`) \| (\d+) \| (\d) \|(.*)\|$", manual, re.MULTILINE)
    stated = {
        name: (int(speed), int(lanes), "service" in remark)
        for names, speed, lanes, remark in rows
        for name in re.findall(r"`(\w+)`", names)
    }
    assert stated == {
        name: (round(row.speed_km_h), row.lanes, name in SERVICE_ROADS) for name, row in ROAD_TYPES.items()
    }
