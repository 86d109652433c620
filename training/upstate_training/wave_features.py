"""What the forecaster's network sees. Mirrors WaveFeatures, for a signal that is learnable throughout."""
import numpy as np
from scipy import signal

from .recordings import RATE_HZ, Array

LAGS = 12
STRIDE = 8
LIMIT = 15
MEMORY_S = 90
# Centre and half-width. The first and third are the poles of the filter that defines the true phase.
RESONATORS_HZ = [(0.47, 0.26), (1.0, 0.25), (1.65, 0.8), (3.5, 1.5)]
BANDS_HZ = [(5, 10), (11, 16), (17, 30)]
TINY_UV = 1e-3
# The features that change sign with the signal come first.
ODD = LAGS + 2 * len(RESONATORS_HZ) + 2 * len(BANDS_HZ) + 2


def _smoothed(values: Array, time_s: float) -> Array:
    share = 1 / (time_s * RATE_HZ)
    return np.asarray(signal.lfilter([share], [1, share - 1], values))


def features(uv: Array, at: Array) -> tuple[Array, Array]:
    """The features at these rising sample indices, and the scale in microvolts that they were divided by."""
    x = signal.lfilter([1, -1], [1, -0.99], uv - uv[0])
    seen = _smoothed(np.ones(len(x)), MEMORY_S)

    def usual(values: Array) -> Array:
        return np.asarray(_smoothed(abs(values), MEMORY_S) / seen + TINY_UV)

    rings = []
    for centre_hz, width_hz in RESONATORS_HZ:
        pole = np.exp(2 * np.pi * complex(-width_hz, centre_hz) / RATE_HZ)
        rings.append(signal.lfilter([1 - abs(pole)], [1, -pole], x))
    slow = signal.sosfilt(signal.butter(2, [0.5, 2], "band", fs=RATE_HZ, output="sos"), x)
    scale = usual(slow)
    level = np.clip(slow / scale, -4, 4)
    slope = np.clip(np.diff(slow, prepend=0) * 15 / scale, -4, 4)
    odd = [x[np.maximum(at - lag, 0)] / scale[at] for lag in range(LAGS)]
    odd += [part(ring[at]) / scale[at] for ring in rings for part in (np.real, np.imag)]
    even = []
    for band_hz in BANDS_HZ:
        envelope = _smoothed(abs(signal.sosfilt(signal.butter(2, band_hz, "band", fs=RATE_HZ, output="sos"), x)), 0.05)
        typical = usual(envelope)
        burst = np.minimum(envelope / typical, 4) - 1
        odd += [_smoothed(burst * wave, MEMORY_S)[at] for wave in (level, slope)]
        even += [np.log(envelope[at] / typical[at] + 0.1), np.log(typical[at] / scale[at])]
    odd += [_smoothed(wave * abs(wave), MEMORY_S)[at] for wave in (level, slope)]
    even += [np.log(usual(values)[at] / scale[at]) for values in (x, rings[-1].real)]
    even.append(np.diff(at, prepend=at[0] - STRIDE) / STRIDE)
    return np.clip(np.stack(odd + even, -1), -LIMIT, LIMIT).astype(np.float32), scale[at]
