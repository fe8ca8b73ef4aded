"""NES on a long, unevenly sampled plant log."""

from functools import partial

from tests.benchmarks.timing import best_time, report
from tests.mechanics.direct_nes import direct_nes, plant_log
from tests.support import creep

SIGMA_0, B = 520, 6


def run(time, stress):
    history = {"time": {"values": time, "unit": "h"}, "stress": stress}
    return creep(history, {"form": "basquin", "sigma_0": SIGMA_0, "b": B}, rule="nes", after="stop")


def main():
    short, long = plant_log(10**5), plant_log(10**6)
    before, after = (best_time(partial(run, *log), runs=2) for log in (short, long))
    report("NES, 10⁶ samples over 10⁵", after / before, 15, f"{after:.2f} s and {before:.2f} s")
    result = run(*long)
    times, values = result.curves["time"], result.curves["nes"]
    probes = [(result.rupture_time, 1.0)]
    probes += [(t, v) for t, v in zip(times[::40], values[::40], strict=True) if v > 0.3]
    error = max(abs(v / direct_nes(*long, SIGMA_0, B, 1, t) - 1) for t, v in probes)
    report("NES, largest difference from the direct sum, %", 100 * error, 0.1)
