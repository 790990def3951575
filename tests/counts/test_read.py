import geopandas as gpd
import numpy as np
import pytest
import shapely

from rsuplan import InputError
from rsuplan.counts.read import read_counts
from rsuplan.files.frame import Frame
from rsuplan.progress import collect_understood, collect_warnings
from tests.support.scenarios import UTM_15

FRAME = Frame(UTM_15, (-265000, -3289000), (0, 0, 1000, 1000))


@pytest.fixture
def warnings():
    with collect_warnings() as collected:
        yield collected


@pytest.fixture
def read(tmp_path, warnings):
    def read(text, name="counts.csv"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return read_counts(tmp_path / name, FRAME, hour_share=0.1)

    return read


@pytest.mark.parametrize("column", ["aadt", "AADT_RPT_QTY", "CUR_AADT", "all_motor_vehicles", "AADT 2023"])
def test_a_daily_count_becomes_the_hours_share(read, warnings, column):
    assert read(f"x_m,y_m,{column}\n1,2,12000\n")["veh_h"].tolist() == [1200]
    assert warnings == []


def test_a_layer_in_another_crs_with_a_shapefiles_short_names(tmp_path, warnings):
    line = shapely.LineString([(265000, 3289100), (265400, 3289100)])
    layer = gpd.GeoDataFrame({"AADT_RPT_Q": [5000], "ON_ROAD": ["IH0045"]}, geometry=[line], crs=32615)
    layer.to_crs(2278).to_file(tmp_path / "counts.shp")
    (count,) = read_counts(tmp_path / "counts.shp", FRAME, hour_share=0.1).itertuples()
    assert (count.veh_h, count.street, count.row) == (500, "IH0045", "feature 1")
    assert count.shape.bounds == pytest.approx((0, 100, 400, 100), abs=2)
    assert warnings == []


def test_an_hourly_count_comes_first_and_rows_with_none_are_named(read, warnings):
    counts = read("x_m,y_m,veh_h,aadt\n1,1,70,9000\n2,2,,9000\n3,3,0,\n4,4,,0\n5,5,NULL,-1\n")
    assert counts["veh_h"].tolist() == [70, 900, 0]
    assert counts["is_daily"].tolist() == [False, True, False]
    assert warnings == ["counts.csv: 2 of 5 rows (line 5, 6) hold no count, and are ignored."]


def test_the_latest_year_counts_in_columns_and_in_rows(read, warnings):
    assert read("x_m,y_m,aadt_2021,aadt_1999\n1,1,200,100\n2,2,,300\n")["veh_h"].tolist() == [20, 30]
    assert read("x_m,y_m,year,aadt\n1,1,2022,200\n1,1,2019,100\n2,2,2019,300\n")["veh_h"].tolist() == [20, 30]
    assert warnings == ["counts.csv: 1 of 3 rows (line 3) give way to a later year's count."]


def test_the_counts_on_either_side_of_a_junction_give_their_mean(read, warnings):
    rows = "0,0,7,500,6000,520,8000\n900,0,7,,,310,3000\n1800,0,7,410,4000,0,0\n"
    counts = read(f"x_m,y_m,RTE,BACK_PEAK_HOUR,BACK_AADT,AHEAD_PEAK_HOUR,Ahead AADT\n{rows}")
    assert (counts["veh_h"].tolist(), set(counts["street"]), warnings) == ([700, 300, 400], {"Route 7"}, [])


def test_directions(read):
    words = ["NB", "east", "South-West", "westbound", "W/B", "135", "360", "", "both", "NB/SB", "C"]
    counts = read("x_m,y_m,veh_h,direction\n" + "".join(f"1,1,5,{word}\n" for word in words))
    np.testing.assert_equal(counts["bearing"].to_numpy(), [0, 90, 225, 270, 270, 135, 0, *[np.nan] * 4])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x_m,y_m,cars\n1,1,5\n", 'no column "veh_h", "aadt", .* It has: x_m, y_m, cars'),
        ("x_m,y_m,veh_h\n1,1,-5\n", "line 2: veh_h is -5, and cannot be negative"),
        ("x_m,y_m,veh_h\n1,1,90000\n", "line 2: veh_h is over 50,000"),
        ("x_m,y_m,aadt\n1.5,1,950\n2.5,1,11.757\n", "line 3: aadt is ambiguous"),
        ("x_m,y_m,aadt\n1,1,\n", "no row with a count"),
        ("x_m,y_m,veh_h,direction\n1,1,5,inbound\n", 'line 2: direction "inbound" is not a compass word'),
        ("x_m,y_m,veh_h,direction\n1,1,5,1\n1,1,5,5\n", "an agency's codes"),
        ("x_m,y_m,turn,veh_h\n1,1,left,5\n1,1,right,7\n", "nothing says which way the vehicles came"),
        ('wkt,aadt\n"POLYGON ((-95 29, -95 30, -94 30, -95 29))",5\n', "line 2: is an area"),
        ('<data><interval begin="9" end="9"><edge id="a" entered="1"/></interval></data>', "a later end"),
        ('<data><interval begin="0" end="9"><edge id="a" entered="x"/></interval></data>', "no number"),
        ('<data><interval begin="0" end="9"><edge id="a" speed="3"/></interval></data>', "holds no counts"),
    ],
)
def test_refusals(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def edge_data(extra):
    return f"""<meandata>
        <interval begin="7:00:00" end="7:15:00">
            <edge id="a" entered="90" departed="10" {extra}/><edge id="b" entered="50" {extra}/>
            <edge id=":inner" entered="9"/>
        </interval>
        <interval begin="26100" end="27000">
            <edge id="a"><lane id="a_0" entered="120"/><lane id="a_1" entered="80"/></edge>
        </interval>
    </meandata>"""


def test_edge_data_is_read_over_its_intervals_where_a_gap_is_no_count_but_sumos_is_zero(read, warnings):
    for extra, b_veh_h in (("", 200), ('sampledSeconds="1"', 100)):
        counts = read(edge_data(extra), "counts.xml")
        assert dict(zip(counts["edge_id"], counts["veh_h"], strict=True)) == {"a": 600, "b": b_veh_h}
    assert warnings == []


def test_overlapping_intervals_are_not_counted_twice(read, warnings):
    spans = [(0, 1800, 100), (1800, 3600, 300), (0, 3600, 400)]
    rows = (f'<interval begin="{a}" end="{b}"><edge id="a" entered="{n}"/></interval>' for a, b, n in spans)
    assert read(f"<data>{''.join(rows)}</data>", "counts.xml")["veh_h"].tolist() == [400]
    assert "overlapping intervals" in warnings[0]


@pytest.mark.parametrize(
    ("header", "rows", "veh_h"),
    [
        ("direction,lane", "1,1,EB,1,210 1,1,EB,2,190 1,1,WB,1,160 1,1,WB,2,140", [400, 300]),
        ("direction,Lane No", "1,1,EB,1,210 1,4.5,EB,2,190 90,1,EB,1,50", [400, 50]),
        ("lane", "1,1,1,210 1,1,2,190 1,1,All lanes,400", [400]),
        ("name,direction,lane", "1,1,D11,EB,1,210 1,1,D12,EB,2,190", [400]),
        ("street,lane", "1,1,Elm_St.,1,210 1,1,ELM-ST,2,190", [400]),
        ("site_id,street,lane", "1,1,7,Elm,1,210 1,9,7,Oak,2,190", [210, 190]),  # one junction's two streets
        ("lane", "1,1,0,400 1,1,1,210 1,1,2,190", [400]),  # the total, as in the United States
        ("lane", "1,1,0,100 1,1,1,210 1,1,2,190", [500]),  # the first lane, as in SUMO
        ("lane", "1,1,2,210 90,1,4,190", [210, 190]),  # how many there are
        ("date,lane", "1,1,2024-03-05,1,100 1,1,2024-03-05,2,50 1,1,2024-03-06,1,200", [200]),
        ("date", "1,1,2023-12-31,100 1,1,2024-01-01,200", [150]),
        ("date_time", "1,1,2024-03-05T17:00,100 1,1,2024-03-06T17:00,200", [150]),
        ("vehicle_class", "1,1,Cars,300 1,1,Motorcycles,10 1,1,Bicycles,80 1,1,Pedestrians,900", [310]),
        ("direction,movement", "1,1,NB,Left,30 1,1,NB,Thru,200 1,1,NB,Peds,70 1,1,SB,Thru,90", [230, 90]),
        ("movement", "1,1,NBL,30 1,1,NBT,200 1,1,SBT,90", [230, 90]),
        ("direction", "1,1,NB_Left,30 1,1,NB_Through,200", [230]),
        ("approach,turn", "1,1,Eastbound,L,30 1,1,Eastbound,R,20", [50]),
    ],
)
def test_the_parts_of_a_count_are_added_up_and_its_days_averaged(read, warnings, header, rows, veh_h):
    rows = rows.replace("All lanes", "All_lanes").replace(" ", "\n")
    assert read(f"x_m,y_m,{header},veh_h\n{rows}\n")["veh_h"].tolist() == veh_h
    assert warnings == []


@pytest.mark.parametrize(
    ("header", "rows", "veh_h", "warning"),
    [
        ("hour,veh_h", "1,1,3,20 1,1,17,400", [210], 'by "hour", and their mean is simulated: 210 veh/h'),
        ("hour,all_motor_vehicles", "1,1,7,500 1,1,8,700", [600], "different hours of one counter"),
        ("time,veh_h", "1,1,17:00,80 1,1,17:15,100", [90], "multiply a count of 15 minutes by 4"),
        ("count_date,aadt", "1,1,6/1/2015,900 1,1,6/1/2019,700", [70], "give way to a later year"),
        ("date,aadt", "1,1,42156,900 1,1,43617,700", [70], "give way to a later year"),
        ("year,aadt", "1,1,2015,900 1.2,1,2019,700", [70], "give way to a later year"),
        ("station_id,year,aadt", "1,1,7,2015,900 99,1,7,2019,700 5,1,8,2015,10", [70, 1], "later year"),
        ("year,aadt", "1,1,2019,700 1,1,2095,900", [70], "are forecasts"),
        ("AADT_1995,AADT_2019,AADT_2095", "1,1,100,700,900", [70], "forecasts in aadt_2095 are passed over"),
        ("2095 AADT", "1,1,900", [90], "a forecast is simulated"),
        ("lane,aadt", "1,1,1,700 1,1,2,700", [140], "If that is already their total"),
        ("loop,veh_h", "1,1,a,20 1,1,b,40", [20, 40], 'are averaged. They also differ in "loop"'),
    ],
)
def test_a_choice_among_a_counters_rows_is_warned_of(read, warnings, header, rows, veh_h, warning):
    rows = rows.replace(" ", "\n")
    assert read(f"x_m,y_m,{header}\n{rows}\n")["veh_h"].tolist() == pytest.approx(veh_h)
    assert len(warnings) == 1
    assert warning in warnings[0]


def test_dir_is_the_direction_only_where_it_tells_a_counters_rows_apart(read):
    assert read("x_m,y_m,dir,veh_h\n1,1,N,5\n1,1,S,7\n")["bearing"].tolist() == [0, 180]
    assert read("x_m,y_m,dir,veh_h\n1,1,N,5\n90,1,S,7\n")["bearing"].isna().all()


def test_a_number_that_is_stored_as_one_is_not_ambiguous(tmp_path):
    layer = gpd.GeoDataFrame(
        {"veh_h": [11.757, 950]}, geometry=shapely.points([(-95, 29), (-95, 30)]), crs=4326
    )
    layer.to_file(tmp_path / "counts.gpkg")
    assert read_counts(tmp_path / "counts.gpkg", FRAME, hour_share=0.1)["veh_h"].tolist() == [11.757, 950]


def test_one_line_says_what_was_taken(read):
    with collect_understood() as lines:
        read("x_m,y_m,road,lane,aadt,notes\n1,1,A1,1,200,\n1,1,A1,2,300,\n,,A1,1,5,\n9,99,A2,1,,\n")
    assert "\n".join(lines) == (
        "counts.csv: 4 rows; positions from x_m and y_m, in metres; 1 left out with no position; vehicles a "
        "day from aadt, at 10% an hour; 1 left out with no count; 2 rows merged into 1 (sum over lane); "
        "also road."
    )
