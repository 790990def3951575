"""Nothing of the user's is lost from a run's folder."""

import shutil
import stat
import tomllib

import pytest

from tests.support.runs import CONSTANT, ok, run


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    folder = tmp_path_factory.mktemp("kept") / "run"
    run(folder, CONSTANT | {"radio.max_hops": 2})
    return folder


@pytest.fixture
def folder(finished, tmp_path):
    return shutil.copytree(finished, tmp_path / "run")


def test_links_move_to_kept_and_lead_where_they_did(folder, tmp_path):
    (tmp_path / "data").mkdir()
    (tmp_path / "data/notes.txt").write_text("mine")
    links = {"notes": "../../data/notes.txt", "data": tmp_path / "data", "broken": "../../gone"}
    for name, target in links.items():
        (folder / "placement" / name).symlink_to(target)
    assert "is now in" in ok("place", folder, "--budget", "8").stderr
    assert {path.name: path.resolve() for path in (folder / "kept/placement-1").iterdir()} == {
        "notes": tmp_path / "data/notes.txt",
        "data": tmp_path / "data",
        "broken": tmp_path / "gone",
    }
    assert (tmp_path / "data/notes.txt").read_text() == "mine"


def test_a_stage_that_was_moved_to_another_disk_is_left_there(folder, tmp_path):
    (folder / "placement").rename(tmp_path / "elsewhere")
    (folder / "placement").symlink_to("../elsewhere")
    ok("place", folder, "--budget", "8")
    assert (folder / "kept/placement-1/utility-b6.json").is_file()
    assert (folder / "placement/utility-b8.json").is_file()


def comment(folder):
    path = folder / "study.toml"
    text = path.read_text().replace("[cost]", "# from the tender\n[cost]")
    text = text.replace("cabled = 4.0", "cabled = 4.0  # with digging").replace("hops = 2", "hops = 2 # few")
    path.write_text(f"{text}# why I chose this\n")
    return path


def test_comments_stay_when_settings_change(folder):
    path = comment(folder)
    ok("place", folder, "--budget", "8,9", "--cabled-cost", "5")
    text = path.read_text()
    assert all(part in text for part in ("tender\n[cost]", "cabled = 5.0  # with digging", "# why I chose"))
    assert tomllib.loads(text)["placement"]["budgets"] == [8, 9]
    assert not (folder / "kept").exists()


def test_a_comment_on_a_setting_that_goes_is_kept(folder):
    before = comment(folder).read_text()
    assert "comments on settings that are gone" in ok("place", folder, "--set", "radio.max_hops=").stderr
    assert (folder / "kept/study-1/study.toml").read_text() == before


def test_the_copy_of_a_read_only_run_can_be_changed(folder, tmp_path):
    paths = [folder, *folder.rglob("*")]
    for path in paths:
        path.chmod(path.stat().st_mode & ~0o222)
    try:
        assert "place: up to date" in ok("place", folder, "--out", tmp_path / "copy").stderr
    finally:
        for path in paths:
            path.chmod(path.stat().st_mode | stat.S_IWUSR)
    assert all(path.stat().st_mode & stat.S_IWUSR for path in (tmp_path / "copy").rglob("*"))
