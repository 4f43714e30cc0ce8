"""Commands for analysts."""

from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from planner.cli.base import actor, command, done
from planner.cli.importing import read_file, reads_a_file
from planner.cli.nightly import fail_for
from planner.cli.output import Output, period_options, plain, prints_rows
from planner.cli.terminal import progress_bar, say, tell

if TYPE_CHECKING:
    from planner.files import ReadOptions
    from planner.simulation.backtest import Choice

_rules = click.option("--rule", "rules", metavar="RULE", multiple=True, help="May be repeated. [all]")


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
@_rules
@click.option("--steps", is_flag=True, help="Show each comparison that the rule makes.")
@click.option("--period-days", type=int, default=7, show_default=True, help="For the rule period.")
@click.option("--max-cover-days", type=int, help="The most days that one lot may cover.")
@click.option("--merge-last-lot", is_flag=True, help="Fold the last lot into the one before if cheaper.")
@reads_a_file
@prints_rows
def solve(file: str, reading: "ReadOptions", output: Output, **options: Any) -> None:
    """Size lots for a file of needs, with no database.

    FILE has the columns period or due, and quantity.
    """
    from planner.service.queries.solving_files import solve_table

    table = read_file(file, "needs", reading)
    when = "period" if "period" in table.columns else "due"
    rows: list[dict[str, Any]] = [
        {
            "rule": solution.rule,
            "orders": len(solution.lots),
            "ordering_cost": solution.ordering_cost,
            "holding_cost": solution.holding_cost,
            "total_cost": solution.total_cost,
            "lots": [{when: lot.due, "quantity": lot.quantity} for lot in solution.lots],
        }
        | ({"steps": [step._asdict() for step in taken]} if options["steps"] else {})
        for solution, taken in solve_table(table, **options)
    ]
    columns = ["rule", "orders", "ordering_cost", "holding_cost", "total_cost", "lots"]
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


@command("backtest", "backtest\nbacktest --by item --apply")
@_rules
@click.option("--by", type=click.Choice(["item"]))
@period_options
@click.option("--apply", is_flag=True, help="Set the cheapest rule, or with --by item each item's cheapest.")
@prints_rows
def backtest(
    rules: tuple[str, ...], by: str | None, since: str | None, until: str | None, apply: bool, output: Output
) -> None:
    """Find what each rule would have cost on your own history.

    Changes nothing without --apply, which chooses adaptive only if --rule names it.
    """
    from planner.service.queries.backtest import compare_rules, load_backtest

    history = load_backtest(actor(), since, until)
    with progress_bar("Replaying") as progress:
        listing = compare_rules(history, rules, by, progress)
    hide = ("ordering_cost", "holding_cost", "setups_changed", "quantity_changed", "hindsight_is_lower_bound")
    output.show(listing, hide=hide)
    if apply:
        with progress_bar("Choosing") as progress:
            choice = history.choose(rules, bool(by), progress)
        _apply(choice, say if output.is_table else tell)


def _apply(choice: "Choice", report: Callable[[str], None]) -> None:
    from planner.service.commands.items import set_rules

    counts = ", ".join(f"{rule} for {count} item(s)" for rule, count in Counter(choice.rules.values()).most_common())
    share = "" if choice.saving_pct is None else f" ({abs(choice.saving_pct)}%)"
    report(f"Chosen on demand due {choice.chosen_on}: {counts}.")
    report(
        f"Measured on the later demand, due {choice.measured_on}: {'a loss' if choice.loses else 'a saving'} of "
        f"{abs(choice.saving)}{share} against today's rules."
    )
    if choice.loses:
        report("So today's rules are kept.")
    else:
        report(f"Changed the rule of {done(set_rules(actor(), choice.rules))} item(s).")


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
@_rules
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
