"""What the stager's networks see. Mirrors StageFeatures."""
import numpy as np
from scipy import signal

from .recordings import RATE_HZ, Array

EDGES_HZ = [0.5, 1.5, 3, 5, 7.5, 10, 12, 14, 16, 20, 25, 35]
BANDS = len(EDGES_HZ) - 1
PARTS = 4
LEVEL_MEMORY_S = 60
TINY_UV2 = 1e-6


def log_powers(uv: Array) -> Array:
    """For each second: the log power of each band, then how far sigma and beta peak above their mean."""
    uv = uv[:len(uv) // RATE_HZ * RATE_HZ]
    # Differencing flattens the spectrum, so that slow waves do not leak into the faster bands.
    slope = np.diff(uv, prepend=uv[0])
    parts = np.stack([
        (signal.sosfilt(signal.butter(2, band_hz, "band", fs=RATE_HZ, output="sos"), slope) ** 2)
        .reshape(-1, PARTS, RATE_HZ // PARTS).mean(-1) for band_hz in zip(EDGES_HZ, EDGES_HZ[1:])], -1) + TINY_UV2
    peaks = [np.log(p.max(1) / p.mean(1)) for p in (parts[..., 6:8].sum(-1), parts[..., 8:].sum(-1))]
    return np.column_stack([np.log(parts.mean(1)), *peaks]).astype(np.float32)


def relative(powers: Array) -> Array:
    """Takes the gain out: each band against the recent level of 3-20 Hz. Time is the first axis."""
    level = powers[..., 2:9].mean(-1, keepdims=True)
    decay = [1, 1 / LEVEL_MEMORY_S - 1]
    usual = signal.lfilter([1], decay, level, axis=0) / signal.lfilter([1], decay, np.ones_like(level), axis=0)
    return np.asarray(np.concatenate([np.clip(powers[..., :BANDS] - usual, -8, 8), powers[..., BANDS:]], -1), "f4")
