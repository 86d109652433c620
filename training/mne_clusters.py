"""MNE's half of `upstate bench clusters`: the same test of the same maps, on every core.

The arguments are a file of little-endian floats, its participants, channels, frequencies and times, the permutations
and the cores. Channels lie in a row. It prints the seconds taken, the number of clusters, and the largest one's mass
and p.
"""
import sys
import time

import mne
import numpy as np
from scipy import sparse, stats


def main() -> None:
    count, channels, frequencies, times, permutations, cores = map(int, sys.argv[2:8])
    maps = np.fromfile(sys.argv[1], "<f4").astype(float).reshape(count, channels, frequencies, times)
    row = sparse.coo_matrix(np.eye(channels, k=1) + np.eye(channels, k=-1))
    adjacency = mne.stats.combine_adjacency(row, frequencies, times)
    start_s = time.perf_counter()
    t, clusters, p, _ = mne.stats.permutation_cluster_1samp_test(
        maps, stats.t.isf(0.025, count - 1), permutations, adjacency=adjacency, n_jobs=cores, seed=1,
        buffer_size=None, verbose="error")
    took_s = time.perf_counter() - start_s
    masses = np.array([t[cluster].sum() for cluster in clusters])
    largest = np.argmax(np.abs(masses))
    print(took_s, len(clusters), masses[largest], p[largest])


if __name__ == "__main__":
    main()
