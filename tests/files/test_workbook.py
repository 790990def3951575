import zipfile

import openpyxl
import pytest

from rsuplan import InputError
from rsuplan.files.features import read_features
from rsuplan.files.frame import Frame
from rsuplan.files.tables import read_table
from rsuplan.progress import collect_warnings

HEADER = ["Site ID", "Cabled cost"]


def write_book(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name == "old" else "visible"
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def test_the_table_is_found_on_any_visible_sheet_and_its_numbers_are_exact(tmp_path):
    rows = [[], ["Poles, May"], HEADER, [17, 1.125, None, "a note"], [], ["007", "$45,000"]]
    path = write_book(tmp_path / "poles", notes=[["Read me"]], old=[HEADER, [1, 1]], poles=rows)
    with collect_warnings() as warnings:
        table = read_table(path, ["site_id"])
    assert table.columns["site_id"] == ["17", "007"]
    assert table.numbers("cabled_cost").tolist() == [1.125, 45000]
    assert 'sheet "poles", row 6' in str(table.fault(1, ""))
    assert warnings == []


def test_a_second_sheet_that_would_do_is_named(tmp_path):
    path = write_book(tmp_path / "t.xlsx", north=[HEADER, ["a", 1]], south=[HEADER, ["b", 2]])
    with collect_warnings() as warnings:
        assert read_table(path, ["site_id"]).columns["site_id"] == ["a"]
    assert warnings == ['t.xlsx: only the sheet "north" is read, and not south.']


@pytest.mark.parametrize("cell", ["#REF!", "=B2*2"])
def test_a_formula_with_no_result_is_not_taken_for_a_blank(tmp_path, cell):
    path = write_book(tmp_path / "t.xlsx", poles=[HEADER, ["a", 1], ["b", cell]])
    with pytest.raises(InputError, match="row 3: cabled_cost"):
        read_table(path, ["site_id"]).numbers("cabled_cost", blank=0)


def test_a_cell_merged_downwards_holds_for_each_row(tmp_path):
    book = openpyxl.load_workbook(write_book(tmp_path / "t.xlsx", poles=[HEADER, ["a", 7], ["b"]]))
    book.active.merge_cells("B2:B3")
    book.save(tmp_path / "t.xlsx")
    assert read_table(tmp_path / "t.xlsx", ["site_id"]).numbers("cabled_cost").tolist() == [7, 7]


def test_a_workbook_gives_places(tmp_path):
    path = write_book(tmp_path / "t.xlsx", poles=[["Poles"], ["No", "Where"], [1, "POINT (3 4)"]])
    features = read_features(path, Frame(None, (0, 0), (0, 0, 9, 9)), id_column="site_id")
    assert [shape.coords[0] for shape in features.shapes] == [(3, 4)]


def test_a_cut_off_workbook_is_refused(tmp_path):
    path = write_book(tmp_path / "t.xlsx", poles=[HEADER, ["a", 1]])
    path.write_bytes(path.read_bytes()[:2000])
    with pytest.raises(InputError, match="workbook that is damaged"):
        read_table(path, ["site_id"])


def test_hidden_rows_are_left_out_with_a_warning(tmp_path):
    book = openpyxl.load_workbook(write_book(tmp_path / "t.xlsx", poles=[HEADER, ["a", 1], ["b", 2]]))
    book.active.row_dimensions[2].hidden = True
    book.save(tmp_path / "t.xlsx")
    with collect_warnings() as warnings:
        assert read_table(tmp_path / "t.xlsx", ["site_id"]).columns["site_id"] == ["b"]
    assert "1 of 2 rows (row 2) are filtered out or hidden" in warnings[0]


def test_filtered_rows_of_an_opendocument_sheet_are_left_out(tmp_path):
    def row(text, attributes=""):
        cell = f'<table:table-cell office:value-type="string"><text:p>{text}</text:p></table:table-cell>'
        return f"<table:table-row {attributes}>{cell}</table:table-row>"

    spaces = (
        f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text")
    )
    rows = row("site_id") + row("a", 'table:visibility="filter" table:number-rows-repeated="2"') + row("b")
    with zipfile.ZipFile(tmp_path / "t.ods", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {' '.join(spaces)}><office:body><office:spreadsheet>"
            f'<table:table table:name="poles">{rows}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    assert read_table(tmp_path / "t.ods", ["site_id"]).columns["site_id"] == ["b"]


@pytest.mark.parametrize(
    ("header", "merges", "names"),
    [
        ([["lon", "lat", "Cost"], [None, None, "cabled", "wireless"]], "A1:A2 B1:B2 C1:D1", "cost_wireless"),
        ([["lon", "lat", "Traffic"], [None, None, "year", "AADT"]], "C1:D1", "aadt"),
        ([["Position", None, "AADT"], ["lon", "lat", 2022, 2023]], "A1:B1 C1:D1", "aadt_2023"),
        ([["lon", "lat", "name", "speed"], ["(deg)", "(deg)", None, "km/h"]], "", "speed_km_h"),
    ],
)
def test_a_header_of_two_rows(tmp_path, header, merges, names):
    book = openpyxl.load_workbook(write_book(tmp_path / "t.xlsx", poles=[*header, [1, 2, 3, 4]]))
    for cells in merges.split():
        book.active.merge_cells(cells)
    book.save(tmp_path / "t.xlsx")
    table = read_table(tmp_path / "t.xlsx", ["lon", "lat"])
    assert (table.lines, table.degrees("lat").tolist(), table.numbers(names).tolist()) == ([3], [2], [4])
