"""MNE's half of `upstate bench decoding`: one time-by-time map of the same trials. It needs scikit-learn too.

The arguments are a file of little-endian floats by time, channel and trial, the training times first; the numbers of
training times, channels and trials; and the number of cores. Odd trials are of the second class. It prints the seconds
taken, and then the map's cells.
"""
import sys
import time

import mne
import numpy as np
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis


def main() -> None:
    training_times, channels, trials, cores = map(int, sys.argv[2:6])
    uv = np.fromfile(sys.argv[1], "<f4").astype(float).reshape(-1, channels, trials).transpose(2, 1, 0)
    training, test = uv[:, :, :training_times].copy(), uv[:, :, training_times:].copy()
    classes = np.arange(trials) % 2
    mne.set_log_level("ERROR")
    estimator = mne.decoding.GeneralizingEstimator(LinearDiscriminantAnalysis(), scoring="roc_auc", n_jobs=cores)
    start = time.perf_counter()
    auc = estimator.fit(training, classes).score(test, classes)
    print(time.perf_counter() - start, *auc.ravel(), sep="\n")


if __name__ == "__main__":
    main()
