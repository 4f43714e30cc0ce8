"""The rules of the structure. Each is shown to fail on a small tree that breaks it."""

import ast
import re
import subprocess
import sys
from functools import cache
from typing import NamedTuple

import pytest

from planner.cli import cli
from planner.cli.wording import FIXES
from tests.support.needs import ROOT

FRONT_ENDS = ["cli", "api", "web"]
# Each may import only itself and those after it.
LAYERS = [
    *(
        *FRONT_ENDS,
        "access",
        "reports",
        "service.commands",
        "service.nightly",
        "service.queries",
        "service",
        "simulation",
    ),
    *("files", "store", "planning", "rules", "fields", "roles", "progress", "units", "errors"),
]
IMPURE = {"click", "pandas", "os", "pathlib", "time", "logging"}
SQL = ("sqlalchemy", "alembic", "sqlite3", "psycopg", "planner.store.tables", "planner.store.bulk")
COMMANDS = "|".join(cli.commands)
HYPHENATED = "|".join(name for name in cli.commands if "-" in name)
FLAG_OR_COMMAND = re.compile(rf"(?<![\w(-])--[a-z]|[`>]planner\b|`(?:{COMMANDS})\b|\b(?:{HYPHENATED})\b")


class Module(NamedTuple):
    name: str
    layer: str
    nodes: list


def layer_of(name):
    return next((layer for layer in LAYERS if f"{name}.".startswith(f"planner.{layer}.")), None)


@cache
def modules(root):
    paths = [path for path in (root / "planner").rglob("*.py") if not path.match("planner/__*__.py")]
    names = [".".join(path.relative_to(root).with_suffix("").parts) for path in paths]
    return [
        Module(name, layer_of(name), list(ast.walk(ast.parse(path.read_text()))))
        for name, path in zip(names, paths, strict=True)
    ]


def imports(root):
    for module in modules(root):
        for node in module.nodes:
            if isinstance(node, ast.ImportFrom):
                package = module.name.rsplit(".", node.level)[0] if node.level else None
                yield from ((module, ".".join(filter(None, (package, node.module, a.name)))) for a in node.names)
            elif isinstance(node, ast.Import):
                yield from ((module, alias.name) for alias in node.names)


def imports_that_point_up(root):
    return [
        (module.name, name)
        for module, name in imports(root)
        if name.startswith("planner.") and name != "planner.__version__"
        if layer_of(name) not in LAYERS[LAYERS.index(module.layer) :]
    ]


def pages_that_bypass_the_roles(root):
    """Of the service, the web app may only name classes and constants, and log users in."""
    return [
        (module.name, name)
        for module, name in imports(root)
        if module.layer == "web" and name.startswith(("planner.service", "planner.store", "planner.planning"))
        if not re.search(r"^planner\.service\..*\.([A-Z]\w*|logins)$", name)
    ]


def access_that_bypasses_the_service(root):
    return [
        (module.name, name)
        for module, name in imports(root)
        if module.layer == "access" and layer_of(name) in ("store", "planning") and not name.endswith(".Database")
    ]


def records_read_by_position(root):
    """A slice of a record's fields. A new field would shift its meaning."""
    return [
        (module.name, node.lineno)
        for module in modules(root)
        for node in module.nodes
        if isinstance(node, ast.Subscript) and isinstance(node.slice, ast.Slice)
        if re.search(r"(\b_fields|\bfields\(\w+\))$", ast.unparse(node.value))
    ]


def sql_outside_the_store(root):
    found = [(module, name) for module, name in imports(root) if name.startswith(SQL)]
    running = {"execute", "exec_driver_sql", "scalar", "scalars"}
    found += [(m, node.attr) for m in modules(root) for node in m.nodes if getattr(node, "attr", None) in running]
    return [(module.name, name) for module, name in found if module.layer != "store"]


