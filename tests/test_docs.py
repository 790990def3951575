import re

import pytest

from rsuplan.runs.target import open_target
from tests.support import settings_page
from tests.support.paths import ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def test_the_settings_page_is_the_real_settings():
    page = settings_page.PAGE.read_text(encoding="utf-8")
    assert page == settings_page.render(), "run: python -m tests.support.settings_page"
    assert "| None |" not in page


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.+)", path.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [
                re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings
            ]


def test_every_picture_is_there_and_is_shown():
    shown = {
        page.parent / source
        for page in PAGES
        for source in re.findall(r'<img src="([^"]+)"', page.read_text(encoding="utf-8"))
    }
    assert shown == set(ROOT.glob("docs/pictures/*"))


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []


def test_the_two_houston_studies_are_of_the_same_map():
    measured, constant = (
        open_target(ROOT / "maps" / name, {})[0] for name in ("houston.toml", "houston-paper.toml")
    )
    assert measured.map == constant.map
    assert (measured.map.county, measured.map.year) == (("48201",), 2024)
    assert measured.map.bbox == (-95.4463, 29.7068, -95.4215, 29.7284)
