"""The command line. Commands parse, call one function and print.

They import what they call inside their bodies, so that each starts as fast as it can.
"""

import gc
from collections.abc import Sequence

import click

from planner import __version__
from planner.cli import (
    analyst,
    buyer,
    company,
    controller,
    importing,
    items,
    nightly,
    ordering,
    schedules,
    serving,
    site,
    suppliers,
    text_requests,
    upkeep,
)
from planner.cli.base import Group, global_options

_SECTIONS: dict[str, Sequence[click.Command]] = {
    "Set-up": [*company.COMMANDS, *items.COMMANDS, *suppliers.SET_UP, *importing.COMMANDS],
    "Site manager": [*site.COMMANDS, text_requests.ask, *schedules.COMMANDS],
    "Nightly": nightly.COMMANDS,
    "Buyer": [*buyer.COMMANDS, text_requests.requests, text_requests.answer, *suppliers.BUYING, *ordering.COMMANDS],
    "Web app": serving.COMMANDS,
    "Controller": controller.COMMANDS,
    "Analyst": analyst.COMMANDS,
    "Upkeep": upkeep.COMMANDS,
}
_FIRST = {
    "demo": "Try it on a generated company.",
    "serve": "Use it: the web app, with a checklist, and the nightly runs.",
    "backtest": "See what it would have saved on your own purchases.",
    "import": "Load a file from a script, as the web app does by hand.",
    "backup": "Copy the database safely.",
}


class _Planner(Group):
    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Start with these; the daily work below can be done in the web app"):
            formatter.write_dl([(f"{name:16}", purpose) for name, purpose in _FIRST.items()])
        for title, commands in _SECTIONS.items():
            with formatter.section(title):
                formatter.write_dl([(f"{c.name:16}", c.get_short_help_str(90)) for c in commands])


@click.group(
    "planner",
    cls=_Planner,
    commands=[command for commands in _SECTIONS.values() for command in commands],
    params=global_options(hidden=False),
    epilog="New here? Start with `planner --db demo.db demo`, or with `planner serve`.",
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__)
def cli() -> None:
    """Decide what materials to order, and when.

    Sites say what they need and on which day. Each night the planner sizes the orders, and commits only those
    that cannot wait. A buyer sends them.
    """


def main() -> None:
    # Imports and nights make millions of objects without cycles; looking for some is wasted time.
    gc.set_threshold(200_000, 50, 100)
    try:
        cli()
    finally:
        gc.freeze()  # or leaving the interpreter starts with one more search
