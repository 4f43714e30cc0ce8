"""Upgrading, backing up and moving a company's database."""

from contextlib import closing
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from planner.progress import Progress, no_progress
from planner.store import copying, database
from planner.store.database import Database


class Upgrade(NamedTuple):
    old_format: str
    new_format: str
    backup: Path | None = None


class Copy(NamedTuple):
    rows: int
    target: str


def backup(source: Database, target: Path) -> None:
    source.format()  # any release's database may be backed up, but no stranger's file
    copying.back_up(source, target)


def upgrade(target: Database, now: datetime) -> Upgrade:
    from planner.store import migrating

    old, newest = target.format(), database.FORMATS[-1]
    if old == newest:
        return Upgrade(old, newest)
    copy = target.path and target.path.with_name(f"{target.path.name}.format-{old}.{now:%Y%m%d-%H%M%S}.bak")
    with target.run_lock(wait=True):
        if copy:
            copying.back_up(target, copy)
        migrating.upgrade(target)
    return Upgrade(old, newest, copy)


def copy_to(source: Database, address: str, progress: Progress = no_progress) -> Copy:
    # No run may be half-way: the copy would hold some of tonight's orders but not the run's end.
    with closing(Database(address, may_create=True)) as target, source.run_lock(wait=True):
        return Copy(copying.copy_database(source, target, progress), target.name)
