"""plan.pdf: its words and pictures, which Typst sets in the pages of plan.typ.

Typst shapes every script, and takes each letter from the first font on the machine that has it.
"""

import json
import math
import shutil
from datetime import UTC, datetime
from importlib.metadata import version
from pathlib import Path
from typing import Any

import matplotlib as mpl
import pandas as pd
import typst

from rsuplan.export.layers import ScoredLayout
from rsuplan.export.maps import MapPainter, footnote, legend_rows
from rsuplan.files.tables import cell_text, how_many
from rsuplan.graph.own_columns import cells_in_words, id_columns
from rsuplan.handover import close_up
from rsuplan.handover.registration import HIGHEST_ANTENNA_M, POWER_RULE
from rsuplan.placement.priorities import streets_in_words
from rsuplan.presentation import palette, wording
from rsuplan.presentation.figures import FAMILY, NO_LETTER, drawable, plain_matplotlib, save_picture
from rsuplan.presentation.headline import ASKED_FOR, what_it_leans_on
from rsuplan.presentation.summary import hazard_words
from rsuplan.presentation.wording import percent, price
from rsuplan.progress import warn

_DPI = 240
_MAP_SHAPE = 0.8  # that of its room on the page, so that its names are printed at their full size
_MOST_LETTERS = 400  # of the user's other columns on a card; sites.csv has them all
_MOST_NAMED = 5
_MOST_ROADS_NAMED = 2


def write_document(path: Path, plan: ScoredLayout, sites: pd.DataFrame, *, name: str, scratch: Path) -> None:
    """Write the PDF of a layout called `name`, whose `site_table` is `sites`. `scratch` gets its parts."""
    base, layers = plan.base, plan.layers
    with plain_matplotlib():
        painter = MapPainter(base, legend_rows=legend_rows(base, [layers]), dpi=_DPI, tallest=_MAP_SHAPE)
        picture = painter.map_and_legend(painter.with_names(painter.paint(layers), layers))
        cards = _cards(plan, sites)
    save_picture(picture, scratch / "map.png", dpi=_DPI)
    today = datetime.now(UTC).astimezone().date()
    content = {
        "title": base.title,
        "footer": f"{_shortened(base.title, 50)} · {name} · {today} · rsuplan {version('rsuplan')}",
        "paper": "us-letter" if "most_eirp_dbm" in sites else "a4",
        "fonts": [FAMILY],
        "colours": [palette.INK, palette.MUTED, palette.RULE, palette.COVERED, palette.ALERT],
        "figures": _figures(plan, sites),
        "risks": _risks(plan),
        "basis": _basis(plan),
        "cautions": _cautions(plan, sites),
        "credit": footnote(base),
        "costs": _cost_tables(plan, sites),
        "notes": _notes(plan, sites),
        "close_up": {
            "side_pt": close_up.SIDE_PT,
            "bar_pt": close_up.BAR_M * close_up.SIDE_PT / close_up.SIDE_M,
            "bar": wording.distance(close_up.BAR_M),
            "has_north": base.saved.frame.georeferenced and not base.saved.frame.rotation_deg,
            "street_name": palette.STREET_NAME,
        },
        "cards": cards,
    }
    text = json.dumps(_printable(content), ensure_ascii=False)
    _warn_of_missing_letters(text)
    (scratch / "plan.json").write_text(text, encoding="utf-8")
    pages = shutil.copyfile(Path(__file__).with_name("plan.typ"), scratch / "plan.typ")
    path.write_bytes(typst.compile(str(pages), font_paths=[str(Path(mpl.get_data_path(), "fonts", "ttf"))]))


def _printable(content: Any) -> Any:
    if isinstance(content, dict):
        return {key: _printable(item) for key, item in content.items()}
    if isinstance(content, list | tuple):
        return list(map(_printable, content))
    return wording.in_reading_order(wording.printable(content)) if isinstance(content, str) else content


def _warn_of_missing_letters(text: str) -> None:
    letters = "".join(sorted(set(text) - {NO_LETTER}))
    if missing := "".join(
        letter for letter, drawn in zip(letters, drawable(letters)[0], strict=True) if drawn == NO_LETTER
    ):
        warn(
            f"no font on this machine has the letters {missing[:10]}, so plan.pdf shows boxes for them. "
            "Install one, such as Debian's fonts-noto-core or fonts-noto-cjk, and run this command again."
        )


