"""The study's charts. They are drawn without pyplot, so they need no display and share no state."""

from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from planner.simulation.study.design import FACTOR_TITLES, LEVELS

_BLUE = "#2b6ca3"
_DPI = 110
_EFFECTS_SHOWN = 12


def plot_gaps(summary: pd.DataFrame, path: Path) -> None:
    figure = Figure(figsize=(7.5, 1.4 + 0.3 * len(summary)), layout="constrained")
    axes = figure.subplots()
    gaps = summary["gap_pct"]
    axes.barh(summary["rule"], gaps, xerr=[gaps - summary["gap_low"], summary["gap_high"] - gaps], color=_BLUE)
    for row, (gap, high) in enumerate(zip(gaps, summary["gap_high"], strict=True)):
        axes.annotate(f"{gap:.0f}", (high, row), (4, 0), textcoords="offset points", va="center")
    axes.invert_yaxis()
    axes.margins(x=0.08)
    axes.set(title="Cost on generated demand", xlabel="mean % above hindsight, with 95% confidence interval")
    axes.spines[["top", "right"]].set_visible(False)
    figure.savefig(path, dpi=_DPI)


def plot_factors(means: pd.DataFrame, rules: list[str], path: Path) -> None:
    """A shaded table: a curve for each rule would lie on top of each other."""
    figure = Figure(figsize=(10.5, 1.5 + 0.32 * len(rules)), layout="constrained")
    widths = [len(levels) for levels in LEVELS.values()]
    panels = figure.subplots(1, len(LEVELS), sharey=True, width_ratios=widths)
    for axes, (factor, levels) in zip(panels, LEVELS.items(), strict=True):
        rows = means[means["factor"] == factor].set_index(["rule", "level"])["gap_pct"].to_dict()
        gaps = np.array([[rows[rule, level] for level in levels] for rule in rules])
        behind = (100 + gaps) / (100 + gaps.min(axis=0)) - 1
        axes.imshow(np.sqrt(behind), cmap="Oranges", vmin=0, vmax=1.4, aspect="auto")
        for (row, column), gap in np.ndenumerate(gaps):
            weight = "bold" if behind[row, column] == 0 else "normal"
            colour = "white" if behind[row, column] > 1 else "black"
            axes.text(column, row, f"{gap:.0f}", ha="center", va="center", weight=weight, color=colour)
        axes.set_xticks(range(len(levels)), [str(level) for level in levels])
        axes.set_yticks(range(len(rules)), rules)
        axes.set_xlabel(FACTOR_TITLES[factor])
        axes.tick_params(length=0)
    figure.suptitle("Mean % above hindsight on generated demand (bold is cheapest, darker is further behind)")
    figure.savefig(path, dpi=_DPI)


def plot_effects(anova: pd.DataFrame, path: Path) -> None:
    effects = anova[anova["term"] != "residual"].fillna({"eta_squared": 0})
    largest = effects.nlargest(_EFFECTS_SHOWN, "eta_squared")
    names = [" by ".join(FACTOR_TITLES.get(part, part) for part in term.split(":")) for term in largest["term"]]
    figure = Figure(figsize=(8.5, 4.6), layout="constrained")
    axes = figure.subplots()
    axes.bar_label(axes.barh(names, 100 * largest["eta_squared"], color=_BLUE), fmt="%.1f", padding=3)
    axes.invert_yaxis()
    axes.margins(x=0.08)
    axes.set(title="What moves cost on generated demand", xlabel="% of the variance explained (eta squared)")
    axes.spines[["top", "right"]].set_visible(False)
    figure.savefig(path, dpi=_DPI)
