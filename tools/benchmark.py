"""Measure the figures in docs/measurements.md. Run it on an idle Linux or macOS machine.

python tools/benchmark.py                  every part, in five to fifteen minutes
python tools/benchmark.py sliders fits     only those parts

The part "pysrat" needs `pip install pysrat`, which nothing else uses.
The exit status is 1 if a target is missed.
"""

import sys

from benchmarks import course, fitting
from benchmarks.measuring import MISSED

PARTS = {
    "sliders": course.sliders,
    "lectures": course.lectures,
    "reading": course.reading,
    "grading": course.grading,
    "pysrat": fitting.beside_pysrat,
    "fits": fitting.fits,
    "large": fitting.large_records,
    "measures": fitting.measures,
    "intervals": fitting.track_record,
}

if __name__ == "__main__":
    if not set(sys.argv[1:]) <= set(PARTS):
        sys.exit(f"{__doc__}\nThe parts are: {', '.join(PARTS)}.")
    for name in sys.argv[1:] or PARTS:
        print(f"\n{name}", flush=True)
        PARTS[name]()
    sys.exit(f"\nMissed: {'; '.join(MISSED)}" if MISSED else 0)
