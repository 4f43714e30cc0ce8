"""Upgrading, backing up and moving a company's database."""

from contextlib import closing
from datetime import datetime
from pathlib import Path

from planner.service.session import Progress, no_progress
from planner.store import copying, database
from planner.store.database import Database


def backup(source: Database, target: Path) -> str:
    source.format()  # any release's database may be backed up, but no stranger's file
    copying.back_up(source, target)
    return f"Backed up to {target}."


def upgrade(target: Database, now: datetime) -> str:
    from planner.store import migrating

    old, newest = target.format(), database.FORMATS[-1]
    if old == newest:
        return f"{target.name} is up to date (format {newest})."
    saved = ""
    with target.run_lock(wait=True):
        if target.path:
            copy = target.path.with_name(f"{target.path.name}.format-{old}.{now:%Y%m%d-%H%M%S}.bak")
            copying.back_up(target, copy)
            saved = f" The database as it was is in {copy}."
        migrating.upgrade(target)
    return f"Upgraded from format {old} to {newest}.{saved}"


def copy_to(source: Database, address: str, progress: Progress = no_progress) -> str:
    # No run may be half-way: the copy would hold some of tonight's orders but not the run's end.
    with closing(Database(address, may_create=True)) as target, source.run_lock(wait=True):
        rows = copying.copy_database(source, target, progress)
    return (
        f"Copied {rows:,} rows to {target.name}. Point every client and scheduler there and stop using "
        f"{source.name}: two live copies would order everything twice."
    )
