"""Traces as receivers, fleets and other simulators write them."""

import numpy as np
import pandas as pd
import pytest

from rsuplan import InputError
from rsuplan.progress import collect_understood, collect_warnings
from rsuplan.sumo.net import read_network
from rsuplan.traces import files
from rsuplan.traces import trace as trace_module
from rsuplan.traces.trace import Trace, tally_trace
from tests.support.runs import run
from tests.support.scenarios import write_network

START = pd.Timestamp("2021-03-04 23:59:00")  # so that the trace runs into the next day


@pytest.fixture(scope="module")
def road(tmp_path_factory):
    path = tmp_path_factory.mktemp("road") / "road.net.xml"
    return write_network(path, {"a": (0, 0), "b": (2000, 0)}, {"ab": ("a", "b")}, georeferenced=True)


@pytest.fixture(scope="module")
def network(road):
    return read_network(road)


def drive(network, name, *, times=range(0, 150, 5), speed=10, x=100, y=0):
    """One vehicle that goes east, in degrees."""
    times = np.array(times, float)
    lon, lat = network.frame.to_map(np.column_stack([x + speed * times, y + 0 * times])).round(7).T
    return pd.DataFrame({"id": name, "time": times, "lon": lon, "lat": lat})


@pytest.fixture
def two_cars(network):
    return pd.concat([drive(network, "a"), drive(network, "b", x=300)], ignore_index=True)


@pytest.fixture
def measure(network, tmp_path):
    def measured(rows):
        """Return the seconds, the mean vehicles and their speed, and then the warnings."""
        path = tmp_path / "trace"
        path.write_text(rows if isinstance(rows, str) else rows.to_csv(index=False))
        with collect_warnings() as warnings:
            tally = tally_trace(path, network)
        driven_s = tally.vehicle_seconds.sum()
        figures = tally.seconds, driven_s / tally.seconds, tally.metres.sum() / driven_s
        return pytest.approx(figures, rel=1e-3), " ".join(warnings)

    return measured


def moments(rows):
    return START + pd.to_timedelta(rows["time"], unit="s")


@pytest.mark.parametrize(
    "form",
    [
        "%Y-%m-%d %H:%M:%S",
        "%Y-%m-%dT%H:%M:%S.%fZ",
        "%Y-%m-%d %H:%M:%S+01",
        "%Y/%m/%d %H:%M:%S",
        "%d/%m/%Y %H:%M:%S",
        "%m/%d/%Y %I:%M:%S %p",
        "%d.%m.%y %H:%M:%S",
        "%d %b %Y %H:%M:%S",
        "%Y%m%d%H%M%S",
    ],
)
def test_times_may_be_dates(two_cars, measure, form):
    assert measure(two_cars.assign(time=moments(two_cars).dt.strftime(form))) == ((150, 2, 10), "")


def test_the_date_may_have_a_column_of_its_own(two_cars, measure):
    when = moments(two_cars).dt
    assert measure(two_cars.assign(time=when.time, date=when.date)) == ((150, 2, 10), "")


@pytest.mark.parametrize("per_second", [1, 10**3, 10**6, 10**9])
def test_times_may_count_from_1970_in_any_unit(two_cars, measure, per_second):
    times = (two_cars["time"].astype(int) + 1_600_000_000) * per_second
    assert measure(two_cars.assign(time=times)) == ((150, 2, 10), "")


def test_a_parquet_file_may_hold_timestamps(two_cars, network, tmp_path):
    two_cars.assign(time=moments(two_cars).dt.tz_localize("Europe/Rome")).to_parquet(tmp_path / "t.parquet")
    assert tally_trace(tmp_path / "t.parquet", network).vehicle_seconds.tolist() == [300]


def test_a_workbook_may_hold_dates(two_cars, network, tmp_path):
    two_cars.assign(time=moments(two_cars)).to_excel(tmp_path / "t.xlsx", index=False, startrow=2)
    assert tally_trace(tmp_path / "t.xlsx", network).vehicle_seconds.tolist() == [300]


def test_milliseconds_from_the_start_are_read_by_name_and_otherwise_refused(two_cars, measure):
    rows = two_cars.assign(time=two_cars["time"] * 1000)
    assert measure(rows.rename(columns={"time": "Time (ms)"})) == ((150, 2, 10), "")
    with pytest.raises(InputError, match="as if time were in milliseconds"):
        measure(rows)


def test_time_in_days_is_refused(two_cars, measure):
    with pytest.raises(InputError, match="faster than 100 m/s"):
        measure(two_cars.assign(time=44259 + two_cars["time"] / 86400))


@pytest.mark.parametrize(
    "names", [("taxi", "timestamp", "lng", "lat"), ("VehicleID", "Date Time", "Longitude", "Latitude")]
)
def test_common_column_names_are_known(two_cars, measure, names):
    assert measure(two_cars.set_axis(names, axis=1)) == ((150, 2, 10), "")


def test_an_id_that_numbers_the_rows_yields_to_the_vehicles(two_cars, measure):
    assert measure(two_cars.assign(id=two_cars.index, device_id=two_cars["id"])) == ((150, 2, 10), "")


