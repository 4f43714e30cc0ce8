import os
import shutil
import subprocess
import sys

import pytest

from tests.support.needs import ROOT, require


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.mark.parametrize("source", ["wheel", pytest.param("git", marks=pytest.mark.long)])
def test_the_demo_works_when_installed_outside_the_checkout(tmp_path, source):
    if source == "wheel":  # built from a source archive, so that is tested too
        run(sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path, ROOT)
        (package,) = tmp_path.glob("*.whl")
    else:
        require(shutil.which("git") and (ROOT / ".git").exists(), "A git checkout")
        package = f"git+{ROOT.as_uri()}"
    site = tmp_path / "site"
    run(sys.executable, "-m", "pip", "install", "--no-deps", "--no-build-isolation", "--target", site, package)
    elsewhere = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(site)}}
    where = "from planner.store.migrating import *; print(alembic_config().get_main_option('script_location'))"
    assert run(sys.executable, "-c", where, **elsewhere).strip() == str(site / "planner" / "_migrations")
    assert "total_cost" in run(site / "bin" / "planner", "demo", **elsewhere)
    assert "Materials report" in (tmp_path / "planner.html").read_text()
