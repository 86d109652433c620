"""A dense layer, a gated recurrent layer and two more dense layers, with their gradients. Mirrors RecurrentNetwork."""
import struct
from collections.abc import Callable
from pathlib import Path

import numpy as np

from .recordings import Array

FORMAT_VERSION = 1
# Inputs as (time, sequence, feature), and the gradient of the loss as a function of the outputs.
Batch = tuple[Array, Callable[[Array], Array]]


def _flat(values: Array) -> Array:
    return values.reshape(-1, values.shape[-1])


class Network:
    def __init__(self, sizes: tuple[int, int, int, int, int], sample: Array, rng: np.random.Generator) -> None:
        """Sizes are inputs, encoder, state, head and outputs. Inputs are whitened by the statistics of the sample."""
        inputs, encoder, self.size, head, outputs = sizes
        shapes = [(inputs, encoder), (encoder, 3 * self.size), (self.size, 3 * self.size),
                  (self.size + encoder, head), (head, outputs)]
        self.weights = [(rng.standard_normal(s) / np.sqrt(s[0])).astype(np.float32) for s in shapes]
        self.weights[-1] *= 0.1
        self.biases = [np.zeros(s[1], np.float32) for s in shapes]
        self.biases[1][:self.size] = np.linspace(-1, 3, self.size)  # a spread of memory lengths
        self.mean = _flat(sample).mean(0, dtype=np.float64).astype(np.float32)
        self.whitening = np.diag(1 / (_flat(sample).std(0, dtype=np.float64) + 1e-6)).astype(np.float32)

    def decorrelate(self, sample: Array, floor: float) -> None:
        """Neighbouring samples are nearly equal, which would hide their differences from gradient descent."""
        values, vectors = np.linalg.eigh(np.cov((_flat(sample) - self.mean) @ self.whitening, rowvar=False))
        self.whitening = (self.whitening @ (vectors / np.sqrt(values + floor)) @ vectors.T).astype(np.float32)

    def _dense(self, layer: int, values: Array) -> Array:
        out = _flat(values) @ self.weights[layer]
        out += self.biases[layer]
        return np.asarray(out.reshape(*values.shape[:-1], -1))

    def forward(self, inputs: Array) -> Array:
        steps, count, n = len(inputs), inputs.shape[1], self.size
        self.white = ((_flat(inputs) - self.mean) @ self.whitening).reshape(inputs.shape)
        self.encoded = np.maximum(self._dense(0, self.white), 0)
        driven = self._dense(1, self.encoded)
        self.states = np.zeros((steps + 1, count, n), np.float32)
        self.gates = []
        for t in range(steps):
            state = self.states[t]
            fed = self._dense(2, state)
            both = np.tanh(0.5 * (driven[t, :, :2 * n] + fed[:, :2 * n])) * 0.5 + 0.5
            keep, reset, recalled = both[:, :n].copy(), both[:, n:].copy(), fed[:, 2 * n:].copy()
            fresh = np.tanh(driven[t, :, 2 * n:] + reset * recalled)
            self.states[t + 1] = fresh + keep * (state - fresh)
            self.gates.append((keep, reset, recalled, fresh))
        self.joined = np.concatenate([self.states[1:], self.encoded], -1)
        self.head = np.maximum(self._dense(3, self.joined), 0)
        return self._dense(4, self.head)

    def backward(self, d_out: Array) -> list[Array]:
        """Gradients of the weights, then of the biases, for the last forward pass."""
        n = self.size

        def back(layer: int, d: Array) -> Array:
            return np.asarray((_flat(d) @ self.weights[layer].T).reshape(*d.shape[:-1], -1))

        d_head = back(4, d_out) * (self.head > 0)
        d_joined = back(3, d_head)
        d_driven = np.empty((*d_out.shape[:2], 3 * n), np.float32)
        d_fed = np.empty_like(d_driven)
        d_state = np.zeros_like(self.states[0])
        for t in reversed(range(len(d_out))):
            keep, reset, recalled, fresh = self.gates[t]
            d_state += d_joined[t, :, :n]
            passed = d_state * keep
            taken = d_state - passed
            d_fresh = taken * (1 - fresh * fresh)
            d_recalled = d_fresh * reset
            d_fed[t, :, :n] = taken * keep * (self.states[t] - fresh)
            d_fed[t, :, n:2 * n] = d_recalled * recalled * (1 - reset)
            d_fed[t, :, 2 * n:] = d_recalled
            d_driven[t] = d_fed[t]
            d_driven[t, :, 2 * n:] = d_fresh
            d_state = passed + back(2, d_fed[t])
        d_encoded = (back(1, d_driven) + d_joined[..., n:]) * (self.encoded > 0)
        pairs = [(self.white, d_encoded), (self.encoded, d_driven), (self.states[:-1], d_fed),
                 (self.joined, d_head), (self.head, d_out)]
        ones = np.ones(len(_flat(d_out)), np.float32)
        return [_flat(x).T @ _flat(d) for x, d in pairs] + [ones @ _flat(d) for _, d in pairs]

    def fit(self, next_batch: Callable[[], Batch], steps: int, rate: float, decay: float) -> None:
        """AdamW, with a short warm-up and a rate that then falls to zero."""
        parameters = self.weights + self.biases
        first = [np.zeros_like(p) for p in parameters]
        second = [np.zeros_like(p) for p in parameters]
        for step in range(1, steps + 1):
            inputs, gradient = next_batch()
            gradients = self.backward(gradient(self.forward(inputs)).astype(np.float32))
            now = rate * min(step / 50, 1) * (1 - step / (steps + 1))
            for i, (p, g) in enumerate(zip(parameters, gradients)):
                first[i] += 0.1 * (g - first[i])
                second[i] += 0.01 * (g * g - second[i])
                change = first[i] / (np.sqrt(second[i] / (1 - 0.99 ** step)) + 1e-9)
                if p.ndim == 2:
                    p *= 1 - now * decay
                p -= now * change

    def save(self, path: Path) -> None:
        """Big-endian: the version, then each layer as inputs, outputs, weights row by row, and biases."""
        entry = self.whitening @ self.weights[0]
        layers = [(entry, self.biases[0] - self.mean @ entry), *zip(self.weights[1:], self.biases[1:])]
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(struct.pack(">i", FORMAT_VERSION) + b"".join(
            struct.pack(">ii", *w.shape) + w.astype(">f4").tobytes() + b.astype(">f4").tobytes() for w, b in layers))
