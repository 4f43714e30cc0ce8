"""What some tests need from the machine. Without it they skip; under PLANNER_TEST_ALL they fail."""

import os
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


def require(found, what):
    if not found:
        (pytest.fail if os.environ.get("PLANNER_TEST_ALL") else pytest.skip)(f"{what} is absent")
    return found


def shared(name):
    """Real histories and published cases, which are kept beside the checkout and never in it."""
    path = ROOT.parent / "shared" / name
    require(path.exists(), f"../shared/{name}")
    return path
