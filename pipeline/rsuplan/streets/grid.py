"""A synthetic square grid of streets, as in the paper's examples."""

import shapely

from rsuplan.streets.roads import Road, Streets


def make_grid(side: int, block_m: float) -> Streets:
    """Return a square grid whose nodes are v0, v1, ... row by row from the top left."""

    def place(node: int) -> tuple[float, float]:
        row, column = divmod(node, side)
        return column * block_m, (side - 1 - row) * block_m

    def block(start: int, end: int, name: str) -> Road:
        line = shapely.LineString([place(start), place(end)])
        return Road(line, "residential", name, way=f"e{start}_{end}", start=f"v{start}", end=f"v{end}")

    roads = []
    for node in range(side * side):
        row, column = divmod(node, side)
        if column + 1 < side:
            roads.append(block(node, node + 1, f"Row {row + 1}"))
        if row + 1 < side:
            roads.append(block(node, node + side, f"Column {column + 1}"))
    return Streets(roads, "grid", georeferenced=False)
