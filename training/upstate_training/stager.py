"""Trains the networks that stage sleep from one EEG channel."""
from dataclasses import dataclass

import numpy as np
from scipy import signal, special

from . import augmentation
from .augmentation import log_uniform
from .network import Batch, Network
from .recordings import N1, N2, N3, RATE_HZ, STAGES, Array, R, Recording, W
from .stage_features import BANDS, log_powers, relative

SEQUENCES, LENGTH_S, WARM_UP_S = 48, 200, 10
# Single networks differ widely on a new sleeper, and their mean does not.
NETWORKS = 6
SIZES = (24, 24, 16)
COPIES, STEPS = 10, 600
SPLICED = 0.3
COLOUR = 0.2
STAGE_SHARES = [0.26, 0.06, 0.33, 0.14, 0.21]


@dataclass(frozen=True)
class Examples:
    """The seconds of one altered copy of a recording."""
    powers: Array
    stages: Array


def _spindles(stages: Array, rng: np.random.Generator) -> Array:
    """The open recordings are mostly of patients, whose spindles are few and small."""
    wave = np.zeros(len(stages) * RATE_HZ)
    usual_hz = rng.uniform(11.8, 14.8)
    per_s = rng.uniform(1, 6) / 60 * ((stages == N2) + 0.5 * (stages == N3))
    for second in np.flatnonzero(rng.random(len(stages)) < per_s):
        count = rng.integers(90, 220)
        phase = 2 * np.pi * rng.normal(usual_hz, 0.4) * np.arange(count) / RATE_HZ
        place = wave[second * RATE_HZ + rng.integers(RATE_HZ):][:count]
        place += (np.hanning(count) * np.sin(phase) * log_uniform(rng, 0.6, 1.5))[:len(place)]
    return wave


