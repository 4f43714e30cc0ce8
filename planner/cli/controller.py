"""Commands for controllers."""

from pathlib import Path

import click

from planner.cli.base import actor, command
from planner.cli.output import Output, check_page_name, period_options, prints_rows, unused_cost_columns
from planner.cli.terminal import say, tell

_MOST_NERVOUS = 5
_by = click.option("--by", type=click.Choice(["item", "project", "supplier", "location", "rule", "month", "day"]))


@command("costs", "report costs --from 2027-03-01 --to 2027-03-31 --by project")
@period_options
@_by
@prints_rows
def costs(since: str | None, until: str | None, by: str | None, output: Output) -> None:
    """What ordering, holding and waiting have cost."""
    from planner.reports.costs import cost_report

    listing = cost_report(actor(), since, until, by)
    output.show(listing, hide=("settled_through", *unused_cost_columns(listing)), empty="There are no costs.")


@command("nervousness", "report nervousness --by item\nreport nervousness --changes --item BOARD-13")
@period_options
@_by
@click.option("--changes", is_flag=True, help="List each change with the news that caused it.")
@click.option("--item", help="With --changes: only this item's.")
@prints_rows
def nervousness(
    since: str | None, until: str | None, by: str | None, changes: bool, item: str | None, output: Output
) -> None:
    """How much the plans have changed, and why."""
    from planner.reports.nervousness import change_report, nervousness_report

    if (changes and by) or (item and not changes):
        raise click.UsageError("--item goes with --changes, and --by goes without it.")
    company = actor()
    if changes:
        return output.show(change_report(company, since, until, item), empty="No plan has changed.")
    output.show(nervousness_report(company, since, until, by), empty="No plan has changed.")
    if output.is_table and not by and (items := nervousness_report(company, since, until, "item")).rows:
        say("\nThe most nervous items (--changes says why):")
        output.show_rows(items.columns, items.as_dicts()[:_MOST_NERVOUS])
    return None


@command("suppliers", "report suppliers\nreport suppliers --html suppliers.html")
@period_options
@click.option("--html", "page", metavar="FILE", type=click.Path(path_type=Path), help="Also write a page with charts.")
@prints_rows
def suppliers(since: str | None, until: str | None, page: Path | None, output: Output) -> None:
    """How late each supplier has been, and the margin that it gets."""
    from planner.reports.suppliers import supplier_report

    check_page_name(page)
    empty = "No receipt has been stated yet. See `planner receive` and `planner import receipts`."
    output.show(supplier_report(actor(), since, until), empty=empty)
    if page:
        from planner.files import write_page
        from planner.reports.page import render_supplier_page

        write_page(page, render_supplier_page(actor(), since, until))
        tell(f"Wrote {page}.")


@command("html", "report html report.html")
@click.argument("file", type=click.Path(path_type=Path, dir_okay=False))
@period_options
def html(file: Path, since: str | None, until: str | None) -> None:
    """Write one page that opens offline and prints well."""
    from planner.files import write_page
    from planner.reports.page import render_page

    check_page_name(file)
    write_page(file, render_page(actor(), since, until))
    say(f"Wrote {file}.")


report = click.Group(
    "report",
    [costs, suppliers, nervousness, html],
    help="Report costs, suppliers' delays or nervousness, or write the page.",
)
COMMANDS = [report]