def _figures(plan: ScoredLayout, sites: pd.DataFrame) -> list[tuple[str, str]]:
    """Return the large figures of the first page, each with the words that follow it."""
    lead, layout = plan.layers.headline, plan.layers.layout
    new = sites[~sites["existing"]]
    kinds = " and ".join(f"{count:,} {kind}" for kind, count in sorted(new["kind"].value_counts().items()))
    bought = f"for {how_many(len(new), 'new unit')}" + (f": {kinds}" if kinds else "")
    if installed := len(sites) - len(new):
        bought += f", beside {installed:,} already there"
    caveat = f", but {lead.caveat}" if lead.caveat else ""
    figures = [
        (lead.figure, f"of {lead.full_subject} {lead.within}".strip() + caveat),
        (price(layout.cost, layout), bought if layout.currency else f"is the cost {bought}"),
    ]
    if lead.over_busiest is not None:
        theirs = percent(max(lead.share - lead.over_busiest / 100, 0))
        figures.append(
            (lead.gain, f"against {theirs} from a unit at each of the busiest junctions, for the same money")
        )
    words, roads = dict(ASKED_FOR), plan.run.study.placement.must_serve
    if len(roads) <= _MOST_ROADS_NAMED and all(isinstance(road, str) for road in roads):
        words["must serve"] = f"of {' and '.join(map(str, roads))}, which must be served, is covered"
    return figures + [(percent(share), words[heading]) for heading, share in lead.asked_for]


def _risks(plan: ScoredLayout) -> list[tuple[str, str]]:
    """Return the share of vehicles warned as planned and under each mishap that the replay tried."""
    figures = plan.figures
    cases = {
        "If vehicles pass no warning on": figures.get("delivery_direct")
        if plan.base.basis.vehicles_relay
        else None,
        "If every signal is only half as strong": figures.get("delivery_short"),
    }
    if figures.get("worst_any_unit"):
        cases[f"If the unit that matters most fails ({figures['worst_any_unit']})"] = figures[
            "delivery_any_out"
        ]
    elif figures.get("worst_unit"):
        cases[f"If the wireless unit that matters most fails ({figures['worst_unit']})"] = figures[
            "delivery_one_out"
        ]
    tried = [(case, percent(share)) for case, share in cases.items() if share is not None]
    return [("Vehicles warned if all goes as planned", percent(figures["delivery"])), *tried] if tried else []


def _basis(plan: ScoredLayout) -> list[str]:
    sentences = [plan.base.basis.words]
    if plan.figures.get("delivery") is not None:
        study = plan.run.study
        sentences += [wording.equipped_words(study.delay), what_it_leans_on([plan.figures], study)]
    return [*filter(None, sentences), "The figures come from a model, and no site has been surveyed."]


def _cautions(plan: ScoredLayout, sites: pd.DataFrame) -> list[str]:
    """Return a sentence for each thing that must be mended before the plan is built."""
    saved = plan.base.saved
    is_allowed = saved.sites["candidate"].to_numpy(bool)[saved.site_indexes(sites["site_id"])]
    faults = {
        "No link reaches these units, so they do nothing": ~sites["linked"],
        "These are not on a site that the study allows": ~sites["existing"] & ~is_allowed,
    }
    if "most_eirp_dbm" in sites:
        faults[f"US rules allow no antenna above {HIGHEST_ANTENNA_M:g} m, as these have"] = sites[
            "most_eirp_dbm"
        ].isna()
    sentences = [hazard_words(plan.figures, plan.run.study).partition("\n")[0]]
    if plan.unserved.any():
        streets = streets_in_words(saved, plan.unserved)
        sentences.append(f"This must be served, and is not covered: {streets}.")
    for fault, has_it in faults.items():
        if ids := sites.loc[has_it, "rsu_id"].tolist():
            more = f" and {len(ids) - _MOST_NAMED:,} more" if len(ids) > _MOST_NAMED else ""
            sentences.append(f"{fault}: {', '.join(ids[:_MOST_NAMED])}{more}.")
    return list(filter(None, sentences))