def _eye_movements(stages: Array, rng: np.random.Generator) -> Array:
    """Steps that an amplifier's high-pass lets decay, in clusters, as a frontal electrode sees them."""
    active = np.isin(stages, [W, R]) & (rng.random(len(stages) // 8 + 1) < 0.35).repeat(8)[:len(stages)]
    count = len(stages) * RATE_HZ
    steps = active.repeat(RATE_HZ) * (rng.random(count) < 0.7 / RATE_HZ) * rng.standard_normal(count)
    rise = np.hanning(rng.integers(10, 25))
    return np.asarray(signal.lfilter(rise / rise.sum(), [1, -rng.uniform(0.97, 0.995)], steps))


def _alpha(stages: Array, dozing: Array, rng: np.random.Generator) -> Array:
    """The open recordings have little of the resting alpha of closed eyes. A trace of it stays in sleep."""
    seconds = len(stages)
    resting = dozing | (rng.random(seconds // 60 + 1) < 0.7).repeat(60)[:seconds]
    size = np.array([1, 0.25, 0.1, 0.1, rng.uniform(0, 0.15)])[stages] * np.where(stages == W, resting, 1)
    centre_hz = rng.uniform(8.5, 11.3)
    band = signal.butter(1, [centre_hz - 0.6, centre_hz + 0.6], "band", fs=RATE_HZ, output="sos")
    rhythm = signal.sosfilt(band, rng.standard_normal(seconds * RATE_HZ))
    return np.asarray(rhythm / rhythm.std() * size.repeat(RATE_HZ))


def _altered(uv: Array, stages: Array, rng: np.random.Generator) -> Examples:
    factor = log_uniform(rng, 0.89, 1.12)
    uv = augmentation.stretched(uv, factor)
    stages = stages[((np.arange(len(uv) // RATE_HZ) + 0.5) / factor).astype(int)]
    uv = uv[:len(stages) * RATE_HZ]
    background = np.median(abs(signal.sosfilt(signal.butter(2, [6, 16], "band", fs=RATE_HZ, output="sos"), uv)))
    if rng.random() < 0.5:
        uv = uv + _spindles(stages, rng) * background * rng.uniform(2.5, 7)
    if rng.random() < 0.4:
        # Resting wake is the background of drowsiness, with alpha on top.
        dozing = np.isin(stages, [N1, R]) & (rng.random(len(stages) // 90 + 1) < 0.2).repeat(90)[:len(stages)]
        stages = np.where(dozing, W, stages)
        uv = uv + _alpha(stages, dozing, rng) * background * rng.uniform(2.2, 5)
    if rng.random() < 0.3:
        uv = uv + _eye_movements(stages, rng) * background * rng.uniform(4, 16)
    uv = augmentation.other_amplifier(uv, rng)
    if rng.random() < 0.08:
        uv = np.interp(np.arange(len(uv)) / 2, np.arange(len(uv) // 2), signal.resample_poly(uv, 1, 2))
    return Examples(log_powers(uv), stages)


def examples(recording: Recording, rng: np.random.Generator) -> list[Examples]:
    uv, stages = recording.bedside_uv(), recording.stages()
    # The few recordings with more than one stage have the most to teach.
    return [_altered(uv, stages, rng) for _ in range(COPIES * (3 if len(set(stages)) > 1 else 1))]


def _gradient(outputs: Array, stages: Array) -> Array:
    gradient = special.softmax(outputs, -1) - (0.99 * np.eye(len(STAGES))[stages] + 0.01 / len(STAGES))
    gradient[:WARM_UP_S] = 0
    return np.asarray(gradient)


class _Sampler:
    """Draws stretches so that rare stages and short recordings get more than their share."""

    def __init__(self, recordings: list[list[Examples]], rng: np.random.Generator) -> None:
        self.rng = rng
        self.copies = [copy for recording in recordings for copy in recording]
        self.seconds = [[np.flatnonzero(c.stages == stage) for stage in (W, N1, N2, N3, R)] for c in self.copies]
        siblings = np.array([len(recording) for recording in recordings for _ in recording])
        self.shares = np.sqrt([[len(s) for s in copy] for copy in self.seconds]) / siblings[:, None]
        self.shares *= STAGE_SHARES / self.shares.sum(0)

    def _stretch(self, index: int, stage: int) -> tuple[Array, Array]:
        copy = self.copies[index]
        start = self.rng.choice(self.seconds[index][stage]) - self.rng.integers(LENGTH_S)
        start = min(max(start, 0), len(copy.stages) - LENGTH_S)
        return copy.powers[start:start + LENGTH_S].copy(), copy.stages[start:start + LENGTH_S].copy()

    def _sequence(self, index: int, stage: int) -> tuple[Array, Array]:
        rng = self.rng
        powers, stages = self._stretch(index, stage)
        # Few changes of stage were recorded, so more are spliced; else the network would never change its mind.
        if rng.random() < SPLICED:
            cut = rng.integers(20, LENGTH_S - 20)
            other = self._stretch(index, rng.choice(len(STAGES), p=self.shares[index] / self.shares[index].sum()))
            powers[cut:], stages[cut:] = other[0][cut:], other[1][cut:]
        return powers, stages

    def batch(self) -> Batch:
        picks = self.rng.choice(self.shares.size, SEQUENCES, p=self.shares.ravel())
        drawn = [self._sequence(*divmod(i, len(STAGES))) for i in picks]
        powers: Array = np.array([p for p, _ in drawn])
        stages = np.array([s for _, s in drawn])
        ripples = np.cos(np.outer(np.arange(1, 7), np.linspace(0, np.pi, BANDS))) / np.arange(1, 7)[:, None]
        colour = COLOUR * self.rng.standard_normal((SEQUENCES, len(ripples))) @ ripples
        powers[..., :BANDS] += colour[:, None]
        return relative(powers.swapaxes(0, 1)), lambda outputs: _gradient(outputs, stages.T)


def train(recordings: list[list[Examples]], rng: np.random.Generator) -> Network:
    sampler = _Sampler(recordings, rng)
    sample = np.concatenate([sampler.batch()[0] for _ in range(10)])
    network = Network((sample.shape[-1], *SIZES, len(STAGES)), sample, rng)
    network.decorrelate(sample, 0.1)
    network.fit(sampler.batch, STEPS, rate=8e-3, decay=0.5)
    return network
