import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rsuplan import InputError
from rsuplan.files.tables import read_table, write_table
from tests.support.runs import read_csv

CLEAN = "site_id,x_m,name\n007,1234.5,Café\nNA,-2.25,Elm\n"
HEADER = ("site_id", "x_m")

SAVED_AS = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.encode("utf-16"),
    "UTF-16 with no mark": CLEAN.encode("utf-16-be"),
    "Windows": CLEAN.replace("\n", "\r\n").encode("cp1252"),
    "old Mac line ends": CLEAN.replace("\n", "\r").encode(),
    "semicolons and decimal commas": CLEAN.replace(",", ";").replace(".", ",").encode(),
    "accents in two parts": CLEAN.replace("é", "e\u0301").encode(),
    "tabs": CLEAN.replace(",", "\t").encode(),
    "header case and spaces": CLEAN.replace("site_id,x_m", " Site ID , X_M").encode(),
    "blank rows": CLEAN.replace("\n", "\n\n,,\n").encode(),
    "title": f"sep=,\nSites, as of May\n\n{CLEAN}".encode(),
    "trailing commas": CLEAN.replace("\n", ",,\n").encode(),
    "quoted decimal commas": CLEAN.replace("1234.5", '"1234,5"').replace("-2.25", '"-2,25"').encode(),
}


@pytest.mark.parametrize("form", SAVED_AS)
def test_a_file_reads_the_same_however_it_was_saved(tmp_path, form):
    (tmp_path / "t.csv").write_bytes(SAVED_AS[form])
    table = read_table(tmp_path / "t.csv", HEADER)
    assert table.columns["site_id"] == ["007", "NA"]
    assert table.columns["name"] == ["Café", "Elm"]
    assert table.numbers("x_m", signed=True).tolist() == [1234.5, -2.25]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "is empty"),
        ("site_id,x_m\n", "no rows"),
        ("a,b\n1,2\n", "no header row with the columns site_id, x_m. It has: a, b"),
        ("site_id,x_m\na,1\nb", "line 3: 1 cells under 2"),
        ("site_id,x_m\na,1,5\n", "line 2: 3 cells under 2"),
        ('site_id,x_m\na,"1', "broken CSV"),
        ('site_id,x_m\na,"1,234"\n', 'line 2: x_m "1,234" is ambiguous'),
        ("site_id;x_m\na;25\nb;1.234\n", 'line 3: x_m "1.234" is ambiguous'),
        ("site_id,x_m\na,nan\n", "not a plain, finite number"),
        ("site_id,x_m\na,1_0\n", "not a plain, finite number"),
        ("site_id,x_m\na,-1\n", "cannot be negative"),
        ("site_id,x_m\na,\n", "x_m is blank"),
        ("site_id,x_m,X_M\na,1,2\n", "two columns are named"),
        ("PK\x03\x04\x00\x00", "not a text file"),
    ],
)
def test_a_bad_file_is_refused_by_its_cause(tmp_path, text, message):
    (tmp_path / "t.csv").write_text(text)
    with pytest.raises(InputError, match=message):
        read_table(tmp_path / "t.csv", HEADER).numbers("x_m")


def test_a_repeated_id_names_both_lines(tmp_path):
    (tmp_path / "t.csv").write_text("site_id,x_m\na,1\n\na,2\n")
    with pytest.raises(InputError, match='line 4: site_id "a" is also on line 2'):
        read_table(tmp_path / "t.csv", HEADER).identifiers("site_id")


@settings(derandomize=True, deadline=None, max_examples=200)
@given(
    values=st.lists(st.floats(allow_nan=False, allow_infinity=False), min_size=1, max_size=6),
    form=st.sampled_from([(",", "."), (";", ","), (";", "."), ("\t", ".")]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-32", "cp1252"]),
    line_end=st.sampled_from(["\n", "\r\n", "\r", "\n\n"]),
)
def test_any_numbers_come_back_exactly(tmp_path_factory, values, form, encoding, line_end):
    delimiter, mark = form
    rows = [HEADER, *((f"é{row}", repr(value).replace(".", mark)) for row, value in enumerate(values))]
    path = tmp_path_factory.getbasetemp() / "numbers.csv"
    path.write_bytes(line_end.join(map(delimiter.join, rows)).encode(encoding))
    assert read_table(path, HEADER).numbers("x_m", signed=True).tolist() == values


@settings(derandomize=True, deadline=None, max_examples=400)
@given(
    form=st.sampled_from(sorted(SAVED_AS)),
    at=st.integers(0, 90),
    removed=st.integers(0, 40),
    inserted=st.binary(max_size=4) | st.text('",;\n\t.e-0', max_size=4).map(str.encode),
)
def test_a_damaged_file_gives_finite_numbers_or_our_error(tmp_path_factory, form, at, removed, inserted):
    path = tmp_path_factory.getbasetemp() / "damaged.csv"
    path.write_bytes(SAVED_AS[form][:at] + inserted + SAVED_AS[form][at + removed :])
    try:
        table = read_table(path, HEADER)
        numbers = table.numbers("x_m", signed=True)
    except InputError as error:
        message = str(error)
    else:
        assert np.isfinite(numbers).all()
        assert len(numbers) == len(table.columns["site_id"]) > 0
        return
    assert str(path) in message


def test_formulas_are_written_as_text_and_read_back_as_they_were(tmp_path):
    formulas = ["=1+1", "@SUM(A1)", "+A1", "-1+1", "-2+cmd|' /C calc'!A0", "'=quoted"]
    plain = ["Elm St", "-123#0", "-E5|1", "-gneE1.23-AddedOnRampEdge", "-2.5", "-1e+20", "'s-Gravendijkwal"]
    rows = [{"site_id": name, "=x": -1.5} for name in formulas + plain]
    write_table(tmp_path / "t.csv", rows, columns=["site_id", "=x"])
    assert read_csv(tmp_path / "t.csv") == [
        {"site_id": name, "'=x": "-1.5"} for name in [f"'{formula}" for formula in formulas] + plain
    ]
    assert read_table(tmp_path / "t.csv", ["site_id"]).columns["site_id"] == formulas + plain
