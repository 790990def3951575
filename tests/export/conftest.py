import json

import pytest

import rsuplan
from tests.export.town import GRID_SETTINGS, TOWN_SETTINGS, write_town


@pytest.fixture(scope="session")
def town(tmp_path_factory):
    """The export folder of a small, georeferenced run with traffic, a replay and every planner's option."""
    folder = tmp_path_factory.mktemp("town, é")
    streets, wishes = write_town(folder)
    return rsuplan.run(streets, out=folder / "run", settings=TOWN_SETTINGS | wishes).folder / "export"


@pytest.fixture(scope="session")
def grid(tmp_path_factory):
    """The export folder of the paper's Figure 3, which has no georeference and no traffic."""
    return rsuplan.run(out=tmp_path_factory.mktemp("grid"), settings=GRID_SETTINGS).folder / "export"


@pytest.fixture(scope="session")
def placed(town):
    """The town's layouts as the place stage wrote them, by name."""
    return {path.stem: json.loads(path.read_text()) for path in (town.parent / "placement").glob("*.json")}
