"""The Python package against the baseline in one process, on one thread each, and its start-up. Prints JSON.

Needs the package installed, with SciPy and pandas.
"""
import json
import statistics
import subprocess
import sys
import time
from collections.abc import Callable

import numpy as np
from scipy import fft

import soilheat
from fft_baseline import DEPTH, FO, KAPPA, SAMPLES, STEP, inverse_filter

START_UP = f"""
import time
start = time.perf_counter()
import soilheat, numpy
soilheat.surface_flux(numpy.ones({SAMPLES}), plate_depth={DEPTH}, diffusivity={KAPPA}, step={STEP})
print(time.perf_counter() - start)
"""


def milliseconds(job: Callable[[int], object], count: int) -> list[float]:
    times = []
    for turn in range(count):
        start = time.perf_counter()
        job(turn)
        times.append(1e3 * (time.perf_counter() - start))
    return times


def measure() -> dict[str, float]:
    # Once glibc has freed a large block it keeps smaller ones, and page faults no longer slow SciPy several times.
    np.empty(30 << 20, np.uint8)

    plate = np.random.default_rng(0).normal(size=SAMPLES)
    size = fft.next_fast_len(2 * SAMPLES, True)
    root = np.sqrt(2j * np.pi * fft.rfftfreq(size))

    def baseline(turn: int) -> object:
        return fft.irfft(fft.rfft(plate, size) * inverse_filter(root, FO), size)

    def ours(diffusivity: float) -> object:
        return soilheat.surface_flux(plate, plate_depth=DEPTH, diffusivity=diffusivity, step=STEP, threads=1)

    scipy = milliseconds(baseline, 21)
    same_soil = milliseconds(lambda turn: ours(KAPPA), 21)
    new_soil = milliseconds(lambda turn: ours(KAPPA * (1.001 + turn / 1000)), 20)
    starts = [float(subprocess.check_output([sys.executable, "-c", START_UP])) for _ in range(5)]
    return {
        "scipy_ms": statistics.median(scipy[1:]),
        "second_call_ms": same_soil[1],
        "same_soil_ms": statistics.median(same_soil[1:]),
        "new_soil_ms": statistics.median(new_soil),
        "import_and_first_call_s": statistics.median(starts),
    }


if __name__ == "__main__":
    print(json.dumps({name: round(value, 3) for name, value in measure().items()}))
