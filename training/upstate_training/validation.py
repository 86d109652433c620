"""Replays each recording through the real loop, with weights that never saw its sleeper."""
import os
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from .recordings import N2, N3, STAGES, Array, R, Recording, slow_oscillation, table

TARGETS_DEG = {"so-up": 0, "so-rising": 270, "so-down": 180}


@dataclass(frozen=True)
class Replay:
    launcher: Path
    folds: Path

    def rows(self, recording: Recording, name: str, *options: str) -> list[dict[str, str]]:
        """One table of a replay. The shipped weights serve for the sets that are never trained on."""
        environment = dict(os.environ)
        if recording.is_open:
            # A resource on the boot class path hides the one in the jar.
            environment["UPSTATE_JAVA_OPTS"] = f"-Xbootclasspath/a:{self.folds / recording.person}"
        with tempfile.TemporaryDirectory() as out:
            done = subprocess.run([str(self.launcher), "replay", str(recording.edf), "--channel", recording.channel,
                                   "--out", out, *options], env=environment, capture_output=True, text=True)
            if done.returncode:
                raise SystemExit(f"The replay of {recording.name} failed: {done.stderr.strip()}")
            return table(Path(out) / name)


def _at_cues(recording: Recording, replay: Replay, protocol: str, latency_ms: int) -> Array:
    """The true analytic signal at each cue, turned so that the target is 0, over its median size in N2 and N3."""
    rows = replay.rows(recording, "events.tsv", "--protocol", protocol, "--hypnogram", str(recording.hypnogram),
                       "--output-latency-ms", str(latency_ms))
    onsets_s = np.array([float(row["onset"]) for row in rows if row["trial_type"] == "cue"])
    nrem, rate_hz = recording.nrem(), recording.rate_hz
    truth = slow_oscillation(recording.recorded_uv(), rate_hz)
    at = np.interp(onsets_s[onsets_s < len(nrem) - 5] * rate_hz, np.arange(len(truth)), truth)
    usual = np.median(abs(truth)[nrem.repeat(rate_hz)])
    return np.asarray(at * np.exp(-1j * np.radians(TARGETS_DEG[protocol])) / usual)


def _describe(at: Array, minutes: float) -> str:
    mean = (at / abs(at)).mean()
    return (f"bias {np.degrees(np.angle(mean)):4.1f}°, SD {np.degrees(np.sqrt(-2 * np.log(abs(mean)))):.1f}°, "
            f"{(abs(np.angle(at)) <= np.pi / 4).mean():.1%} within 45°, {len(at) / minutes:.1f} cues/min, "
            f"wave size {np.median(abs(at)):.2f}")


def phase(recordings: list[Recording], replay: Replay) -> None:
    minutes = [r.nrem().sum() / 60 for r in recordings]
    for protocol, latency_ms in [*((protocol, 50) for protocol in TARGETS_DEG), ("so-up", 150)]:
        cues = [_at_cues(r, replay, protocol, latency_ms) for r in recordings]
        for recording, at, length in zip(recordings, cues, minutes):
            print(f"  {recording.name:22}{_describe(at, length)}")
        print(f"{protocol} at {latency_ms} ms: {_describe(np.concatenate(cues), sum(minutes))}", flush=True)


def _verdicts(recording: Recording, replay: Replay) -> Array:
    """For each second: the scored stage, the live stage (-1 for none), and whether the gate was open."""
    rows, scored = replay.rows(recording, "stages.tsv", "--protocol", "so-up"), recording.stages()
    latest = np.searchsorted([float(row["onset"]) for row in rows], np.arange(len(scored)) + 0.5, "right")
    live = np.array([-1] + [STAGES.index(row["stage"]) if row["stage"] in STAGES else -1 for row in rows])[latest]
    opened = np.array([False] + [row["gate"] == "open" for row in rows])[latest]
    print(f"  {recording.name:22}open in "
          + "  ".join(f"{STAGES[s]} {opened[scored == s].mean():4.0%}" for s in np.unique(scored)))
    return np.stack([scored, live, opened])


def gate(recordings: list[Recording], replay: Replay) -> None:
    scored, live, opened = np.hstack([_verdicts(r, replay) for r in recordings if "gate" in r.uses])
    awake = np.hstack([_verdicts(r, replay) for r in recordings if "awake" in r.uses])[2]
    nrem = np.isin(scored, [N2, N3])
    print(f"gate: precision {nrem[opened == 1].mean():.3f}, recall {opened[nrem].mean():.3f}, "
          f"open in {opened[scored == R].mean():.1%} of REM and {awake.mean():.2%} of the awake recordings")
    for stage, name in enumerate(STAGES):
        print(f"scored {name:2} ({(scored == stage).sum() / 60:3.0f} min) was called "
              + "  ".join(f"{other} {(live[scored == stage] == i).mean():4.0%}" for i, other in enumerate(STAGES)))
