"""Prints what R, SciPy and MNE make of seeded data, for the Java statistics to be tested against.

Needs Debian's python3-mne, r-cran-car and r-cran-pwr. From the project's root:

    python3 training/statistics_reference.py > core/src/test/resources/org/upstate/core/stats/reference.json
"""
import json
import subprocess
from typing import Any

import mne
import numpy as np
from numpy.typing import NDArray
from scipy import optimize, sparse, stats

Values = NDArray[np.float64]
TAILS = {"TWO_SIDED": "two-sided", "GREATER": "greater", "LESS": "less"}
RANDOM = np.random.default_rng(8)

MIXED = """
options(contrasts = c("contr.sum", "contr.poly"))
cells <- expand.grid(time = factor(1:2), cue = factor(1:3))
terms <- summary(car::Anova(lm(y ~ arm * site + I(age - mean(age))), idata = cells, idesign = ~ cue * time, type = 3),
                 multivariate = FALSE)
for (name in rownames(terms$univariate.tests)[-1]) {
  row <- terms$univariate.tests[name, ]
  adjusted <- if (name %in% rownames(terms$pval.adjustments)) terms$pval.adjustments[name, 1:2] else c(1, row[6])
  cat(sub("I(age - mean(age))", "age", name, fixed = TRUE), row[c(5, 2, 4, 6)], adjusted, "\\n")
}
"""
FITS = """
for (degree in 1:2) {
  model <- lm(y ~ poly(x, degree, raw = TRUE))
  fit <- summary(model)
  f <- fit$fstatistic
  cat(degree, fit$r.squared, f[1], pf(f[1], f[2], f[3], lower.tail = FALSE), fit$coefficients[degree + 1, 4],
      t(cbind(coef(model), confint(model))), "\\n")
}
"""
POWERS = """
cat("paired", pwr::pwr.t.test(20, 0.5, type = "paired")$power, "\\n")
cat("pairedOneTailed", pwr::pwr.t.test(20, 0.5, type = "paired", alternative = "greater")$power, "\\n")
cat("twoGroups", pwr::pwr.t.test(15, 0.8, sig.level = 0.01)$power, "\\n")
cat("twoGroupsFor80", ceiling(pwr::pwr.t.test(d = 0.3, power = 0.8)$n), "\\n")
cat("correlation", pwr::pwr.r.test(40, 0.35)$power, "\\n")
"""


def run_r(script: str, **columns: str) -> dict[str, list[float]]:
    """Each line that R prints, as a name and its numbers."""
    text = "options(digits = 15)\n" + "".join(f"{name} <- {value}\n" for name, value in columns.items()) + script
    out = subprocess.run(["Rscript", "-"], input=text, text=True, capture_output=True, check=True).stdout
    return {line.split()[0]: [float(word) for word in line.split()[1:]] for line in out.splitlines()}


def vector(values: NDArray[Any]) -> str:
    return "c(" + ",\n".join(map(str, values.ravel())) + ")"


def effect_limits(t: float, df: int, scale: float) -> list[float]:
    return [scale * optimize.brentq(lambda delta: stats.nct.cdf(t, df, delta) - chance, t - 5, t + 5)
            for chance in (0.975, 0.025)]


def exact_ranks(samples: tuple[Values, ...], alternative: str) -> float:
    """Every permutation, which is exact with ties too."""
    def statistic(*data: Values) -> float:
        ranks = stats.rankdata(np.abs(data[0]) if len(data) == 1 else np.concatenate(data))
        return float(ranks[data[0] > 0].sum() if len(data) == 1 else ranks[:len(data[0])].sum())
    kind = "samples" if len(samples) == 1 else "independent"
    return float(stats.permutation_test(samples, statistic, permutation_type=kind, n_resamples=np.inf,
                                        alternative=alternative).pvalue)


