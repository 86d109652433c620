"""MNE's half of `upstate bench signal`: it times the same work on the same samples.

The arguments are a file of little-endian floats, its channels, its rate and the number of cores. For each job it prints
a name, the best time in seconds on one core or on all, and the result's root mean square.
"""
import sys
import time
from typing import Any, Callable

import mne
import numpy as np

REPEATS = 2


def main() -> None:
    channels, rate_hz, cores = map(int, sys.argv[2:5])
    uv = np.fromfile(sys.argv[1], "<f4").astype(float).reshape(channels, -1)
    slow_hz = rate_hz // 4
    slow = uv[:6, ::4]
    trials = np.arange(4 * slow_hz, slow.shape[1] - 5 * slow_hz, 3 * slow_hz)
    # As short as the longest wavelet allows: 2.4 s on each side of -1 to 2 s.
    before, after = round(3.4 * slow_hz), round(4.4 * slow_hz)
    epochs = np.array([slow[:, at - before:at + after] for at in trials])
    hz = np.arange(1.0, 51)

    def morlet(jobs: int) -> Any:
        return mne.time_frequency.tfr_array_morlet(
            epochs, slow_hz, hz, np.minimum(7, 2.5 + hz / 2), zero_mean=True, output="avg_power", n_jobs=jobs,
            decim=slice(before - slow_hz, before + 2 * slow_hz, 2))

    def band(low_hz: float, high_hz: float) -> Callable[[int], Any]:
        return lambda jobs: mne.filter.filter_data(uv, rate_hz, low_hz, high_hz, n_jobs=jobs)

    mne.set_log_level("error")
    for name, work in {"broad": band(0.3, 30), "sigma": band(11, 16), "morlet": morlet}.items():
        best_s = float("inf")
        for jobs in sorted({1, cores}) * REPEATS:
            start_s = time.perf_counter()
            result = work(jobs)
            best_s = min(best_s, time.perf_counter() - start_s)
        print(name, best_s, np.sqrt(np.mean(result ** 2)), flush=True)


if __name__ == "__main__":
    main()
