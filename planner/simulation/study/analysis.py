"""What the results say: means, paired comparisons and the analysis of variance."""

from itertools import combinations
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import stats
from statsmodels.formula.api import ols
from statsmodels.stats.anova import anova_lm
from statsmodels.stats.multitest import multipletests

from planner.simulation.study.design import LEVELS

FACTORS = list(LEVELS)
_HISTORY = [*FACTORS, "replication"]


class Estimate(NamedTuple):
    mean: float
    low: float  # of the 95% confidence interval
    high: float
    p_value: float  # for a true mean of 0


def estimate(values: "pd.Series[float]") -> Estimate:
    """The mean of one value per history. The factor levels are chosen, so only replications add error."""
    cells = values.groupby(level=FACTORS)
    mean = float(values.mean())
    freedom = len(values) - cells.ngroups
    error = float(np.sqrt(cells.var().mean() / len(values)))
    if error == 0:
        return Estimate(mean, mean, mean, float(mean == 0))
    reach = float(stats.t.ppf(0.975, freedom)) * error
    return Estimate(mean, mean - reach, mean + reach, float(2 * stats.t.sf(abs(mean) / error, freedom)))


def gaps_by_history(results: pd.DataFrame) -> pd.DataFrame:
    """A column for each rule, in the order they were run."""
    return results.pivot_table("gap_pct", _HISTORY, "rule").reindex(columns=results["rule"].unique())


def summarise(results: pd.DataFrame) -> pd.DataFrame:
    gaps = gaps_by_history(results)
    cheapest = gaps.min(axis="columns")
    rows = []
    for rule, runs in results.groupby("rule", sort=False):
        gap = gaps[str(rule)]
        mean_gap = estimate(gap)
        rows.append(
            {
                "rule": rule,
                "gap_pct": round(mean_gap.mean, 1),
                "gap_low": round(mean_gap.low, 1),
                "gap_high": round(mean_gap.high, 1),
                "median_gap_pct": round(gap.median(), 1),
                "worst_gap_pct": round(gap.max(), 1),
                "cheapest_pct": round(100 * (gap == cheapest).mean(), 1),
                "orders": round(runs["orders"].mean(), 1),
                "instability": round(runs["instability"].mean(), 4),
            }
        )
    return pd.DataFrame(rows).sort_values("gap_pct", kind="stable")


def means_by_level(results: pd.DataFrame) -> pd.DataFrame:
    rows = [
        {"factor": factor, "level": level, "rule": rule, **estimate(gaps[rule])._asdict()}
        for factor, level, gaps in _slices(results)
        for rule in gaps.columns
    ]
    return pd.DataFrame(rows).drop(columns="p_value").rename(columns={"mean": "gap_pct"})


def compare_pairs(results: pd.DataFrame) -> pd.DataFrame:
    """Each rule's gap less each other's on the same histories: over all of them, and at each level."""
    rows = []
    for factor, level, gaps in _slices(results):
        for rule, other in combinations(gaps.columns, 2):
            difference = gaps[rule] - gaps[other]
            counts = (len(difference), int((difference < 0).sum()), int((difference > 0).sum()))
            rows.append((factor, level, rule, other, *counts, *estimate(difference)))
    columns = ["factor", "level", "rule", "other", "histories", "cheaper", "dearer"]
    pairs = pd.DataFrame(rows, columns=[*columns, "difference", "low", "high", "p_value"])
    pairs["p_holm"] = multipletests(pairs["p_value"], method="holm")[1] if rows else []
    return pairs


def analyse_variance(results: pd.DataFrame) -> pd.DataFrame:
    """A split-plot ANOVA of log(cost / hindsight), up to two-way interactions.

    All rules plan the same history, so the factors are tested against the differences between
    histories, and the rule and its interactions against the differences within one.
    """
    runs = results.astype(dict.fromkeys(FACTORS, str)).assign(ratio=np.log1p(results["gap_pct"] / 100))
    rule_count = runs["rule"].nunique()
    factors = " + ".join(FACTORS)
    histories = runs.groupby(_HISTORY, as_index=False)[["ratio"]].mean()
    between = anova_lm(ols(f"ratio ~ ({factors}) ** 2", histories).fit())
    between["sum_sq"] *= rule_count
    strata = [_test_terms(between, "between histories")]
    if rule_count > 1:
        runs["ratio"] -= runs.groupby(_HISTORY)["ratio"].transform("mean")
        within = anova_lm(ols(f"ratio ~ rule * ({factors})", runs).fit()).drop(FACTORS)
        # Taking out each history's mean used up degrees of freedom that the fit does not know of.
        within.loc["Residual", "df"] = len(runs) - len(histories) - within["df"].drop("Residual").sum()
        strata.append(_test_terms(within, "within histories"))
    table = pd.concat(strata, ignore_index=True)
    table["eta_squared"] = table["sum_sq"] / table["sum_sq"].sum()
    return table


def _test_terms(table: pd.DataFrame, stratum: str) -> pd.DataFrame:
    squares, freedom = table["sum_sq"], table["df"].astype(int)
    effects = squares.drop("Residual")
    f_value = effects / freedom / (squares["Residual"] / freedom["Residual"])
    f_value = f_value.reindex(table.index)
    columns = {
        "stratum": stratum,
        "term": table.index.str.replace("Residual", "residual"),
        "df": freedom,
        "sum_sq": squares,
        "f_value": f_value,
        "p_value": stats.f.sf(f_value, freedom, freedom["Residual"]),
        "partial_eta_squared": effects / (effects + squares["Residual"]),
    }
    return pd.DataFrame(columns, index=table.index)


def _slices(results: pd.DataFrame) -> list[tuple[str, object, pd.DataFrame]]:
    gaps = gaps_by_history(results)
    slices: list[tuple[str, object, pd.DataFrame]] = [("all", "all", gaps)]
    for factor, levels in LEVELS.items():
        slices += [(factor, level, gaps[gaps.index.get_level_values(factor) == level]) for level in levels]
    return slices
