"""sites.csv: a row for each unit, with all that a crew or a registration needs and the run knows."""

import numpy as np
import pandas as pd
import shapely

from rsuplan.export.layers import ScoredLayout, phases_layer, saved_layers
from rsuplan.export.simulators import unit_table
from rsuplan.graph.own_columns import cells_in_words, id_columns
from rsuplan.handover.registration import is_in_the_us, most_eirp_dbm, sexagesimal


def site_table(plan: ScoredLayout) -> pd.DataFrame:
    """Return the columns of rsus.csv, with those for a registration before the user's own."""
    run, base, layout = plan.run, plan.base, plan.layers.layout
    frame, table = base.saved.frame, unit_table(plan.layers, base.saved.frame)
    if layout.phase:  # a crew needs the sender that stands on the day
        earlier = [
            saved_layers(run, base, each) for each in run.layouts if each.phase and each.phase < layout.phase
        ]
        built = phases_layer([*earlier, plan.layers])
        table["parent_rsu"] = table["parent_rsu"] if built is None else built["parent_rsu"]
    heights_m = base.saved.masts.height_m[base.saved.site_indexes(table["site_id"])]
    table["height_m"] = np.nan_to_num(heights_m, nan=run.study.radio.unit_height_m)
    if run.ground.is_known:
        table["ground_m"] = run.ground.height_m(shapely.get_coordinates(plan.layers.rsus.geometry)).round(1)
    if frame.georeferenced:
        table["latitude_dms"] = [sexagesimal(lat, "NS") for lat in table["lat"]]
        table["longitude_dms"] = [sexagesimal(lon, "EW") for lon in table["lon"]]
        if is_in_the_us(*frame.to_map(base.view_m.mean(axis=0, keepdims=True))[0]):
            table["most_eirp_dbm"] = np.array(list(map(most_eirp_dbm, table["height_m"])), float)
    if "second_site_id" in table:
        second = base.saved.site_indexes(table["second_site_id"])
        if frame.georeferenced:
            degrees = frame.to_map(base.graph.xy_m[second]).round(7)
            table[["second_lon", "second_lat"]] = np.where(second[:, None] >= 0, degrees, np.nan)
        if ids := id_columns(base.own_columns):
            table["second_ids"] = list(
                map(cells_in_words, base.own_columns[ids].reindex(table["second_site_id"]).to_dict("records"))
            )
    own = base.own_columns.columns.tolist()
    return table[[*table.columns.drop(own), *own]]
