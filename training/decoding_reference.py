"""Prints what scikit-learn makes of seeded trials, for the Java classifiers to be tested against.

Needs Debian's python3-sklearn. From the project's root:

    python3 training/decoding_reference.py > core/src/test/resources/org/upstate/core/decoding/reference.json
"""
import json
from typing import Any

import numpy as np
from numpy.typing import NDArray
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.metrics import mutual_info_score, roc_auc_score

Values = NDArray[np.float64]
TIMES, CHANNELS, TRIALS, RUNS = 4, 5, 30, 3


def results(uv: Values, classes: NDArray[np.bool_], shrinkage: bool) -> dict[str, Any]:
    """The data is by run, time, channel and trial, and every run has the same classes."""
    def fit(runs: list[int], time: int) -> Any:
        lda = LinearDiscriminantAnalysis(solver="lsqr", shrinkage="auto") if shrinkage else LinearDiscriminantAnalysis()
        return lda.fit(np.hstack([uv[run, time] for run in runs]).T, np.tile(classes, len(runs)))

    def auc(left_out: int, training: int, testing: int) -> float:
        lda = fit([run for run in range(RUNS) if run != left_out], training)
        return float(roc_auc_score(classes, lda.decision_function(uv[left_out, testing].T)))

    scores = fit([0], 2).decision_function(uv[0, 2].T)
    scores = (scores - scores.mean()) / scores.std()
    return {"map": [np.mean([auc(run, i, j) for run in range(RUNS)]) for i in range(TIMES) for j in range(TIMES)],
            "standard_scores": scores, "pattern": uv[0, 2] @ scores / TRIALS}


def main() -> None:
    random = np.random.default_rng(9)
    classes = np.arange(TRIALS) % 3 == 0
    mixing = np.eye(CHANNELS) * np.arange(1, CHANNELS + 1) + random.normal(size=(CHANNELS, CHANNELS))
    effect = random.normal(size=(CHANNELS, 1)) * np.arange(TIMES).reshape(-1, 1, 1) * classes
    # Sixteenths are exact in a float.
    uv = np.round(16 * (mixing @ random.normal(size=(RUNS, TIMES, CHANNELS, TRIALS)) + effect)) / 16
    values = uv[0, 3, 0]
    quartiles = np.searchsorted(np.quantile(values, [0.25, 0.5, 0.75]), values)
    print(json.dumps({"uv": uv, "classes": classes, "plain": results(uv, classes, False),
                      "shrunk": results(uv, classes, True), "bits": mutual_info_score(classes, quartiles) / np.log(2),
                      "tied_auc": roc_auc_score(classes, np.floor(values / 4))},
                     default=lambda array: array.tolist(), separators=(",", ":")))


if __name__ == "__main__":
    main()
