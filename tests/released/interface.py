"""The interface that programs rely on, as a set of one-line facts.

To pin a release, run this in its checkout: python -m tests.released.interface > tests/released/VERSION.txt
"""

import dataclasses
import inspect
import json
import tempfile
from contextlib import chdir
from datetime import date
from pathlib import Path

import click

import planner
from planner.cli import cli
from tests.released.rows import field_facts
from tests.released.web import web_facts
from tests.support.company import Company

SET_UP = [
    "init",
    "add-item A --price 10 --order-cost 100 --lead-days 2 --multiple 5 --name Board --unit pc --supplier Mill",
    "add-item B --price 1 --order-cost 1 --rule lfl",
    "add-project P --ends 2027-12-01",
    "add-demand A 10 today --project P --ref D --note gate",
    "add-demand B 10 +20d --project P --ref E",
    "count B 1",
    "run",
    "change-demand E --due +10d",
    "add-order A 5 +9d --ref PO",
    "add-user U --role site --project P",
    "import schedule tasks.csv --project P",
]
PRINTING_JSON = [
    *("run", "settings", "items", "projects", "demands", "demands --revisions", "orders", "orders --new", "alerts"),
    *("plan", "plan A --days", "stock", "ledger B", "explain 1", "runs", "status", "rules", "check"),
    *("add-demand A 1 +9d --project P", "change-demand D --quantity 5", "import demands demands.csv"),
    *("suppliers", "locations", "deliveries", "users", "tasks"),
    *("report costs", "report nervousness", "report nervousness --changes"),
    *(
        f"report {report} --by {by}"
        for report in ("costs", "nervousness")
        for by in ("item", "project", "supplier", "location", "rule", "month", "day")
    ),
    *("backtest --rule ww --to +30d", "backtest --rule ww --to +30d --by item"),
    *(f"solve {name}.csv --order-cost 9 --holding-cost 1 --rule sm --steps" for name in ("periods", "demands")),
    *("ask rope '2 m' +9d --project P --note blue", "requests", "answer 1 --decline no", "offers"),
]
EXITING = [
    *("orders", "no-such-command", "orders --no-such-flag", "add-demand A 0 today", "add-demand Z 1 today", "init"),
    *("import demands missing.csv", "receive 99", "status", "status --today 2027-03-09", "check", "--help"),
    *("orders --db missing.db", "run --today 2027-02-01"),
]
CALLS = {
    **dict.fromkeys(("items", "projects", "demands", "orders", "plan", "stock", "alerts", "runs", "run"), ()),
    **dict.fromkeys(("report_costs", "report_nervousness", "backtest", "suppliers", "deliveries", "tasks"), ()),
    **dict.fromkeys(("requests", "offers"), ()),
    "ledger": ("B",),
    "explain": ("1",),
    "add_demand": ("A", 1, date(2027, 4, 1)),
}
ITEM_TERMS = {
    "name": "Board",
    "unit": "pc",
    "supplier": "Mill",
    "price": 2,
    "order_cost": 3,
    "holding_rate": "0.3",
    "holding_cost": 4,
    "lead_days": 5,
    "min_qty": 6,
    "multiple": 7,
    "max_qty": 8,
    "safety_stock": 9,
    "rule": "ww",
    "period_days": 10,
    "max_cover_days": 11,
    "merge_last_lot": True,
    "change_cost": 12,
    "max_ahead_value": 13,
    "perishable": True,
    "price_breaks": "100:0.5",
}
SUPPLIER_TERMS = {
    "delivery_cost": 1,
    "free_above": 2,
    "delivery_days": "tue,thu",
    "closed_days": "2027-03-18",
    "email": "sales@example.com",
    "address": "Mill Lane 1",
}


def facts():
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        company = Company("planner.db", Path(folder))
        return {
            *command_facts(cli, "planner"),
            *python_facts(),
            *output_facts(company),  # sets the company up for those that follow
            *web_facts(company.on("03-02")),
            *term_facts(company),
        }


def command_facts(command, path):
    yield f"command {path}"
    arguments = [param for param in command.params if isinstance(param, click.Argument)]
    for param in command.params:
        names = [f"argument {arguments.index(param) + 1}"] if param in arguments else param.opts + param.secondary_opts
        for name in names:
            shape = "flag" if getattr(param, "is_flag", False) else "value"
            yield f"{path}: takes {name} as a {shape}"
            if param.multiple or param.nargs == -1:
                yield f"{path}: {name} may be repeated"
            if param.required:
                yield f"{path}: requires {name}"
            if isinstance(param.default, str | int | float) and param.default is not False:
                yield f"{path}: {name} is {param.default!r} by default"
            if param.envvar:
                yield f"{path}: {name} is also {param.envvar}"
            yield from (f"{path}: {name} may be {choice}" for choice in getattr(param.type, "choices", ()))
    for name, below in getattr(command, "commands", {}).items():
        yield from command_facts(below, f"{path} {name}")


