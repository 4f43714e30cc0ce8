"""The backtest command, on the stored history or on a file."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from planner.cli.base import actor, command, done, given, now
from planner.cli.importing import bytes_of, reads_a_file, skip_bad_option, tell_of_skipped
from planner.cli.output import Output, check_page_name, period_options, prints_rows, unused_cost_columns
from planner.cli.terminal import progress_bar, say, tell, warn

if TYPE_CHECKING:
    from planner.service.commands.importing import Choices
    from planner.simulation.backtest import Choice

rules_option = click.option("--rule", "rules", metavar="RULE", multiple=True, help="May be repeated. [all]")
_DETAILS = ("ordering_cost", "holding_cost", "setups_changed", "quantity_changed", "hindsight_is_lower_bound")
_OWN_FLAGS = {"notice_days": "--notice-days N", "late_cost": "--late-cost AMOUNT"}
_NOT_FOR_A_FIRST_LOOK = ("hindsight_cost", "gap_pct", "shortage_unit_days", "days_of_inventory", "instability")


@command(
    "backtest", "backtest --file purchases.xlsx --set order_cost=75 --html saving.html\nbacktest --by item --apply"
)
@rules_option
@click.option("--by", type=click.Choice(["item"]))
@period_options
@click.option("--apply", is_flag=True, help="Set the cheapest rule, or with --by item each item's cheapest.")
@click.option("--file", help="Try a file of purchases or issues instead; it needs no database.")
@click.option(
    "--html", metavar="FILE", type=click.Path(path_type=Path), help="With --file: write the answer as a page."
)
@click.option("--notice-days", type=int, help="With --file: how many days ahead each line was known. [14]")
@click.option("--late-cost", metavar="AMOUNT", help="What a line costs for each day that it waits. [the setting]")
@skip_bad_option
@reads_a_file
@click.option("--history", "--new-items", "implied", is_flag=True, hidden=True, expose_value=False)
@prints_rows
def backtest(
    rules: tuple[str, ...],
    by: str | None,
    since: str | None,
    until: str | None,
    apply: bool,
    file: str | None,
    html: Path | None,
    late_cost: str | None,
    output: Output,
    **options: Any,
) -> None:
    """Find what each rule would have cost on your own history.

    Changes nothing without --apply, which chooses adaptive only if --rule names it.
    """
    from planner.service.commands.importing import Choices
    from planner.service.queries.backtest import compare_rules, load_backtest

    choices = Choices(**options)
    if file and (apply or (by and html)):
        raise click.UsageError("With --file there is nothing to --apply to, and the page is not split --by item.")
    if file and late_cost is not None:
        defaults = {**choices.reading.defaults, "late_cost": late_cost}
        choices = replace(choices, reading=replace(choices.reading, defaults=defaults))
    if file:
        return _backtest_file(file, choices, rules, by, (since, until), html, output)
    if apply and late_cost is not None:
        raise click.UsageError(
            "A rule is chosen for the company's own price. Set it: planner settings late_cost=AMOUNT"
        )
    if html or choices != Choices():
        raise click.UsageError("--html and the options for reading a file go with --file.")
    history = load_backtest(actor(), since, until, late_cost)
    with progress_bar("Replaying") as progress:
        listing = compare_rules(history, rules, by, progress)
    output.show(listing, hide=(*_DETAILS, *unused_cost_columns(listing), "saving", "saving_pct"))
    if apply:
        with progress_bar("Choosing") as progress:
            choice = history.choose(rules, bool(by), progress)
        _apply(choice, say if output.is_table else tell)
    return None


def _backtest_file(
    file: str,
    choices: "Choices",
    rules: tuple[str, ...],
    by: str | None,
    period: tuple[str | None, str | None],
    html: Path | None,
    output: Output,
) -> None:
    from planner.files import write_page
    from planner.reports import saving
    from planner.service.commands.trial import try_file
    from planner.service.queries.backtest import compare_rules

    check_page_name(html)
    with progress_bar("Reading") as progress:
        result = try_file(
            bytes_of(file, choices.skip_bad), choices, given().today or now().astimezone().date(), *period, progress
        )
    trial, report = result.value, say if output.is_table else tell
    warn(result.warnings)
    tell_of_skipped(trial.imported, choices)
    report(f"{trial.imported.added:,} lines for {len(trial.imported.new_items):,} items, {trial.backtest.period}.")
    if trial.without_demand:
        report(f"Left out: {saving.without_demand(trial)}.")
    for sentence in trial.imported.read_back:
        report(sentence)
    for note in trial.how_it_was_read:
        if note.startswith("Columns"):
            report(note)
    for assumption in trial.assumptions:
        flag = _OWN_FLAGS.get(assumption.field, f"--set {assumption.field}=...")
        change = "" if assumption.is_given or assumption.value is None else f"; to change it, {flag}"
        report("  {}: {}".format(*saving.describe(assumption)) + change)
    with progress_bar("Replaying") as progress:
        listing = compare_rules(trial.backtest, ["lfl", *rules] if rules else (), by, progress)
    shown = [row for row in listing.rows if output.is_table or not rules or row.rule in map(str.lower, rules)]
    output.show(
        replace(listing, rows=shown, warnings=[notice for notice in listing.warnings if notice.code != "legend"]),
        hide=(*_DETAILS, *_NOT_FOR_A_FIRST_LOOK, *unused_cost_columns(listing)),
    )
    if by:
        return
    best, plain = saving.finding(listing.rows)
    if best.saving:
        saved = f"{best.saving:,} ({best.saving_pct}%) of the {saving.whole_cost(plain):,}"
        report(f"\nThe best, {best.rule}, would have saved {saved} that ordering each line as it came costs.")
    else:
        report("\nNo rule would have cost less than ordering each line as it came.")
    report(saving.CAVEAT)
    if html:
        write_page(html, saving.render_saving(trial, listing.rows, Path(file).name))
        tell(f"Wrote {html}.")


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
