"""The files in a run's folder that one stage writes and other code reads. docs/outputs.md describes them."""

STREETS = "streets"
SOURCE = "streets/source.json"
AREA = "streets/area.geojson"
SOURCE_NETWORK = "streets/source.net.xml"
KEPT_STREETS = "streets/kept.json"
NETWORK = "network/network.net.xml"

FRAME = "graph/frame.json"
SITES = "graph/sites.geojson"
SEGMENTS = "graph/segments.geojson"
SEGMENT_EDGES = "graph/edges.csv"
FORBIDDEN = "graph/forbidden.geojson"

BUILDINGS = "buildings/buildings.parquet"
BUILDINGS_SOURCE = "buildings/source.json"
HEARS = "radio/hears.csv"
RADIO_RULE = "radio/rule.json"

FITTED_ROUTES = "fit/routes.parquet"
EDGE_TRAFFIC = "traffic/edges.csv"
COUNTERS = "counters/counters.geojson"
COUNT_SCORES = "counters/scores.json"
COUNTS_PLOT = "counters/counts.png"
DELAYS = "delays/segments.geojson"
TRAINING = "training"
HOLDOUT = "holdout"

SEGMENT_COVERS = "covers/segments.npz"
VEHICLE_COVERS = "covers/vehicles.npz"
LAYOUTS = "placement"
FAILURES = "placement/failures.csv"
UNMET = "placement/unmet.csv"

REPLAY = "replay"
REPLAY_SUMMARY = "replay/summary.csv"
MISSED_FILE = "missed.geojson"  # in a folder for each layout
DELIVERY_PLOT = "replay/delivery.png"

EXPORT = "export"
SUMMARY = "export/summary.csv"
REPORT = "export/report.html"
PROJECT = "export/project.qgz"
