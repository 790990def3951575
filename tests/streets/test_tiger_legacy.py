import zipfile
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rsuplan.errors import InputError
from rsuplan.streets.tiger import read_legacy
from tests.streets.built import km
from tests.support.maps import degrees, grid_blocks, legacy_records

ZIGZAG = [(600 + 30 * at, 40 * (at % 2)) for at in range(25)]  # 24 steps of 50 m, in three RT2 records
CHAINS = [
    *(("A41", "Main", [degrees(point) for point in line]) for line in grid_blocks()),
    ("P41", "Peña", [degrees(point) for point in ZIGZAG]),
    ("H11", "Creek", [degrees((0, 0)), degrees((600, 600))]),
    ("A71", "Walk", [degrees((0, 600)), degrees((600, 0))]),
]
RT1, RT2 = legacy_records(CHAINS)


def write(folder, rt1=RT1, rt2=RT2, *, names=("TGR1.RT1", "TGR1.RT2"), end=b"\r\n"):
    for name, records in zip(names, (rt1, rt2), strict=False):
        (folder / name).write_bytes(b"".join(record + end for record in records))
    return folder / names[0]


@pytest.mark.parametrize(
    "names", [("TGR1.RT1", "TGR1.RT2"), ("tgr1.rt1", "tgr1.rt2"), ("Tgr1.rt1", "TGR1.Rt2")]
)
def test_loose_or_zipped_in_any_case(build, tmp_path, names):
    folder = tmp_path / "county"
    folder.mkdir()
    write(folder, names=names)
    with zipfile.ZipFile(tmp_path / "county.ZIP", "w") as archive:
        for name in names:
            archive.write(folder / name, f"inner/{name}")
    for path in (folder, folder / names[0], folder / names[1], tmp_path / "county.ZIP"):
        built = build.streets(path)
        assert (built.road_km, built.degrees, built.warnings) == (km(6), {1: 1, 3: 9, 4: 4}, "")


@pytest.mark.parametrize(
    "variant",
    [
        {"end": b"\n"},
        {"end": b""},
        {"end": b"\r\n\r\n"},
        {"rt2": RT2[::-1]},
        {"rt2": [record.replace(b"+000000000+00000000", b" " * 19) for record in RT2]},
        {"rt2": [record.replace(b"+000000000+00000000", b"") for record in RT2]},
        {"rt1": [record.decode("latin-1").encode() for record in RT1]},
    ],
    ids=["LF", "no line ends", "blank lines", "out of order", "blanks", "trimmed", "saved as UTF-8"],
)
def test_variants_give_the_clean_result(tmp_path, variant):
    clean = read_legacy(write(tmp_path), "TGR1.RT1", within=None)
    assert clean.roads[-1].name == "Peña"
    assert read_legacy(write(tmp_path, **variant), "TGR1.RT1", within=None) == clean


def test_without_rt2_roads_run_straight_and_the_user_is_told(build, tmp_path):
    built = build.streets(write(tmp_path, names=["TGR1.RT1"]))
    assert built.road_km == km(4.8 + 0.72)
    assert "no RT2" in built.warnings


def test_a_cut_off_file_names_the_line(build, tmp_path):
    assert "TGR1.RT1, line 3 " in build.refusal(write(tmp_path, [*RT1[:2], RT1[2][:-4]]))
    assert "TGR1.RT2, line 1 " in build.refusal(write(tmp_path, rt2=[RT2[0][:50]]))


POINTS = st.tuples(st.integers(-179_999_999, 179_999_999), st.integers(-89_999_999, 89_999_999)).filter(any)
NAMES = st.text("abcñé XYZ019", max_size=30)


@settings(derandomize=True, deadline=None, max_examples=60)
@given(st.lists(st.tuples(NAMES, st.lists(POINTS, min_size=2, max_size=26)), min_size=1, max_size=4))
def test_what_is_written_is_read(tmp_path_factory, drawn):
    chains = [("A41", name, [(lon / 1e6, lat / 1e6) for lon, lat in points]) for name, points in drawn]
    path = write(tmp_path_factory.getbasetemp(), *legacy_records(chains))
    roads = read_legacy(path, path.name, within=None).roads
    assert [(road.name, list(road.line.coords)) for road in roads] == [
        (" ".join(name.split()), points) for _, name, points in chains
    ]


@settings(derandomize=True, deadline=None, max_examples=300)
@given(st.booleans(), st.integers(0, 460), st.integers(0, 5), st.binary(max_size=5))
def test_damage_gives_roads_on_earth_or_our_own_error(tmp_path_factory, in_rt1, at, cut, noise):
    def damaged(records):
        content = b"\n".join(records)
        return [content[:at] + noise + content[at + cut :]]

    last_roads = RT1[-4:-2]
    files = (damaged(last_roads), RT2) if in_rt1 else (last_roads, damaged(RT2))
    path = write(tmp_path_factory.getbasetemp(), *files)
    with suppress(InputError):
        for road in read_legacy(path, path.name, within=None).roads:
            assert all(abs(lon) <= 180 and abs(lat) <= 90 for lon, lat in road.line.coords)
