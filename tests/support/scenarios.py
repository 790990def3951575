"""Small SUMO networks and scenarios, made by SUMO's own programs as a user's would be."""

import os
import subprocess

from rsuplan.sumo.programs import sumo_home

UTM_15 = "+proj=utm +zone=15 +ellps=WGS84 +datum=WGS84 +units=m +no_defs"


def sumo_program(name, *arguments, cwd):
    home = sumo_home()
    environment = os.environ | {"SUMO_HOME": str(home), "PROJ_LIB": str(home / "data/proj")}
    done = subprocess.run(
        [home / "bin" / name, *map(str, arguments)],
        cwd=cwd,
        env=environment,
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 0, done.stderr


def write_network(path, nodes, edges, *, georeferenced=False, signals=(), options=()):
    """Build a network from nodes {id: (x, y)} and edges {id: (from, to, extra XML attributes)}."""
    path.parent.mkdir(parents=True, exist_ok=True)
    kinds = dict.fromkeys(signals, 'type="traffic_light"')
    plain = {
        "nod": [
            f'<node id="{name}" x="{x}" y="{y}" {kinds.get(name, "")}/>' for name, (x, y) in nodes.items()
        ],
        "edg": [
            f'<edge id="{name}" from="{a}" to="{b}" {" ".join(rest)}/>'
            for name, (a, b, *rest) in edges.items()
        ],
    }
    for kind, root in (("nod", "nodes"), ("edg", "edges")):
        (path.parent / f"plain.{kind}.xml").write_text(
            f"<{root}>{''.join(plain[kind])}</{root}>", encoding="utf-8"
        )
    arguments = [
        "-n",
        "plain.nod.xml",
        "-e",
        "plain.edg.xml",
        "--output.street-names",
        "--offset.disable-normalization",
    ]
    sumo_program("netconvert", *arguments, *options, "-o", path.name, cwd=path.parent)
    if georeferenced:  # in Houston
        text = path.read_text(encoding="utf-8").replace('projParameter="!"', f'projParameter="{UTM_15}"')
        path.write_text(
            text.replace('netOffset="0.00,0.00"', 'netOffset="-265000,-3289000"'), encoding="utf-8"
        )
    return path


def both_ways(streets):
    return {
        sign + name: (*ends, *rest)
        for name, (a, b, *rest) in streets.items()
        for sign, ends in (("", (a, b)), ("-", (b, a)))
    }


def write_cross(path, **options):
    """Four 400 m arms that meet at a signal, `c`, at (400, 400)."""
    nodes = {"c": (400, 400), "w": (0, 400), "e": (800, 400), "s": (400, 0), "n": (400, 800)}
    edges = both_ways({f"{arm}c": (arm, "c", f'name="{arm.upper()} Street"') for arm in "wesn"})
    return write_network(path, nodes, edges, signals=["c"], **options)


CROSS_ROUTES = """<routes>
    <flow id="east" begin="{begin}" end="{end}" period="5" from="wc" to="-ec"/>
    <flow id="north" begin="{begin}" end="{end}" period="9" from="sc" to="-nc"/>
</routes>"""


def write_scenario(folder, *, begin=0, end=300, config="", additional="", **options):
    """Write the cross with two flows, and return its .sumocfg."""
    write_cross(folder / "cross.net.xml", **options)
    (folder / "cross.rou.xml").write_text(CROSS_ROUTES.format(begin=begin, end=end))
    (folder / "cross.add.xml").write_text(f"<additional>{additional}</additional>")
    inputs = (
        '<net-file value="cross.net.xml"/><r value="cross.rou.xml"/><additional-files value="cross.add.xml"/>'
    )
    (folder / "cross.sumocfg").write_text(f"<configuration><input>{inputs}</input>{config}</configuration>")
    return folder / "cross.sumocfg"