def _cost_tables(plan: ScoredLayout, sites: pd.DataFrame) -> list[dict[str, Any]]:
    layout, total = plan.layers.layout, price(plan.layers.layout.cost, plan.layers.layout)
    columns = {
        "Unit": sites["rsu_id"],
        **{heading: sites[heading].map(_cell) for heading in id_columns(plan.base.own_columns)[:1]},
        "Where": sites["location"],
        "Kind": sites["kind"],
    }
    if "phase" in sites:
        columns["Phase"] = sites["phase"].map(_cell).mask(sites["existing"], "")
    columns["Cost"] = [
        ("exists" if exists else price(cost, layout))
        for cost, exists in zip(sites["cost"], sites["existing"], strict=True)
    ]
    tables = [_table("Costs by unit", columns, widest="Where", totals={"Cost": total})]
    if "phase" not in sites:
        return tables
    phases = sites[~sites["existing"]].groupby("phase", dropna=False)
    costs = phases["cost"].sum()
    columns = {
        "Phase": [_cell(phase) or "none given" for phase in costs.index],
        "New units": phases["rsu_id"].agg(", ".join),
        "Cost": [price(cost, layout) for cost in costs],
        "So far": [price(cost, layout) for cost in costs.cumsum()],
    }
    whole = plan.layers.headline
    columns[whole.subject.capitalize()] = [plan.by_phase.get(phase, whole).figure for phase in costs.index]
    return [_table("Costs by phase", columns, widest="New units", totals={"Cost": total}), *tables]


def _cell(value: Any) -> str:
    return "" if pd.isna(value) else _shortened(cell_text(value), 24)


def _shortened(text: str, letters: int) -> str:
    return text if len(text) <= letters else f"{text[: letters - 1]}…"


def _table(title: str, columns: dict[str, Any], *, widest: str, totals: dict[str, str]) -> dict[str, Any]:
    """Return a table for plan.typ. The columns from "Cost" on are numbers."""
    headings = list(columns)
    return {
        "title": title,
        "headings": headings,
        "widest": widest,
        "numbers": headings[headings.index("Cost") :],
        "rows": list(zip(*columns.values(), strict=True)),
        "total": ["Total", *(totals.get(heading, "") for heading in headings[1:])],
    }


def _notes(plan: ScoredLayout, sites: pd.DataFrame) -> list[str]:
    """Return the paragraphs that explain the cards."""
    kinds = (
        "A cabled unit has its own connection to the centre. A wireless unit gets each warning by radio from "
        "its sender, which must be working first. Check each site on the street for pipes, trees and power."
    )
    key = "On a card's map the unit is ringed. A square is cabled, a circle wireless, and a dark line a link."
    if buildings := plan.base.buildings:
        key += (
            f" Light grey is {'land that was taken to be built on' if buildings.assumed else 'a building'}."
        )
    notes = [kinds, key]
    if "delivery_lost" in sites and sites["delivery_lost"].notna().any():
        notes.append(
            "A second choice is the best free site nearby, for when a pole proves unusable. If it lies on "
            "the card's map, it is a diamond. Points are percentage points of vehicles warned. Each figure "
            "is for one change alone, so have the plan evaluated again after several."
        )
    if "latitude_dms" in sites:
        ground = (
            " The ground's height is the elevation raster's, in its datum." if "ground_m" in sites else ""
        )
        notes.append(
            f"Positions are in WGS 84, and only as exact as the street map or your own sites.{ground}"
        )
    if "most_eirp_dbm" in sites:
        notes.append(
            f"In the US, {POWER_RULE} limits a unit's power by its antenna's height above the road, and each "
            "unit is registered with the FCC before it operates (47 CFR 90.389). Near some federal radars it "
            "also needs the NTIA's approval (90.387), which this plan does not check."
        )
    return notes