def flags_below_the_front_ends(root):
    texts = [(path.name, path.read_text()) for path in (root / "planner" / "reports").rglob("*.html")]
    for module in (module for module in modules(root) if module.layer not in FRONT_ENDS):
        docstrings = [node.value for node in module.nodes if isinstance(node, ast.Expr)]
        constants = (node for node in module.nodes if isinstance(node, ast.Constant) and node not in docstrings)
        texts += [(module.name, node.value) for node in constants if isinstance(node.value, str)]
    return [
        (name, text)
        for name, text in texts
        if FLAG_OR_COMMAND.search(text.replace("pg_dump --format=custom --file", ""))
    ]


def errors_without_a_code(root):
    calls = ((module, node) for module in modules(root) for node in module.nodes if isinstance(node, ast.Call))
    return [
        (module.name, call.lineno)
        for module, call in calls
        if getattr(call.func, "id", None) in ("InputError", "PlannerError", "DatabaseError", "OrderStateError")
        if "code" not in [keyword.arg for keyword in call.keywords]
    ]


def impure_imports(root):
    pure = [(module, name) for module, name in imports(root) if module.layer in ("planning", "rules")]
    found = [(module, name) for module, name in pure if name.split(".")[0] in IMPURE]
    found += [(m, name) for m, name in imports(root) if m.layer == "simulation" and layer_of(name) == "store"]
    return [(module.name, name) for module, name in found]


BREACHES = [
    (access_that_bypasses_the_service, "access/a.py", "from planner.store.orders import named_orders"),
    (records_read_by_position, "store/a.py", "columns = Order._fields[1:]"),
    (records_read_by_position, "store/a.py", "columns = fields(Order)[:-2]"),
    (pages_that_bypass_the_roles, "web/a.py", "from planner.service.queries.orders import list_orders"),
    (imports_that_point_up, "store/a.py", "from planner.service import values"),
    (imports_that_point_up, "service/queries/a.py", "def late():\n    from ..commands import items"),
    (sql_outside_the_store, "reports/a.py", "from sqlalchemy import select"),
    (sql_outside_the_store, "service/a.py", "tx.connection.exec_driver_sql('SELECT 1')"),
    (flags_below_the_front_ends, "planning/a.py", "text = f'{item} moved. Say --at start.'"),
    (flags_below_the_front_ends, "files/a.py", "text = 'See `planner rules`.'"),
    (errors_without_a_code, "service/a.py", "raise InputError('No.')"),
    (impure_imports, "rules/a.py", "import os"),
    (impure_imports, "simulation/a.py", "from planner.store import points"),
]


@pytest.mark.parametrize("breaches", dict.fromkeys(rule for rule, _, _ in BREACHES))
def test_the_source_keeps_the_rule(breaches):
    assert len(list(imports(ROOT))) > 1000
    assert breaches(ROOT) == []


@pytest.mark.parametrize(("breaches", "file", "source"), BREACHES)
def test_a_breach_is_found(tmp_path, breaches, file, source):
    path = tmp_path / "planner" / file
    path.parent.mkdir(parents=True)
    path.write_text(source)
    assert len(breaches(tmp_path)) == 1


def test_every_fix_that_the_command_line_knows_is_for_a_code_in_use():
    below = [module for module in modules(ROOT) if module.name != "planner.cli.wording"]
    assert set(FIXES) <= {node.value for module in below for node in module.nodes if isinstance(node, ast.Constant)}


def test_quick_commands_load_no_slow_library():
    def loaded(module):
        program = f"import sys, {module}; print(*sys.modules)"
        return set(subprocess.run([sys.executable, "-c", program], capture_output=True, text=True).stdout.split())

    slow = {"pandas", "numpy", "alembic", "holidays", "sqlalchemy.orm", "matplotlib"}
    assert loaded("planner.cli") & {"click", "sqlalchemy", *slow} == {"click"}
    assert loaded("planner.service.commands.demands") & {"sqlalchemy", *slow} == {"sqlalchemy"}
