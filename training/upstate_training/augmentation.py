"""Makes one recording look like another sleeper on another amplifier."""
import numpy as np
from scipy import ndimage, signal

from .recordings import RATE_HZ, Array


def stretched(uv: Array, factor: float) -> Array:
    """The same signal, lasting factor times as long."""
    return np.asarray(ndimage.map_coordinates(uv, [np.arange(int(len(uv) * factor)) / factor], mode="nearest"))


def shelved(uv: Array, corner_hz: float, gain_below: float) -> Array:
    """A causal first-order shelf, which shifts phase as an amplifier's filter does."""
    low = signal.lfilter(*signal.butter(1, corner_hz, fs=RATE_HZ), uv)
    return np.asarray(uv + (gain_below - 1) * low)


def log_uniform(rng: np.random.Generator, low: float, high: float) -> float:
    return float(np.exp(rng.uniform(np.log(low), np.log(high))))


def other_amplifier(uv: Array, rng: np.random.Generator) -> Array:
    """Another high-pass, spectral tilt, low-pass and noise floor."""
    if rng.random() < 0.3:
        uv = shelved(uv, log_uniform(rng, 0.1, 0.6), 0)
    elif rng.random() < 0.6:
        uv = shelved(uv, log_uniform(rng, 0.08, 0.3), log_uniform(rng, 1, 5))
    uv = shelved(uv, log_uniform(rng, 1.5, 12), log_uniform(rng, 0.7, 1.5))
    if rng.random() < 0.4:
        uv = signal.sosfilt(signal.butter(rng.integers(1, 5), rng.uniform(22, 45), fs=RATE_HZ, output="sos"), uv)
    if rng.random() < 0.4:
        uv = uv + rng.standard_normal(len(uv)) * np.median(abs(np.diff(uv))) * log_uniform(rng, 0.1, 0.6)
    return uv
