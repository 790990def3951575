"""Takes the manual's pictures of the demo, in real Chromium and QGIS: `make pictures`.

It follows docs/tour.md, and also writes the invented hill that the tour plans on.
"""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import rasterio
from PIL import Image, ImageOps

import rsuplan
from tests.support.browser import chromium, open_page, settle
from tests.support.paths import ROOT
from tests.support.qgis import ask_qgis

PICTURES = ROOT / "docs/pictures"
HILL = ROOT / "maps/demo-hill.tif"
BUDGET = 300_000
WIDTH_PX = 1160


def write_hill():
    """Write a round hill of 25 m, on a plain at 35 m, in the middle of the demo's map."""
    west, north, cell_m, cells = 398_000, 5_812_000, 30, 140  # UTM zone 33 north
    middles_m = (np.arange(cells) + 0.5) * cell_m
    east_m, north_m = np.meshgrid(west + middles_m, north - middles_m)
    from_top_m = np.hypot(east_m - 400_530, north_m - 5_810_230)
    heights_m = 35 + 25 * np.exp(-((from_top_m / 300) ** 2))
    grid = {"crs": "EPSG:32633", "transform": rasterio.Affine(cell_m, 0, west, 0, -cell_m, north)}
    with rasterio.open(
        HILL, "w", "GTiff", cells, cells, 1, dtype="float32", compress="deflate", **grid
    ) as file:
        file.write(heights_m.round(1).astype("float32"), 1)


def photograph_reports(demo, hill, scratch):
    """Photograph the top of the demo's report, its map after a warning, and the hill's profiles."""
    with chromium() as browser:
        with open_page(browser, demo / "export/report.html", width=WIDTH_PX, height=800) as page:
            page.select_option("#budget", str(BUDGET))
            answer = page.locator("#answer").bounding_box()
            top = {"x": 0, "y": 0, "width": WIDTH_PX, "height": answer["y"] + answer["height"] + 12}
            page.screenshot(path=scratch / "report.png", clip=top, full_page=True)
            page.locator("#moment").fill(page.locator("#moment").get_attribute("max"))
            settle(page)
            page.locator("#map").screenshot(path=scratch / "warning.png")
        with open_page(browser, hill / "export/report.html", width=WIDTH_PX) as page:
            page.locator("#profiles").screenshot(path=scratch / "profiles.png")


def publish(source, name):
    """Copy a picture into the manual with a palette of colours, which makes it several times smaller."""
    picture = ImageOps.expand(Image.open(source).convert("RGB"), 12, "white")
    picture.quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(
        PICTURES / name, optimize=True
    )


def main(out):
    """Take the pictures from the runs that `make demo` left in the folder `out`."""
    demo, hill = out / "demo-plan", out / "demo-hill"
    write_hill()
    rsuplan.run(demo, out=hill, settings={"radio.elevation": HILL, "placement.budgets": [BUDGET]})
    with TemporaryDirectory() as folder:
        scratch = Path(folder)
        photograph_reports(demo, hill, scratch)
        window = {"window": demo / "export/project.qgz", "tick": f"Budget ${BUDGET:,}"}
        ask_qgis(scratch, window | {"picture": scratch / "qgis.png"})
        PICTURES.mkdir(exist_ok=True)
        for picture in scratch.glob("*.png"):
            publish(picture, picture.name)
    publish(demo / f"export/search-b{BUDGET}/map.png", "map.png")


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
