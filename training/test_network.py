import unittest

import numpy as np

from upstate_training.network import Network


class NetworkTest(unittest.TestCase):
    def test_gradients_match_finite_differences(self) -> None:
        rng = np.random.default_rng(1)
        inputs = rng.standard_normal((6, 2, 3)).astype(np.float32)
        direction = rng.standard_normal((6, 2, 2)).astype(np.float32)
        network = Network((3, 5, 4, 5, 2), inputs, rng)
        network.forward(inputs)
        for values, gradient in zip(network.weights + network.biases, network.backward(direction)):
            nudge = 1e-3 * rng.standard_normal(values.shape).astype(np.float32)
            values += nudge
            above = (network.forward(inputs) * direction).sum()
            values -= 2 * nudge
            below = (network.forward(inputs) * direction).sum()
            values += nudge
            np.testing.assert_allclose((above - below) / 2, (gradient * nudge).sum(), rtol=0.02, atol=2e-7)