def test_a_missing_column_lists_the_names_that_would_do_and_those_there(two_cars, measure):
    with pytest.raises(InputError, match=r"no id column.*vehicle_id.*It has: who, time, lon, lat"):
        measure(two_cars.rename(columns={"id": "who"}))


@pytest.mark.parametrize(("column", "speed"), [("Speed (km/h)", 39.6), ("speed_mph", 24.606), ("speed", 11)])
def test_a_speed_is_in_the_unit_that_its_column_names(two_cars, measure, column, speed):
    assert measure(two_cars.assign(**{column: speed})) == ((150, 2, 11), "")


def test_a_speed_under_another_name_is_not_passed_over_in_silence(two_cars, measure):
    figures, warnings = measure(two_cars.assign(avg_speed=36))
    assert figures == (150, 2, 10)
    assert '"avg_speed" is not used' in warnings


def test_repeated_rows_count_once_wherever_they_are(two_cars, measure):
    figures, warnings = measure(pd.concat([two_cars, two_cars]).sample(frac=1, random_state=1))
    assert figures == (150, 2, 10)
    assert "60 rows repeat a vehicle and a time" in warnings


def test_each_vehicle_has_its_own_beat(network, measure):
    rows = [drive(network, "fast", times=range(150)), drive(network, "slow", times=range(0, 150, 15))]
    assert measure(pd.concat(rows)) == ((150, 2, 10), "")


def test_rows_off_the_map_are_ignored_even_if_they_come_first(network, two_cars, measure, monkeypatch):
    monkeypatch.setattr(files, "BATCH_ROWS", 50)
    far = [drive(network, f"far{number}", y=3000) for number in range(3)]
    figures, warnings = measure(pd.concat([*far, two_cars]))
    assert figures == (150, 2, 10)
    assert "90 of 150 rows are off the map's roads" in warnings


def test_a_larger_networks_trace_is_cut_to_the_map(measure):
    rows = [f"{time},near,{100 + 10 * time},0,10,ab_0" for time in range(10)]
    rows += [f"{time},far,{100 + 10 * time},900,10,cd_0" for time in range(10)]
    figures, warnings = measure("\n".join(["time,id,x,y,speed,lane", *rows]))
    assert figures == (10, 1, 10)
    assert "10 of 20 rows are off" in warnings


def test_a_trace_of_another_place_is_refused_and_swapped_axes_are_named(network, two_cars, measure):
    with pytest.raises(InputError, match="Give the map that they drove on"):
        measure(drive(network, "far", y=3000))
    with pytest.raises(InputError, match="longitudes and latitudes are swapped"):
        measure(two_cars.assign(lon=two_cars["lat"], lat=two_cars["lon"]))


def test_lost_and_stray_fixes_spoil_no_speed(two_cars, measure):
    two_cars.loc[5, ["lon", "lat"]] = np.nan
    two_cars.loc[40, ["lon", "lat"]] = 0
    figures, warnings = measure(two_cars)
    assert figures == (150, 2 - 5 / 150, 10)
    assert "1 of 60 rows have no position" in warnings


def test_rows_of_nobody_and_vehicles_seen_once_are_counted_in_warnings(network, two_cars, measure):
    figures, warnings = measure(pd.concat([two_cars, drive(network, ""), drive(network, "once", times=[5])]))
    assert figures == (150, 2, 10)
    assert "30 rows have a position but no vehicle" in warnings
    assert "1 rows have no speed" in warnings


def test_a_parked_car_is_left_out_though_its_receiver_wanders_and_a_wait_is_not(network, measure):
    times = np.arange(0, 600, 5)
    wander_m = np.random.default_rng(1).normal(0, 4, (2, len(times)))
    parked = drive(network, "parked", times=times, speed=0, x=500 + wander_m[0], y=wander_m[1])
    waits = drive(network, "waits", times=times, speed=0, x=100 + 3 * np.maximum(times - 120, 0))
    figures, warnings = measure(pd.concat([parked, waits]))
    assert figures == (600, 1, 2.4)
    assert "1 vehicles stand for 5 minutes or more" in warnings


def test_bicycles_are_known_by_their_type(network, two_cars, measure):
    bike = drive(network, "c", speed=4).assign(type="bike_bicycle")
    figures, warnings = measure(pd.concat([two_cars.assign(type=["motorbike"] * 30 + ["car"] * 30), bike]))
    assert figures == (150, 2, 10)
    assert '30 of 90 rows are bicycles or the like (type "bike_bicycle")' in warnings


def test_a_trace_too_large_for_memory_reads_the_same(network, tmp_path, monkeypatch):
    cars = [drive(network, f"car{number}", x=20 * number) for number in range(9)]
    pd.concat(cars * 2).to_csv(tmp_path / "t.csv", index=False)

    def read():
        return list(Trace(tmp_path / "t.csv", network).by_time())

    (whole,) = read()
    monkeypatch.setattr(files, "BATCH_ROWS", 200)
    monkeypatch.setattr(trace_module, "MEMORY_ROWS", 100)
    parts = read()
    assert len(parts) > 1
    assert pd.concat(parts)["time"].is_monotonic_increasing
    assert sorted(pd.concat(parts).itertuples(index=False)) == sorted(whole.itertuples(index=False))


