"""What a run assumed, in sentences for the report."""

from collections.abc import Iterator
from pathlib import Path

from rsuplan.export.layers import Results
from rsuplan.model.obstacles import CLEARANCE_M
from rsuplan.placement.priorities import NEAR_M
from rsuplan.presentation import wording
from rsuplan.presentation.wording import amount, distance
from rsuplan.runs.job import Job
from rsuplan.settings.traffic import OWN_TRAFFIC
from rsuplan.settings.values import money


def _fit(job: Job) -> Iterator[str]:
    traffic, fit = job.study.traffic, job.earlier["fit"].counts
    name = traffic.counts.name if traffic.counts else ""
    yield f"Random trips and through traffic, fitted to the counts in {name}:"
    yield f"{fit['matched']:,} match a road, {fit['unmatched']:,} match none,"
    yield f"and {fit['outside_the_map']:,} lie outside the map."
    if fit["daily"]:
        yield f"The simulated hour has {amount(100 * (traffic.hour_share or 0))}% of a daily count."
    if traffic.is_through:
        yield f"They are about {fit['times_the_usual']:.1f} times the usual volumes, where the fit began."
    else:
        yield f"Away from the counts, traffic is about {fit['times_the_profile']:.1f} times the profile's."


def _raised(job: Job) -> Iterator[str]:
    network = job.earlier["network"].counts
    if "edges_widened" in network:
        yield f"Where the map gave none, {network['edges_widened']:,} edges got more lanes and"
        yield f"{network['signals_added']:,} junctions got signals, to carry that traffic."
        if network["unregulated"]:
            yield f"At {network['unregulated']:,} junctions that are too complex for a signal, nobody waits."


def assumptions(job: Job, results: Results) -> dict[str, str]:
    """Return a paragraph for each topic that applies."""
    topics = {
        "Streets": _streets(job, results),
        "Units": _units(job),
        "Buildings": _buildings(results),
        "Ground": _ground(results),
        "Sites": _sites(job, results),
        "Coverage": _coverage(job, results),
        "Delay": _delay(job),
        "Traffic": _traffic(job),
        "Replay": _replay(job, results),
    }
    paragraphs = {topic: " ".join(sentences) for topic, sentences in topics.items()}
    paragraphs["Left out"] = (
        "Buildings, terrain, interference and packet loss: a range is a perfect circle."
        if results.base.buildings is None
        else "Trees, the heights of buildings, interference and packet loss."
    )
    return {topic: text for topic, text in paragraphs.items() if text}


def _streets(job: Job, results: Results) -> Iterator[str]:
    saved = results.base.saved
    yield f"{len(saved.segments):,} segments, each counted once for both directions,"
    yield f"and {len(saved.sites):,} sites."
    yield f"A road longer than {distance(job.study.graph.max_segment_m)} has sites along it."
    if "network" in job.earlier and (names := job.earlier["network"].counts.get("main_roads")):
        how = "inferred from the network" if job.study.network.main_roads == "infer" else "named by the study"
        yield f"These main roads were {how}, so their lanes, speed, right of way"
        yield f"and signals are assumptions: {', '.join(names)}."
    if not saved.frame.georeferenced:
        yield "The network is not georeferenced, so every coordinate is in its own metres."


def _units(job: Job) -> Iterator[str]:
    radio, cost = job.study.radio, job.study.cost
    cabled, wireless = (money(price, cost.currency) for price in (cost.cabled, cost.wireless))
    yield f"A cabled unit reaches {distance(radio.cabled_range_m)} and costs {cabled}."
    yield f"A wireless unit reaches {distance(radio.wireless_range_m)} and costs {wireless};"
    yield "it must stand within range of a cabled unit, or of a wireless one that is itself linked."
    if radio.max_hops is not None:
        yield f"The limit on wireless hops from a cabled unit is {radio.max_hops}."
    if radio.link_margin_db:
        yield f"Every relay link has {amount(radio.link_margin_db)} dB to spare."
    if slack_m := job.study.sites.slack_m:
        yield f"Links hold wherever a new unit ends up within {distance(slack_m)} of its planned place."


def _buildings(results: Results) -> Iterator[str]:
    radio, buildings = results.base.radio, results.base.buildings
    if buildings is None:
        return
    cabled, wireless, vehicle = (
        distance(round(range_m)) for range_m in (*radio.blocked_range_m, radio.vehicle_blocked_range_m)
    )
    yield f"Radio is blocked by {buildings.words}."
    if buildings.assumed:
        yield "That is too dark in open country and over water."
        if len(radio.off_street.walls):
            yield "Since blocks are a guess, relay links keep to the streets."
    yield f"A full range, and any relay link, needs a line that clears them by {distance(CLEARANCE_M)}."
    others = (
        f", a wireless one {wireless} and a vehicle {vehicle}"
        if radio.vehicles_relay
        else f" and a wireless one {wireless}"
    )
    yield f"Behind them a cabled unit reaches {cabled}{others}."


