"""The tables and charts that a study leaves in its folder."""

from pathlib import Path

import pandas as pd

from planner.simulation.study import analysis, plots
from planner.simulation.study.trials import Row


def write_study(rows: list[Row], folder: Path) -> list[Row]:
    """Returns the summary."""
    results = pd.DataFrame(rows)
    results.to_csv(folder / "results.csv", index=False, lineterminator="\n")
    summary = analysis.summarise(results)
    means = analysis.means_by_level(results)
    anova = analysis.analyse_variance(results)
    tables = {"summary": summary, "levels": means, "pairs": analysis.compare_pairs(results), "anova": anova}
    for name, table in tables.items():
        table.to_csv(folder / f"{name}.csv", index=False, lineterminator="\n", float_format="%.6g")
    plots.plot_gaps(summary, folder / "gaps.png")
    plots.plot_factors(means, list(summary["rule"]), folder / "factors.png")
    plots.plot_effects(anova, folder / "effects.png")
    return [{str(name): value for name, value in row.items()} for row in summary.to_dict("records")]
