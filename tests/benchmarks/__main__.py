"""`make bench`: every speed and quality target beside what is measured, as a Markdown table.

Name benchmarks to run only those: make bench OPTIONS="search museum".
"""

import sys
import tempfile
from pathlib import Path

from tests.benchmarks import bounds, built, cv2x, handover, pipeline, radio, release, solvers, vehicles
from tests.support.paths import SHARED

BENCHMARKS = {
    benchmark.__name__: benchmark
    for benchmark in (
        *pipeline.BENCHMARKS,
        solvers.utility,
        solvers.spopt,
        solvers.search,
        solvers.exact,
        *bounds.BENCHMARKS,
        *radio.BENCHMARKS,
        vehicles.vehicles,
        *built.BENCHMARKS,
        *cv2x.BENCHMARKS,
        handover.handover,
        *release.BENCHMARKS,
    )
}


def main(names):
    if unknown := set(names) - BENCHMARKS.keys():
        sys.exit(f"There is no benchmark {min(unknown)}. Choose from: {' '.join(BENCHMARKS)}")
    names = names or list(BENCHMARKS)
    if not SHARED.is_dir() and (
        left_out := [name for name in names if hasattr(BENCHMARKS[name], "needs_data")]
    ):
        print(f"Left out, since the reference data is not in {SHARED}: {' '.join(left_out)}\n")
        names = [name for name in names if name not in left_out]
    print("| What | Target | Measured | Met |\n|---|---|---|---|")
    missed = 0
    for name in names:
        with tempfile.TemporaryDirectory() as scratch:
            for row in BENCHMARKS[name](Path(scratch)):
                verdict = "" if row.met is None else "yes" if row.met else "**no**"
                print(f"| {row.what} | {row.target} | {row.measured} | {verdict} |", flush=True)
                missed += verdict == "**no**"
    sys.exit(f"Targets missed: {missed}." if missed else 0)


main(sys.argv[1:])
