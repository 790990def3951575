"""A user's ids and columns, from their register through a layout that they edit and back."""

import shutil

from rsuplan.files.tables import from_text_cell, write_table
from tests.export.town import BLOCK, POLE, SOUTH, WEST
from tests.support.runs import cli, ok, properties, read_csv, read_json


def pole_at(lon, lat):
    return f"0{round((float(lon) - WEST) / BLOCK)}{round((float(lat) - SOUTH) / BLOCK)}"


def test_each_unit_has_the_columns_of_its_own_row(town):
    existing, *new = read_csv(town / "utility-b2/rsus.csv")
    assert (existing["own_Location"], existing[POLE]) == ("'=by the school", "")
    assert [unit[POLE] for unit in new] == [pole_at(unit["lon"], unit["lat"]) for unit in new]
    assert [unit[POLE] for unit in properties(town / "utility-b2/rsus.geojson")] == [
        None,
        *(unit[POLE] for unit in new),
    ]
    assert {"000", "043"} < {site[POLE] for site in properties(town / "candidates.geojson")}


def test_an_edited_table_keeps_its_ids_and_a_moved_unit_takes_its_new_poles(town, tmp_path):
    run = shutil.copytree(town.parent, tmp_path / "run")
    rows = [
        {name: from_text_cell(cell) for name, cell in row.items()}
        for row in read_csv(town / "utility-b2/rsus.csv")
    ]
    existing, _, nudged, on_another_pole, far_off = rows
    pole = nudged[POLE]
    for row in rows:
        row[POLE] = row[POLE].lstrip("0")  # as a spreadsheet saves it
    nudged["x_m"] = float(nudged["x_m"]) + 5
    on_another_pole |= {"lon": WEST + 4 * BLOCK, "lat": SOUTH + 3 * BLOCK, "rsu_id": "Town hall"}
    far_off |= {"lon": WEST + 2 * BLOCK, "lat": SOUTH + 4 * BLOCK}
    copied = existing | {"site_id": "", "x_m": "", "y_m": "", "lat": SOUTH + 0.0013, "existing": "false"}
    edited = [existing, nudged, on_another_pole, far_off, copied]
    write_table(tmp_path / "final.csv", edited, columns=list(existing))

    ended = ok("evaluate", run, tmp_path / "final.csv", "--no-replay")
    units = read_csv(run / "evaluate/final/rsus.csv")
    assert [(unit["rsu_id"], unit[POLE]) for unit in units] == [
        ("rsu_0", ""),
        ("rsu_2", pole),
        ("Town hall", "043"),
        ("rsu_4", ""),
        ("rsu_5", ""),
    ]
    assert (float(units[1]["x_m"]), pole_at(units[3]["lon"], units[3]["lat"])) == (nudged["x_m"], "024")
    unlinked = [unit["rsu_id"] for unit in units if unit["linked"] == "false"]
    assert {"Town hall", "rsu_4"} <= set(unlinked)
    assert f"unlinked  {', '.join(unlinked)}\n" in ended.stdout
    assert "rsu_4 stands where [sites] allows no new unit" in ended.stderr
    assert "same rsu_id as in 1 of 5 rows (line 6). New ids are given, starting with rsu_5" in ended.stderr
    assert read_json(run / "evaluate/final/evaluation.json")["rsus"][2]["rsu_id"] == "Town hall"

    write_table(tmp_path / "both.csv", [nudged | {"lat": SOUTH + 0.0051}], columns=list(existing))
    assert (
        "line 2: x_m and y_m are not where lon and lat are"
        in cli("evaluate", run, tmp_path / "both.csv").error
    )
