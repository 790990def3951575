"""Elevation rasters for tests. Heights are functions of metres east and north of the test origin."""

import numpy as np
import rasterio
from pyproj import Transformer

from tests.support.maps import HOUSTON

_LOCAL = f"+proj=aeqd +lon_0={HOUSTON[0]} +lat_0={HOUSTON[1]} +datum=WGS84"


def write_raster(
    path, height_at, *, box_m=(-600, -600, 1200, 1200), crs="EPSG:4326", cells=120, unit=None, **profile
):
    """Write a raster over a box. `profile` may give a `driver`, `dtype`, `nodata` value or `stated_crs`.

    `height_at` may be a dict, with a function for each band by its description.
    """
    west, south, east, north = Transformer.from_crs(_LOCAL, crs, always_xy=True).transform_bounds(*box_m)
    wide, tall = (east - west) / cells, (north - south) / cells
    middles = np.arange(cells) + 0.5
    x, y = np.meshgrid(west + middles * wide, north - middles * tall)
    x_m, y_m = Transformer.from_crs(crs, _LOCAL, always_xy=True).transform(x, y)
    bands = height_at if isinstance(height_at, dict) else {"": height_at}
    profile = {
        "driver": "GTiff",
        "dtype": "float32",
        "count": len(bands),
        "crs": profile.pop("stated_crs", crs),
    } | profile
    transform = rasterio.Affine(wide, 0, west, 0, -tall, north)
    with rasterio.open(path, "w", width=cells, height=cells, transform=transform, **profile) as raster:
        for band, (description, value_at) in enumerate(bands.items(), 1):
            raster.write((value_at(x_m, y_m) + 0 * x_m).astype(profile["dtype"]), band)
            raster.set_band_description(band, description)
        if unit:
            raster.units = [unit]
    return path


def write_hgt(folder, height_at):
    """Write the SRTM tile of 3 arc seconds that holds the test origin."""
    lon, lat = np.meshgrid(np.linspace(-96, -95, 1201), np.linspace(30, 29, 1201))
    x_m, y_m = (lon - HOUSTON[0]) * 96_750, (lat - HOUSTON[1]) * 110_850
    np.clip(height_at(x_m, y_m), -400, 8000).round().astype(">i2").tofile(path := folder / "N29W096.hgt")
    return path