def python_facts():
    for name in planner.__all__:
        thing = getattr(planner, name)
        yield f"python {name}"
        if not inspect.isclass(thing):
            yield from signature_facts(name, thing)
        elif issubclass(thing, Exception):
            yield from (f"{name}: is a {base.__name__}" for base in thing.__mro__)
            yield f"{name}: says {thing('its message')}"
        else:
            yield from signature_facts(name, thing)
            if dataclasses.is_dataclass(thing):
                yield from (f"{name}: has {field.name}" for field in dataclasses.fields(thing))
            for member, function in inspect.getmembers(thing, inspect.isroutine):
                if not member.startswith("_") or member in ("__enter__", "__exit__"):
                    yield f"python {name}.{member}"
                    yield from signature_facts(f"{name}.{member}", function)


def signature_facts(name, function):
    for place, parameter in enumerate(inspect.signature(function).parameters.values()):
        if parameter.kind in (parameter.VAR_KEYWORD, parameter.VAR_POSITIONAL):
            yield f"{name}: takes any {parameter.kind.description}"
            continue
        yield f"{name}: takes {parameter.name}"
        if parameter.kind is parameter.POSITIONAL_OR_KEYWORD:
            yield f"{name}: takes {parameter.name} in place {place}"
        if parameter.default is parameter.empty:
            yield f"{name}: requires {parameter.name}"
        else:
            yield f"{name}: {parameter.name} is {parameter.default!r} by default"


def output_facts(company):
    company.file("item,quantity,due\nA,3,2027-03-15\nA,4,2027-03-16\n", "demands.csv")
    company.file("period,quantity\n1,3\n2,4\n", "periods.csv")
    company.file("task,start,finish\nT,2027-04-01,2027-04-02\n", "tasks.csv")
    for line in SET_UP:
        company(line)
    for line in PRINTING_JSON:
        rows = json.loads(company.attempt(f"{line} --format json").stdout)
        assert rows, f"`{line}` gave no row to take fields from"
        yield from field_facts(f"`{line}`", rows)
    yield from (f"setting {key}" for key in company.rows("settings", "key"))
    yield from (f"rule {rule}" for rule in company.rows("rules", "rule"))
    yield from (f"`{line}`: exits with {company.attempt(line).exit_code}" for line in EXITING)
    with planner.Planner(company.db, today=date(2027, 3, 2)) as opened:
        for method, arguments in CALLS.items():
            result = getattr(opened, method)(*arguments)
            assert result, f"Planner.{method} gave no row to take fields from"
            yield f"Planner.{method}: returns a {type(result).__name__}"
            yield from field_facts(f"Planner.{method}", result if isinstance(result, list) else [result])


def term_facts(company):
    """The names that `Planner` takes as **terms, which its signatures do not show."""
    with planner.Planner(company.db, today=company.today) as opened:
        required = {"price": 1, "order_cost": 1}
        for name, value in ITEM_TERMS.items():
            opened.add_item(name, **required | {name: value})
            opened.add_item(f"edited {name}", **required)
            opened.edit_item(f"edited {name}", **{name: value})
        for name, value in SUPPLIER_TERMS.items():
            opened.add_supplier(name, **{name: value})
            opened.add_supplier(f"edited {name}")
            opened.edit_supplier(f"edited {name}", **{name: value})
        for kind, rows, terms in (
            ("item", opened.items(), ITEM_TERMS),
            ("supplier", opened.suppliers(), SUPPLIER_TERMS),
        ):
            for row in rows:
                name = row[kind].removeprefix("edited ")
                if name in terms:
                    yield f"Planner: the {kind} `{row[kind]}` was given {terms[name]!r} and has {row[name]!r}"


def breaks(released, now):
    """What a program written against the release would miss, or would have to give besides."""
    gone = {fact for fact in released - now if ": requires " not in fact}
    known = {fact.partition(" ")[2] for fact in released if fact.startswith(("command ", "python ", "route "))}
    known |= {fact for fact in released if fact.startswith("schema ") and ":" not in fact}
    demanded = {fact for fact in now - released if ": requires " in fact and fact.partition(":")[0] in known}
    return sorted(gone | demanded)


if __name__ == "__main__":
    print(*sorted(facts()), sep="\n")