def test_the_replay_gets_a_fleets_trace_in_order_and_without_those_who_do_not_relay(road, network, tmp_path):
    times = range(0, 600, 5)
    rows = [drive(network, name, times=times, speed=3) for name in ("a", "a", "b")]
    rows += [drive(network, "parked", times=times, speed=0), drive(network, "far", times=times, y=900)]
    pd.concat(rows).to_csv(tmp_path / "t.csv", index=False)
    settings = {"traffic.fcd": tmp_path / "t.csv", "replay.enabled": True, "placement.algorithms": "utility"}
    run(tmp_path / "run", settings, target=road, until="holdout")
    positions = pd.read_parquet(tmp_path / "run/holdout/positions-1.parquet")
    assert positions["time_s"].tolist() == [time for time in range(420, 600, 5) for _ in "ab"]


def test_files_of_the_same_hours_are_not_averaged_in_silence(road, network, tmp_path):
    for name in "ab":
        rows = drive(network, name)
        rows.assign(time=moments(rows)).to_csv(tmp_path / name, index=False)
    records = run(
        tmp_path / "run", {"traffic.fcd": [tmp_path / "a", tmp_path / "b"]}, target=road, until="simulate"
    )
    assert "join them into one file" in records["simulate"].warnings[0]


def test_ns2_from_sumo_gives_positions(measure):
    lines = ["$node_(0) set X_ 100.0", "$node_(0) set Y_ 0.0", "$node_(0) set Z_ 0"]
    lines += [f'$ns_ at {time} "$node_(0) setdest {100 + 10 * time} 0.0 10.0"' for time in range(0, 60, 2)]
    assert measure("\n".join(lines)) == ((60, 1, 10), "")


def test_ns2_from_others_gives_destinations(measure):
    text = """# 50 s at 10 m/s, a pause of 10 s, and 20 s at 20 m/s that a new command cuts short
        $ns_ at 0.0 "$node_(7) setdest 600.0 0.0 10.0"
        $ns_ at 60.0 "$node_(7) setdest 1900.0 0.0 20.0"
        $ns_ at 80.0 "$node_(7) setdest 1100.0 0.0 5.0"
        $node_(7) set X_ 100.0
        $node_(7) set Y_ 0.0
    """
    assert measure(text) == ((100, 1, 10), "")
    with pytest.raises(InputError, match="line 4: this is no whole ns-2 command"):
        measure(text[: text.index(" 5.0")])


@pytest.mark.parametrize("pause_s", [1, 10, 50])
def test_an_ns2_node_that_waits_before_its_only_trip_still_drives(measure, pause_s):
    text = f"""$node_(0) set X_ 100.0
        $node_(0) set Y_ 0.0
        $ns_ at 0.0 "$node_(0) setdest 100.0 0.0 0.0"
        $ns_ at {pause_s} "$node_(0) setdest 600.0 0.0 10.0"
    """
    assert measure(text) == ((pause_s + 50, 1, 500 / (pause_s + 50)), "")


@pytest.mark.parametrize(
    "names",
    [
        "vehicle.vehicle.id vehicle.timestamp vehicle.position.longitude vehicle.position.latitude",
        "entity_vehicle_vehicle_id entity_vehicle_timestamp position_longitude position_latitude",
        "VehicleActivity.VehicleRef RecordedAtTime VehicleLocation.Longitude VehicleLocation.Latitude",
    ],
)
def test_a_flattened_feed(measure, two_cars, names):
    rows = two_cars.set_axis(names.split(), axis=1).assign(id="entity")
    with collect_understood() as lines:
        assert measure(rows) == ((150, 2, 10), "")
    vehicle, time, lon, lat = names.lower().split()
    assert "\n".join(lines) == (
        f"trace: 60 rows; 2 vehicles from {vehicle}; time from {time} in seconds; "
        f"positions from {lon} and {lat} in degrees; speed from the positions."
    )


@pytest.mark.parametrize("numbers", [range(60), [*range(30), *range(30)]])
def test_an_id_that_numbers_the_rows_is_not_the_vehicle(measure, two_cars, numbers):
    figures, warning = measure(two_cars.assign(trajectory_id=two_cars["id"], id=numbers))
    assert figures == (150, 2, 10)
    assert '"trajectory_id" is used' in warning


def test_the_column_is_named_under_which_no_vehicle_comes_twice(measure, two_cars):
    with pytest.raises(InputError, match='"id" was taken for the vehicle'):
        measure(two_cars.assign(id=range(60)))


def test_a_row_of_totals_does_not_lengthen_the_recording(measure, two_cars):
    with pytest.raises(InputError, match="row of totals"):
        measure(two_cars.to_csv(index=False) + "Total,4350,-5700,1780\n")