def _ground(results: Results) -> Iterator[str]:
    radio, source = results.base.radio, results.run.ground_source
    if results.base.buildings is None:
        return
    if not source:
        yield "It is taken to be flat. On hills that overstates every figure: give a raster with --elevation."
        return
    yield f"Hills block radio too. Heights are from {source['source']}, in cells of {source['cell_m']:g} m,"
    yield f"and the roads lie from {source['lowest_m']:,.0f} to {source['highest_m']:,.0f} m."
    yield f"A vehicle's antenna is {distance(radio.vehicle_height_m)} above the ground,"
    yield f"and a unit's {distance(radio.unit_height_m)} unless its site says otherwise."
    if source["bridges"]:
        yield f"Each bridge that the map marks ({source['bridges']:,}) runs straight between its ends."


def _sites(job: Job, results: Results) -> Iterator[str]:
    settings, sites = job.study.sites, results.base.saved.sites
    if settings.existing:
        count = sites["existing"].notna().sum()
        yield f"Units that exist already, and cost nothing: {count:,} ({settings.existing.name})."
    allowed = ["traffic signals"] if settings.signals_only else []
    allowed += [f"the places in {settings.candidates.name}"] if settings.candidates else []
    if allowed:
        yield f"New units may stand only at {' and '.join(allowed)}."
    if settings.forbidden:
        yield f"No new unit may stand where {settings.forbidden.name} forbids it."
    if job.study.stands_at_kerb:
        yield "New units stand at the kerb, off the lanes and clear of walls:"
        yield f"at any of {sites['candidate'].sum():,} corners and places beside long roads."
        yield "Check each on the street for pipes, trees and power."
    elif not sites["candidate"].all():
        yield f"That leaves {sites['candidate'].sum():,} of the {len(sites):,} sites open."
    if any(column.endswith("_cost") for column in sites):
        yield "Some sites have costs of their own, which the table of units shows."


def _coverage(job: Job, results: Results) -> Iterator[str]:
    study = job.study
    yield f"A segment is covered when a message has crossed all of it within {amount(study.delay.bound_s)} s,"
    yield "or when both its ends are within range of one unit."
    counted = wording.objective_words(results.layouts[0])
    source = f", from {study.placement.weights.name}" if study.placement.weights else ""
    yield f"Layouts are chosen by the share of {counted} that they cover{source}. The seed is {study.seed}."
    if required := study.placement.must_serve:
        names = ", ".join(each.name if isinstance(each, Path) else each for each in required)
        yield f"These roads are covered before anything else counts: {names}."
    if spots := study.placement.hot_spots:
        yield f"What is within {distance(NEAR_M)} of a hot spot in {spots.name}"
        yield f"counts {amount(study.placement.hot_spot_weight)} times."


def _delay(job: Job) -> Iterator[str]:
    delay = job.study.delay
    if delay.model == "constant":
        yield f"Every segment takes {amount(delay.constant_s)} s, whatever its length and traffic."
        return
    if delay.vehicles_relay:
        yield "Vehicles pass the message on by radio where traffic is dense, and carry it where it is not."
        yield f"{amount(delay.equipped_share * 100)}% of them have a radio, which reaches"
        yield f"{distance(delay.vehicle_range_m)} in {amount(delay.hop_delay_s)} s a hop."
    else:
        yield "Vehicles pass nothing on, so a segment's delay is the time that it takes to drive."
    if "delays" in job.earlier and (empty := job.earlier["delays"].counts.get("never_driven_share")):
        fate = (
            "forward nothing" if delay.empty_roads == "blocked" else "are given a carrier at the speed limit"
        )
        yield f"The {wording.percent(empty)} of segments that nobody drove on {fate}."


def _traffic(job: Job) -> Iterator[str]:
    if "simulate" not in job.earlier:
        return
    traffic, counts = job.study.traffic, job.earlier["simulate"].counts
    if traffic.is_own:
        given = next(filter(None, (getattr(traffic, key) for key in OWN_TRAFFIC)))
        yield f"From {', '.join(path.name for path in (given if isinstance(given, tuple) else [given]))}."
    elif traffic.counts:
        yield from _fit(job)
    elif traffic.is_through:
        yield "Local and through trips, not counted traffic. Each road has the US mean volume for its class"
        yield "and its rank in the network, and the simulated hour has"
        yield f"{amount(100 * (traffic.through_hour_share or 0))}% of a day's."
        yield "Any one street may be off by a factor of 2 or more."
    else:
        model = "mesoscopic" if counts.get("model") == "meso" else "microscopic"
        yield f"Random trips, not counted traffic, in SUMO's {model} model:"
        yield f"{amount(traffic.trips_per_lane_km_h)} an hour for each km of lane,"
        yield f"up to {distance(traffic.max_trip_m)} long."
    yield from _raised(job)
    if "measured_s" in counts:
        yield f"Measured for {counts['measured_s']:,} s."
    if "mean_running" in counts:
        yield f"On average {counts['mean_running']:,.0f} vehicles were on the road."


def _replay(job: Job, results: Results) -> Iterator[str]:
    for row in list(results.run.replayed.values())[:1]:
        yield "Delivery is the share of equipped vehicles that have the message within"
        yield f"{amount(job.study.delay.bound_s)} s, over {row['starts']:,} start times,"
        yield f"judged on {row['judged_on']}."
        if job.study.redraws_equipment:
            yield "Which vehicles are equipped is drawn anew as the start times go on."
