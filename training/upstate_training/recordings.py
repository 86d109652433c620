"""The public sleep recordings, at the rate and with the filters that the models see at the bedside."""
import csv
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import fft, signal

Array = NDArray[Any]

RATE_HZ = 100
STAGES = ["W", "N1", "N2", "N3", "R"]
W, N1, N2, N3, R = range(5)


@dataclass(frozen=True)
class Recording:
    name: str
    edf: Path
    channel: str
    rate_hz: int
    uses: list[str]

    @property
    def is_open(self) -> bool:
        """Whether its terms allow shipping weights that were trained on it."""
        return self.name == "cycle" or "-ucd-" in self.name or "-sleepedf-" in self.name

    @property
    def person(self) -> str:
        if self.name == "rem-minutes":
            return "nrem-hour"
        return self.name.split("-", 1)[-1] if self.is_open else self.name

    @property
    def hypnogram(self) -> Path:
        return self.edf.with_suffix(".stages.tsv")

    def stages(self) -> Array:
        """The scored stage of each second."""
        return np.concatenate([[STAGES.index(r["stage"])] * int(r["duration"]) for r in table(self.hypnogram)])

    def nrem(self) -> Array:
        return np.isin(self.stages(), [N2, N3])

    def recorded_uv(self) -> Array:
        """These files hold one channel, with a symmetric physical range."""
        raw = self.edf.read_bytes()
        return np.frombuffer(raw, "<i2", offset=512) * (float(raw[368:376]) / 32767)

    def bedside_uv(self) -> Array:
        """Mirrors CausalResampler."""
        uv = self.recorded_uv()
        if self.rate_hz > RATE_HZ:
            uv = signal.sosfilt(signal.butter(4, 40, fs=self.rate_hz, output="sos"), uv)
            for mains_hz in (50, 60):
                if mains_hz < self.rate_hz / 2:
                    uv = signal.lfilter(*signal.iirnotch(mains_hz, 5, self.rate_hz), uv)
        at = np.arange(len(uv) * RATE_HZ // self.rate_hz) * (self.rate_hz / RATE_HZ)
        return np.interp(at, np.arange(len(uv)), uv)


def table(path: Path) -> list[dict[str, str]]:
    with open(path, encoding="utf-8") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def load(data: Path) -> list[Recording]:
    folder = data / "sleep"
    return [Recording(r["name"], folder / f"{r['name']}.edf", r["channel"], int(r["rate_hz"]), r["uses"].split())
            for r in table(folder / "index.tsv")]


def slow_oscillation(uv: Array, rate_hz: float = RATE_HZ) -> Array:
    """The truth about phase: the analytic signal of the zero-phase 0.5-2 Hz band."""
    band = signal.sosfiltfilt(signal.butter(2, [0.5, 2], "band", fs=rate_hz, output="sos"), uv)
    return np.asarray(signal.hilbert(band, fft.next_fast_len(len(band))))[:len(band)]
