"""Trains the network that forecasts the phase of the slow oscillation."""
from dataclasses import dataclass

import numpy as np

from . import augmentation
from .network import Batch, Network
from .recordings import RATE_HZ, Array, Recording, slow_oscillation
from .wave_features import ODD, STRIDE, features

# The outputs are a vector for the phase at each of these horizons, in samples, then the analytic signal itself.
PHASE_HORIZONS = np.arange(0, 46, 5)
SIGNAL_HORIZONS = np.array([0, 20, 40])
HORIZON_WEIGHTS = np.array([0.5, 2, 2, 1.5, 1, 0.3, 0.2, 0.15, 0.15, 0.15], np.float32)
SIZES = (64, 64, 64)
COPIES, STEPS = 24, 4500
PIECE_S = 600
INVERTED = 0.4
SEQUENCES, LENGTH, WARM_UP = 32, 96, 10


@dataclass(frozen=True)
class Examples:
    """One person's steps, over all altered copies of their sleep."""
    inputs: Array
    truth: Array
    seconds: int


def _altered(uv: Array, rng: np.random.Generator) -> tuple[Array, Array]:
    if rng.random() < 0.5:
        uv = uv + np.roll(uv, rng.integers(len(uv))) * rng.uniform(0.1, 0.5) * rng.choice([-1, 1])
    if rng.random() < 0.15:
        uv = uv[::-1]
    uv = augmentation.other_amplifier(augmentation.stretched(uv, augmentation.log_uniform(rng, 0.82, 1.22)), rng)
    # Between whole strides the bedside takes a shorter, provisional step, so the network must know both.
    count = len(uv) // 4
    at = np.cumsum(np.where(rng.random(count) < 0.55, STRIDE, rng.integers(1, STRIDE, count)))
    at = at[(at > 2 * RATE_HZ) & (at < len(uv) - 3 * RATE_HZ)]
    inputs, scale = features(uv, at)
    truth = slow_oscillation(uv)[at[:, None] + PHASE_HORIZONS] / scale[:, None]
    return inputs, truth.astype(np.complex64)


def examples(recording: Recording, rng: np.random.Generator) -> Examples:
    uv = recording.bedside_uv()[recording.nrem().repeat(RATE_HZ)]
    pieces = max(1, round(len(uv) / RATE_HZ / PIECE_S))
    inputs, truth = zip(*(_altered(piece, rng) for _ in range(COPIES)
                          for piece in np.array_split(np.roll(uv, rng.integers(len(uv))), pieces)))
    return Examples(np.concatenate(inputs), np.concatenate(truth), len(uv) // RATE_HZ)


def _gradient(outputs: Array, truth: Array) -> Array:
    """The loss sqrt(1 + |v|^2) - v.u is least when v / sqrt(1 + |v|^2) is the expected unit phasor u."""
    vectors = outputs.view(np.complex64)
    phase, analytic = vectors[..., :len(PHASE_HORIZONS)], vectors[..., len(PHASE_HORIZONS):]
    mean = phase / np.sqrt(1 + abs(phase) ** 2)
    # Only confident forecasts become cues, so they count for more.
    d_phase = (mean - truth / (abs(truth) + 1e-6)) * (HORIZON_WEIGHTS * (0.15 + 4 * abs(mean) ** 6))
    miss = analytic - truth[..., np.searchsorted(PHASE_HORIZONS, SIGNAL_HORIZONS)]
    gradient = np.concatenate([d_phase, 0.3 * miss / np.sqrt(1 + abs(miss) ** 2)], -1)
    gradient[:WARM_UP] = 0
    return np.asarray(gradient.astype(np.complex64).view(np.float32))


def train(people: list[Examples], rng: np.random.Generator) -> Network:
    shares = np.array([p.seconds for p in people]) ** 0.7

    def batch() -> Batch:
        inputs, truths = [], []
        for index in rng.choice(len(people), SEQUENCES, p=shares / shares.sum()):
            start = rng.integers(len(people[index].inputs) - LENGTH)
            inputs.append(people[index].inputs[start:start + LENGTH])
            truths.append(people[index].truth[start:start + LENGTH])
        x, truth = np.stack(inputs, 1), np.stack(truths, 1)
        inverted = rng.random(SEQUENCES) < INVERTED
        x[:, inverted, :ODD] *= -1
        truth[:, inverted] *= -1
        return x, lambda outputs: _gradient(outputs, truth)

    sample = np.concatenate([batch()[0] for _ in range(40)])
    network = Network((sample.shape[-1], *SIZES, 2 * (len(PHASE_HORIZONS) + len(SIGNAL_HORIZONS))), sample, rng)
    network.decorrelate(sample, 0.03)
    network.fit(batch, STEPS, rate=6e-3, decay=0.3)
    return network
