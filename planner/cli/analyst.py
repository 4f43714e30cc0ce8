"""Commands for analysts."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from planner.cli.backtesting import backtest, rules_option
from planner.cli.base import actor, command
from planner.cli.field_options import field_option
from planner.cli.importing import bytes_of, reads_a_file
from planner.cli.nightly import fail_for
from planner.cli.output import Output, plain, prints_rows
from planner.cli.terminal import progress_bar, say, tell, warn
from planner.fields import ITEM_FIELDS

if TYPE_CHECKING:
    from planner.files import ReadOptions


@command("rules", "rules")
@prints_rows
def list_rules(output: Output) -> None:
    """List the lot-sizing rules."""
    from planner.rules.registry import DEFAULT_RULE, RULES

    rows = [
        {"rule": name, "name": rule.title, "default": name == DEFAULT_RULE, "summary": rule.summary}
        for name, rule in RULES.items()
    ]
    output.show_rows(list(rows[0]), rows)


@command("solve", "solve needs.csv --order-cost 200 --holding-cost 0.2 --rule rsm --steps")
@click.argument("file")
@click.option("--order-cost", metavar="AMOUNT", required=True, help="A, the cost of one order.")
@click.option("--holding-cost", metavar="AMOUNT", required=True, help="h, for one unit and one period or day.")
@rules_option
@click.option("--steps", is_flag=True, help="Show each comparison that the rule makes.")
@click.option("--period-days", type=int, default=7, show_default=True, help="For the rule period.")
@click.option("--max-cover-days", type=int, help="The most days that one lot may cover.")
@click.option("--merge-last-lot", is_flag=True, help="Fold the last lot into the one before if cheaper.")
@field_option(ITEM_FIELDS["price"])
@field_option(ITEM_FIELDS["price_breaks"])
@reads_a_file
@prints_rows
def solve(file: str, reading: "ReadOptions", output: Output, **options: Any) -> None:
    """Size lots for a file of needs, with no database.

    FILE has the columns period or due, and quantity.
    """
    from planner.files import LAYOUTS, read_table
    from planner.service.queries.solving_files import solve_table

    with progress_bar("Reading") as progress:
        table = read_table(bytes_of(file), LAYOUTS["needs"], reading, progress)
    warn(table.warnings)
    when = "period" if "period" in table.columns else "due"
    rows: list[dict[str, Any]] = [
        {
            "rule": solution.rule,
            "orders": len(solution.lots),
            "ordering_cost": solution.ordering_cost,
            "holding_cost": solution.holding_cost,
            "total_cost": solution.total_cost,
            "purchase_value": solution.purchase_value,
            "lots": [{when: lot.due, "quantity": lot.quantity} for lot in solution.lots],
        }
        | ({"steps": [step._asdict() for step in taken]} if options["steps"] else {})
        for solution, taken in solve_table(table, **options)
    ]
    columns = ["rule", "orders", "ordering_cost", "holding_cost", "total_cost", "lots", "purchase_value"]
    if output.format == "json" and not output.file:
        return output.show_rows(columns, rows)
    steps = [{"rule": row["rule"], **step} for row in rows for step in row.get("steps", ())]
    if steps:
        output.show_rows(list(steps[0]), steps)
    if steps and output.is_table:
        say("")
    if output.is_table or not steps:
        for row in rows:
            row["lots"] = "; ".join(": ".join(map(plain, lot.values())) for lot in row["lots"])
        output.show_rows(columns, rows)
    return None


@command("replay", "replay --to 2024-12-31")
@click.option("--to", metavar="DATE", required=True, help="The day of the last run.")
def replay(to: str) -> None:
    """Make real nightly runs for each day up to a date.

    For a trial database, filled with --today set to the first known_on. Its orders are committed
    like any others.
    """
    from planner.service.nightly import run as nightly

    with progress_bar("Nightly runs", 0) as progress:
        runs = nightly.replay(actor(), to, progress)
    say(f"Made {len(runs):,} run(s), which committed {sum(run.orders for run in runs):,} order(s).")
    fail_for([failure for run in runs for failure in run.failures])


@command("study", "study --folder study --seed 1")
@click.option("--folder", type=click.Path(path_type=Path), default="study", show_default=True, help="For its files.")
@click.option("--seed", type=int, help="The same seed gives the same results.")
@click.option("--replications", type=int, help="For each combination of factors.")
@click.option("--days", type=int, help="The length of each generated history.")
@rules_option
@click.option("--workers", type=int, help="Processes to use. [all cores]")
@prints_rows
def study(folder: Path, output: Output, **design: Any) -> None:
    """Compare the rules on generated demand.

    Writes tidy results, an ANOVA, paired comparisons and plots.
    """
    from planner.simulation.study import run_study

    chosen = {name: value for name, value in design.items() if value not in (None, ())}
    with progress_bar("Simulating", 0) as progress:
        rows = run_study(folder, progress=progress, **chosen)
    output.show_rows(list(rows[0]), rows)
    tell(f"The results, the analysis and the plots are in {folder}.")


COMMANDS = [list_rules, solve, backtest, replay, study]
