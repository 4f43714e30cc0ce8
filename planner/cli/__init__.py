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


class _Planner(Group):
    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        for title, commands in _SECTIONS.items():
            with formatter.section(title):
                formatter.write_dl([(f"{c.name:14}", c.get_short_help_str(62)) for c in commands])


@click.group(
    "planner",
    cls=_Planner,
    commands=[command for commands in _SECTIONS.values() for command in commands],
    params=global_options(hidden=False),
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__)
def cli() -> None:
    """Decide what to order, and when. New here? Try `planner demo`."""


def main() -> None:
    # Imports and nights make millions of objects without cycles; looking for some is wasted time.
    gc.set_threshold(200_000, 50, 100)
    try:
        cli()
    finally:
        gc.freeze()  # or leaving the interpreter starts with one more search
