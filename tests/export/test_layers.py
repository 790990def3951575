import numpy as np
import pytest
import shapely

from rsuplan.export.layers import layout_layers, warned_layer
from rsuplan.model.links import Loss
from tests.export.town import layout_of, straight_road


def test_a_relay_chain_is_worked_out_as_by_hand():
    layers = layout_layers(straight_road(), layout_of("s0 cabled", "s2 wireless", "s3 wireless"))
    assert layers.rsus["parent_rsu"].fillna("").tolist() == ["", "rsu_0", "rsu_1"]
    assert layers.links["length_m"].tolist() == [200, 100]
    assert layers.links.geometry[0].coords[:] == [(100, 50), (300, 50)]
    # s0 to s4 are in radio range, e4 is crossed after 4 s, and e5 after 8 s.
    assert layers.coverage["covered"].tolist() == [True] * 5 + [False]
    assert layers.coverage["arrival_s"].tolist()[4:] == [4, 8]
    radii_m = shapely.minimum_bounding_radius(layers.ranges.geometry.to_numpy())
    assert radii_m == pytest.approx([200, 100, 100])


@pytest.mark.parametrize(("last", "max_hops"), [("s5", None), ("s3", 1)])
def test_a_unit_with_no_link_covers_nothing(last, max_hops):
    units = "s0 cabled", "s2 wireless"
    layers = layout_layers(straight_road(), layout_of(*units, f"{last} wireless", max_hops=max_hops))
    without = layout_layers(straight_road(), layout_of(*units))
    assert layers.rsus["linked"].tolist() == [True, True, False]
    assert layers.coverage["covered"].tolist() == without.coverage["covered"].tolist()
    assert layers.ranges["rsu_id"].tolist() == ["rsu_0", "rsu_1"]
    assert layers.links["rsu_id"].tolist() == ["rsu_1"]


def test_units_carry_their_own_cost_streets_and_losses():
    base = straight_road(wireless_cost=[np.nan, np.nan, 2.5, np.nan, np.nan, np.nan, np.nan])
    layout = layout_of("s0 cabled existing", "s1 wireless", "s2 wireless", "s4 cabled")
    rsus = layout_layers(base, layout, {"s0": Loss(1, 2)}).rsus
    assert rsus["cost"].tolist() == [0, 1, 2.5, 10]
    assert rsus["street"].tolist() == ["Oak", "Oak", "Elm / Oak", ""]
    assert rsus.loc[0, ["units_cut_off", "segments_lost"]].tolist() == [1, 2]
    assert rsus["segments_lost"].isna().tolist() == [False, True, True, True]


def test_roads_are_classed_by_their_traffic_and_by_the_share_warned():
    base = straight_road()
    warned = warned_layer(
        base, np.array([np.nan, 1, 3, 5, 9, 32]), np.array([np.nan, 0, 0.25, 0.74, 0.75, 1])
    )
    assert warned["traffic_class"].tolist() == [0, 1, 2, 3, 4, 5]
    assert layout_layers(base, layout_of(), warned=warned).warned_classes.tolist() == [0, 1, 2, 2, 3, 3]
