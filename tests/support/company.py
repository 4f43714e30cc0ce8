"""A company to test with, driven through the command line as its users would."""

import json
import shlex
import subprocess
import sys
from contextlib import closing, contextmanager
from datetime import date, timedelta
from decimal import Decimal

from click.testing import CliRunner
from sqlalchemy import select, text

from planner.cli import cli
from planner.service.actor import Actor
from planner.store.database import Database
from planner.store.tables import metadata

MONDAY = date(2027, 3, 1)


def as_date(day):
    """A date, or "03-08" in 2027."""
    return date.fromisoformat(day if len(day) > 5 else f"2027-{day}") if isinstance(day, str) else day


class Company:
    def __init__(self, db, folder):
        self.db, self.folder, self.today = str(db), folder, MONDAY

    def on(self, day):
        self.today = as_date(day)
        return self

    def arguments(self, line):
        return ["--db", self.db, *(["--today", str(self.today)] if self.today else []), *shlex.split(line)]

    def attempt(self, line, typed=None):
        return CliRunner().invoke(cli, self.arguments(line), input=typed, catch_exceptions=False)

    def __call__(self, line, typed=None):
        result = self.attempt(line, typed)
        assert result.exit_code == 0, result.output
        return result.output

    def start(self, line, wrapper=(), program=("-m", "planner"), output=subprocess.PIPE, **options):
        """As a process of its own."""
        command = [*wrapper, sys.executable, *program, *self.arguments(line)]
        return subprocess.Popen(command, stdout=output, stderr=subprocess.STDOUT, text=True, **options)

    def refuses(self, line, status=2):
        """The message of a command that must fail and change nothing."""
        before = self.contents()
        result = self.attempt(line)
        assert result.exit_code == status, result.output
        assert self.contents() == before
        return result.stderr

    def rows(self, line, *fields):
        """Whole rows; or with `fields` tuples of those, or plain values for one."""
        result = self.attempt(f"{line} --format json")
        assert result.exit_code == 0, result.output
        rows = json.loads(result.stdout)
        if len(fields) == 1:
            return [row[fields[0]] for row in rows]
        return [tuple(row[field] for field in fields) for row in rows] if fields else rows

    def item(self, options="", code="A"):
        """The scenarios' item: order cost 100, holding 1 a day, lot for lot. Later options win."""
        self(f"add-item {code} --price 10 --order-cost 100 --holding-cost 1 --rule lfl {options}")

    def run_through(self, last):
        """A run today and on each day up to `last`."""
        self("run")
        while self.today < as_date(last):
            self.today += timedelta(1)
            self("run")

    def orders(self):
        """(quantity, ordered on, due), with dates as "03-08"."""
        return [(Decimal(q), on[5:], due[5:]) for q, on, due in self.rows("orders", "quantity", "ordered_on", "due")]

    def plan(self):
        return [(Decimal(quantity), due[5:]) for quantity, due in self.rows("plan", "quantity", "due")]

    def stock(self):
        """(on hand, on order) of the only stock point."""
        ((on_hand, on_order),) = self.rows("stock", "on_hand", "on_order")
        return Decimal(on_hand), Decimal(on_order)

    def cost(self, field="total_cost", options=""):
        return Decimal(self.rows(f"report costs {options}", field)[0])

    def file(self, content, name="file.csv"):
        path = self.folder / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    @contextmanager
    def actor(self):
        with closing(Database.open(self.db)) as database:
            yield Actor(database, (self.today or MONDAY).toordinal())

    def contents(self):
        with closing(Database(self.db)) as database, database.reading() as connection:
            return {
                table.name: connection.execute(select(table).order_by(table.c.id)).all()
                for table in metadata.sorted_tables
            }

    def sql(self, statement):
        with closing(Database(self.db)) as database, database.writing() as connection:
            connection.execute(text(statement))
