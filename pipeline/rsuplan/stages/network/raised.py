"""What counts changed in a network."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Self

from rsuplan.files.table import write_table
from rsuplan.files.text import read_json, write_json
from rsuplan.settings.road_types import ROAD_TYPES
from rsuplan.stages.network.simplify import Link

RAISED_FILE, LIST_FILE = "raised.json", "raised.csv"

_COLUMNS = ("what", "id", "street", "before", "after")


@dataclass(frozen=True)
class Raised:
    """Changes to a network, which are assumptions.

    Attributes:
        lanes: By edge id.
        priorities: By link id.
        signals: Node ids.
        tangles: The nodes where no vehicle waits for another.
    """

    lanes: dict[str, int] = field(default_factory=dict)
    priorities: dict[str, int] = field(default_factory=dict)
    signals: list[str] = field(default_factory=list)
    tangles: list[str] = field(default_factory=list)

    def __bool__(self) -> bool:
        return bool(self.lanes or self.priorities or self.signals or self.tangles)

    def save(self, folder: Path, links: Sequence[Link]) -> None:
        """Write the changes, and a list of them for people, unless there are none."""
        if self:
            write_json(folder / RAISED_FILE, asdict(self))
            write_table(folder / LIST_FILE, self._rows(links), columns=_COLUMNS)

    def _rows(self, links: Sequence[Link]) -> Iterator[dict[str, object]]:
        streets_at = defaultdict(set)
        for link in links:
            road = link.road
            changes = [
                ("lanes", link.edge_id, road.lanes, self.lanes),
                ("lanes", f"-{link.edge_id}", road.back_lanes, self.lanes),
                ("priority", link.edge_id, ROAD_TYPES[road.road_type].priority, self.priorities),
            ]
            for what, name, before, after in changes:
                if name in after:
                    yield dict(zip(_COLUMNS, (what, name, road.name, before, after[name]), strict=True))
            for node in (road.start, road.end):
                streets_at[node].add(road.name)
        for what, nodes in (("signal", self.signals), ("unregulated", self.tangles)):
            for node in nodes:
                streets = " / ".join(sorted(streets_at[node] - {""}))
                yield dict(zip(_COLUMNS, (what, node, streets, "no", "yes"), strict=True))

    @classmethod
    def load(cls, folder: Path) -> Self:
        """Read what `save` wrote."""
        return cls(**read_json(folder / RAISED_FILE)) if (folder / RAISED_FILE).is_file() else cls()

    def applied_to(self, links: Sequence[Link]) -> list[Link]:
        """Return links with their lanes and priorities raised."""
        return [
            replace(
                link,
                priority=self.priorities.get(link.edge_id),
                road=replace(
                    link.road,
                    lanes=self.lanes.get(link.edge_id, link.road.lanes),
                    back_lanes=self.lanes.get(f"-{link.edge_id}", link.road.back_lanes),
                ),
            )
            for link in links
        ]
