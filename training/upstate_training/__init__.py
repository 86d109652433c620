"""Trains the bedside models. Each module that mirrors Java code names the class that it mirrors."""
import os

# Sums in another order give other weights, so the result must not depend on the number of cores.
os.environ["OPENBLAS_NUM_THREADS"] = "1"
