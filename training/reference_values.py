"""Writes what SciPy and MNE make of one signal, for ReferenceValuesTest. It needs python3-mne and python3-scipy."""
import json
from pathlib import Path
from typing import Any

import mne
import numpy as np
import scipy
from mne.channels.interpolation import _make_interpolation_matrix
from scipy import signal, stats

OUT = Path(__file__).parent / "../core/src/test/resources/org/upstate/core/signal/reference-values.json"
RATE_HZ = 125
EVERY = 23
TRIALS = [900, 1333, 1801, 2400]
TIMES = np.arange(-100, 200, 30)
HZ = [2.0, 6.0, 13.0, 30.0]
ELECTRODES = "Fpz Fp1 Fp2 AF3 F7 F3 F1 Fz F4 F8 FC3 FC6 T7 C3 Cz C4 T8 CP1 TP8 P7 P3 Pz P4 PO3 O1 Oz O2 P9".split()


def rounded(values: Any) -> list[float]:
    return [float(f"{value:.7g}") for value in np.ravel(values)]


def eeg() -> Any:
    """A random walk with noise, a slow wave, a waxing 13 Hz rhythm and an offset, in eighths so that floats hold it."""
    random = np.random.RandomState(1)
    t = np.arange(26 * RATE_HZ) / RATE_HZ
    rhythms = 50 * np.sin(2 * np.pi * 0.9 * t) + 20 * np.sin(2 * np.pi * 13 * t) * np.sin(t) ** 2
    return np.round(8 * (300 + rhythms + 2 * random.randn(len(t)).cumsum() + 5 * random.randn(len(t)))) / 8


def filters(x: Any) -> dict[str, Any]:
    def fir(low: float, high: float, transition: Any = "auto") -> Any:
        return mne.filter.filter_data(x, RATE_HZ, low, high, l_trans_bandwidth=transition,
                                      h_trans_bandwidth=transition, verbose="error")

    slow = signal.sosfiltfilt(signal.butter(2, [0.5, 2], "band", fs=RATE_HZ, output="sos"), x)
    return {"broad": fir(0.3, 30), "sigma": fir(12, 15, 1.5), "slow_fir": fir(0.3, 1.5, 0.2), "butterworth": slow,
            "sigma_quadrature": signal.hilbert(fir(12, 15, 1.5)).imag,
            "resampled_1_4": signal.resample_poly(x, 1, 4, padtype="edge"),
            "resampled_4_5": signal.resample_poly(x, 4, 5, padtype="edge"),
            "resampled_2_1": signal.resample_poly(x, 2, 1, padtype="edge")}


def time_frequency(x: Any) -> dict[str, Any]:
    epochs = np.array([[x[at - 600:at + 600] - 300] for at in TRIALS])
    morlet = mne.time_frequency.tfr_array_morlet(epochs, RATE_HZ, HZ, n_cycles=5, zero_mean=True, output="avg_power")
    hanning = []
    for hz in (6.25, 12.5, 31.25):
        # MNE has no Hanning taper, so its convolution is given SciPy's window.
        taper = signal.windows.hann(round(5 / hz * RATE_HZ) + 1)
        wavelet = taper * np.exp(2j * np.pi * hz * np.arange(len(taper)) / RATE_HZ)
        wavelet *= np.sqrt(2) / np.linalg.norm(wavelet)
        hanning.append((abs(mne.time_frequency.tfr.cwt(epochs[:, 0], [wavelet])[:, 0]) ** 2).mean(0))
    return {"morlet": morlet[0][:, 600 + TIMES], "hanning": np.array(hanning)[:, 600 + TIMES]}


def scalp() -> dict[str, Any]:
    montage = mne.channels.make_standard_montage("biosemi64").get_positions()["ch_pos"]
    places = np.array([montage[name] / np.linalg.norm(montage[name]) for name in ELECTRODES])
    return {"places": places, "spline_weights": _make_interpolation_matrix(places[3:], places[:3])}


def main() -> None:
    x = eeg()
    values = {name: y[::EVERY] for name, y in filters(x).items()} | time_frequency(x) | scalp()
    values["welch"] = signal.welch(x, RATE_HZ, "hann", 4 * RATE_HZ)[1][:-1:5]
    values["normal_tail"] = stats.norm.sf([-1, 0.5, 2.9, 3.1, 6])
    stored = {"made_with": f"SciPy {scipy.__version__}, MNE {mne.__version__}", "electrodes": ELECTRODES,
              "signal": rounded(x)} | {name: rounded(y) for name, y in values.items()}
    OUT.parent.mkdir(parents=True, exist_ok=True)
    lines = [f'"{name}": {json.dumps(value, separators=(",", ":"))}' for name, value in stored.items()]
    OUT.write_text("{\n" + ",\n".join(lines) + "\n}\n")


if __name__ == "__main__":
    main()
