import pytest

from rsuplan import InputError
from rsuplan.files.numbers import read_degrees, read_number
from rsuplan.files.tables import read_table
from rsuplan.progress import collect_warnings


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        *[(cell, 1234567.5) for cell in ("1,234,567.50", "1.234.567,5", "1 234 567,5", "1'234'567.5")],
        *[(cell, 45000) for cell in ("$45,000", "45.000 €", "45.000,- €", "EUR 45000", "45k", "£45K")],
        *[(cell, 45000) for cell in ("45\u202f000", "45 000 kr", "CHF 45'000.-", "R$ 45.000,00", "4.5E+04")],
        ("₹12,34,567", 1234567),
        ("４５，０００円", 45000),
        ("0,125", 0.125),
        ("-$1,200.50", -1200.5),
        ("−.5", -0.5),
    ],
)
def test_numbers_and_money_as_people_type_them(cell, value):
    assert read_number(cell).value == value


@pytest.mark.parametrize("cell", ["1,2,3", "12 5", "1.234,567.8", "5 km", "10-20", "1e999", "$", "5%", "--1"])
def test_what_is_no_number_is_not_guessed_at(cell):
    assert read_number(cell) is None


@pytest.mark.parametrize("cell", ["-95.425", "-95,425", "95.425° W", "W 95.425", "95°25'30\"W", "−95° 25.5′"])
def test_degrees(cell):
    assert read_degrees(cell) == pytest.approx(-95.425)


def column(tmp_path, text, name):
    (tmp_path / "t.csv").write_text(text)
    table = read_table(tmp_path / "t.csv", [name])
    for other in ("id", "lon", "wireless_cost"):
        table.find(other)
    return table.numbers(name).tolist()


@pytest.mark.parametrize(
    ("text", "name", "values", "warns"),
    [
        ("id;cost\na;45.000\nb;900", "cost", [45000, 900], True),
        ('routes,cost\n"4,12","45,000"\n7,"12,500"', "cost", [45000, 12500], True),
        ("id;cost\na;45.000\nb;2,5", "cost", [45000, 2.5], False),
        ("id;cost\na;45.000\nb;2.5", "cost", [45, 2.5], False),
        ("cost,wireless_cost\n10.000,0.250", "cost", [10], False),
        ("id,cost\na,1.125", "cost", [1.125], False),
        ('lon,aadt\n-95.4123,"12,345"', "aadt", [12345], False),
        ("lon;aadt\n13,4123;12.345", "aadt", [12345], False),
        ("id;delay_s\n4711.23;1,250", "delay_s", [1.25], False),
        ("id,delay_s\na,1.250", "delay_s", [1.25], False),
    ],
)
def test_the_columns_in_use_decide_the_decimal_mark(tmp_path, text, name, values, warns):
    with collect_warnings() as warnings:
        assert column(tmp_path, text, name) == values
    assert bool(warnings) == warns


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id,cost\na,900\nb,45.000", 'line 3: cost "45.000" is ambiguous'),
        ("lon,cost\n13.4123,45.000", 'line 2: cost "45.000" is ambiguous'),
        ("id;cost\na;45,000", 'line 2: cost "45,000" is ambiguous'),
        ("id;cost\na;2,5\nb;2.5\nc;1.125", 'line 4: cost "1.125" is ambiguous'),
        ("id,cost\na,$5\nb,5 €", "line 3: .* another currency"),
    ],
)
def test_doubt_is_refused_by_line(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        column(tmp_path, text, "cost")