def two_samples() -> dict[str, Any]:
    a, b = np.round(RANDOM.normal(1, 1, (2, 12)) - [[0], [0.7]], 3)
    c = np.round(RANDOM.normal(0, 2.5, 8), 3)
    tied, other = RANDOM.integers(-2, 6, 10).astype(float), RANDOM.integers(-3, 3, 7).astype(float)
    many = RANDOM.integers(-8, 11, 130).astype(float)
    result: dict[str, Any] = {"a": a, "b": b, "c": c, "tied": tied, "other": other, "many": many}
    for tail, side in TAILS.items():
        result[tail] = {
            "paired": list(stats.ttest_rel(a, b, alternative=side)),
            "student": list(stats.ttest_ind(a, c, alternative=side)),
            "welch": list(stats.ttest_ind(a, c, equal_var=False, alternative=side)),
            "mannWhitney": list(stats.mannwhitneyu(a, c, method="exact", alternative=side)),
            "mannWhitneyTied": exact_ranks((tied, other), side),
            "mannWhitneyMany": stats.mannwhitneyu(many, other, use_continuity=False, alternative=side).pvalue,
            "signedRank": stats.wilcoxon(a, b, method="exact", alternative=side).pvalue,
            "signedRankTied": exact_ranks((tied[tied != 0],), side),
            "signedRankMany": stats.wilcoxon(many, method="approx", alternative=side).pvalue,
            "pearson": list(stats.pearsonr(a, b, alternative=side)),
            "spearman": list(stats.spearmanr(a[:10], tied, alternative=side)),
        }
    result["pairedInterval"] = list(stats.ttest_rel(a, b).confidence_interval())
    result["pearsonInterval"] = list(stats.pearsonr(a, b).confidence_interval())
    result["dzInterval"] = effect_limits(stats.ttest_rel(a, b)[0], 11, 12 ** -0.5)
    result["dInterval"] = effect_limits(stats.ttest_ind(a, c)[0], 18, (1 / 12 + 1 / 8) ** 0.5)
    result["p"] = np.round(RANDOM.uniform(0, 0.5, 9) ** 2, 4)
    result["fdr"] = mne.stats.fdr_correction(result["p"])[1]
    return result


def mixed() -> dict[str, Any]:
    """Unbalanced, not spherical, with a covariate."""
    count = 23
    arm, site = (np.arange(count) % 5 < 2).astype(int), np.arange(count) % 3
    age = RANDOM.integers(18, 40, count)
    y = RANDOM.normal(0, [1, 1, 2, 2, 0.5, 3], (count, 6)) + RANDOM.normal(0, 1, (count, 1))
    y = np.round(y + np.outer(arm, [0, 0, 1, 1, 2, 2]) + np.outer(age, [0, 0.1] * 3), 3)
    terms = run_r(MIXED, y=f"matrix({vector(y)}, ncol = 6, byrow = TRUE)", arm=f"factor({vector(arm)})",
                  site=f"factor({vector(site)})", age=vector(age))
    return {"y": y, "arm": arm, "site": site, "age": age, "terms": terms}


def dose() -> dict[str, Any]:
    x = RANDOM.integers(0, 900, 18)
    y = np.round(5 - ((x - 400) / 200) ** 2 + RANDOM.normal(0, 1, 18), 3)
    return {"x": x, "y": y, "fits": run_r(FITS, x=vector(x), y=vector(y))}


def clusters() -> dict[str, Any]:
    """Three channels in a row, by four frequencies, by ten times."""
    maps = RANDOM.normal(0, 1, (15, 3, 4, 10))
    maps[:9, :2, 1:3, 2:6] += 1.5
    maps[:9, 2, :2, 7:] -= 1.5
    maps = np.round(maps, 2)
    beside = mne.stats.combine_adjacency(sparse.coo_matrix(np.eye(3, k=1) + np.eye(3, k=-1)), 4, 10)
    common = {"adjacency": beside, "out_type": "mask", "seed": 1, "verbose": False}
    tests = {
        "oneSample": mne.stats.permutation_cluster_1samp_test(
            maps[:9], stats.t.isf(0.025, 8), n_permutations=1000, **common),
        "extent": mne.stats.permutation_cluster_1samp_test(
            maps[:9], stats.t.isf(0.025, 8), n_permutations=1000, t_power=0, **common),
        # One tail: with groups, MNE keeps only the largest positive cluster of each permutation.
        "twoGroups": mne.stats.permutation_cluster_test(
            [maps[:9], maps[9:]], stats.t.isf(0.05, 13), n_permutations=20000, tail=1,
            stat_fun=mne.stats.ttest_ind_no_p, **common),
    }
    result: dict[str, Any] = {"maps": maps.reshape(15, -1)}
    for name, (t, masks, p, _) in tests.items():
        result[name] = [{"points": np.flatnonzero(mask), "mass": t.ravel()[mask.ravel()].sum(), "p": each}
                        for mask, each in zip(masks, p)]
    return result


if __name__ == "__main__":
    print(json.dumps({"samples": two_samples(), "mixed": mixed(), "dose": dose(), "power": run_r(POWERS),
                      "clusters": clusters()}, default=lambda array: array.tolist(), separators=(",", ":")))
