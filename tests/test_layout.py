import ast
import subprocess
import sys

from tests.support.needs import ROOT

# Each may import only those after it.
LAYERS = ["cli", "api", "reports", "simulation", "service", "files", "store", "planning", "rules", "units", "errors"]
IMPURE = {"sqlalchemy", "sqlite3", "click", "pandas", "os", "pathlib", "time", "logging"}


def imports():
    for path in (ROOT / "planner").rglob("*.py"):
        layer = path.relative_to(ROOT / "planner").parts[0].removesuffix(".py")
        for node in ast.walk(ast.parse(path.read_text())) if not layer.startswith("__") else ():
            if isinstance(node, ast.ImportFrom):
                yield from ((path.name, layer, f"{node.module}.{alias.name}") for alias in node.names)
            elif isinstance(node, ast.Import):
                yield from ((path.name, layer, alias.name) for alias in node.names)


def test_imports_point_one_way():
    ours = [(file, layer, name.split(".")[1]) for file, layer, name in imports() if name.startswith("planner.")]
    assert len(ours) > 300
    allowed = {layer: [*LAYERS[place:], "__version__"] for place, layer in enumerate(LAYERS)}
    assert [(file, target) for file, layer, target in ours if target not in allowed[layer]] == []


def test_planning_and_rules_are_pure():
    pure = [(file, name) for file, layer, name in imports() if layer in ("planning", "rules")]
    assert [(file, name) for file, name in pure if name.split(".")[0] in IMPURE] == []


def test_quick_commands_load_no_slow_library():
    def loaded(module):
        program = f"import sys, {module}; print(*sys.modules)"
        return set(subprocess.run([sys.executable, "-c", program], capture_output=True, text=True).stdout.split())

    slow = {"pandas", "numpy", "alembic", "holidays", "sqlalchemy.orm", "matplotlib"}
    assert loaded("planner.cli") & {"click", "sqlalchemy", *slow} == {"click"}
    assert loaded("planner.service.demands") & {"sqlalchemy", *slow} == {"sqlalchemy"}