def _cards(plan: ScoredLayout, sites: pd.DataFrame) -> list[dict[str, Any]]:
    base, layout = plan.base, plan.layers.layout
    close_ups = close_up.CloseUps(base, plan.layers, plan.run.lanes)
    second = base.saved.site_indexes(sites.reindex(columns=["second_site_id"])["second_site_id"])
    ids = id_columns(base.own_columns)
    cards = []
    for number, unit in enumerate(sites.astype(object).where(sites.notna(), None).to_dict("records")):
        what = f"{'existing' if unit['existing'] else 'new'} {unit['kind']} unit"
        what += f", phase {unit['phase']}" if unit.get("phase") else ""
        others = cells_in_words({heading: unit[heading] for heading in base.own_columns.columns.drop(ids)})
        facts = [
            ("Your ids", cells_in_words({heading: unit[heading] for heading in ids})),
            ("Cost", "" if unit["existing"] else price(unit["cost"], layout)),
            *_registration(plan, unit),
            *_links(unit, sites),
            *_why_here(plan, unit),
            ("Your notes", _shortened(others, _MOST_LETTERS)),
        ]
        cards.append(
            {
                "id": unit["rsu_id"],
                "what": what,
                "where": unit["location"][:1].upper() + unit["location"][1:],
                "facts": [fact for fact in facts if fact[1]],
                **close_ups.of(number, base.graph.xy_m[second[number]] if second[number] >= 0 else None),
            }
        )
    return cards


def _registration(plan: ScoredLayout, unit: dict[str, Any]) -> list[tuple[str, str]]:
    if "latitude_dms" in unit:
        position = [
            f"{unit['latitude_dms']}, {unit['longitude_dms']}",
            f"{unit['lat']:.6f}, {unit['lon']:.6f}",
        ]
        facts = [("Position", position[0]), ("In degrees", position[1])]
    else:
        facts = [("Position", f"x {unit['x_m']:,.1f} m, y {unit['y_m']:,.1f} m in the network")]
    saved = plan.base.saved
    is_assumed = pd.isna(saved.masts.height_m[saved.site_indexes([unit["site_id"]])[0]])
    facts.append(("Antenna", f"{unit['height_m']:g} m above the ground{' (assumed)' if is_assumed else ''}"))
    if "ground_m" in unit:
        facts.append(("Ground height", f"{unit['ground_m']:,.1f} m"))
    if "most_eirp_dbm" in unit:
        power = unit["most_eirp_dbm"]
        too_high = f"none is allowed above {HIGHEST_ANTENNA_M:g} m"
        facts.append(("US power limit", too_high if power is None else f"{power:g} dBm EIRP"))
    return facts


def _links(unit: dict[str, Any], sites: pd.DataFrame) -> list[tuple[str, str]]:
    if unit["parent_rsu"]:
        sender = sites[sites["rsu_id"] == unit["parent_rsu"]].iloc[0]
        away_m = math.hypot(sender["x_m"] - unit["x_m"], sender["y_m"] - unit["y_m"])
        source = f"{sender['rsu_id']}, {away_m:,.0f} m away: {sender['location']}"
    else:
        source = (
            "none: it has its own connection" if unit["linked"] else "none is in reach, so it does nothing"
        )
    return [
        ("Sender", source),
        ("Sends to", ", ".join(sites.loc[sites["parent_rsu"] == unit["rsu_id"], "rsu_id"])),
    ]


def _why_here(plan: ScoredLayout, unit: dict[str, Any]) -> list[tuple[str, str]]:
    if not unit["linked"]:
        return []
    cut_off = (
        f", counting {how_many(unit['units_cut_off'], 'other unit')} cut off" if unit["units_cut_off"] else ""
    )
    if unit.get("delivery_lost") is None:
        return [("If it fails", f"{how_many(unit['segments_lost'], 'road segment')} lost{cut_off}")]
    facts = [("If it fails", f"{wording.points_words(unit['delivery_lost'])} lost{cut_off}")]
    if unit["second_site_id"] is None:
        return facts if unit["existing"] else [*facts, ("Second choice", "none nearby")]
    ids = f" ({unit['second_ids']})" if unit.get("second_ids") else ""
    moving = wording.moving_words(unit["second_delivery_lost"], unit["second_extra_cost"], plan.layers.layout)
    where = f"{unit['second_distance_m']:.0f} m away: {unit['second_location']}{ids}"
    return [*facts, ("Second choice", f"{where}. Moving there {moving}.")]
