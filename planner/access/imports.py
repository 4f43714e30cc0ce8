"""Imports from an upload, which is kept between its preview and its import."""

import secrets
from collections.abc import Callable, Mapping
from dataclasses import asdict
from datetime import timedelta
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from planner.access.desk import Desk, Done, Right
from planner.errors import InputError
from planner.files import ReadOptions
from planner.service import credentials, values
from planner.service.commands import importing
from planner.service.results import Result
from planner.store.requests import Upload, forget_uploads, keep_upload, kept_upload

KINDS = list(importing.IMPORTERS)
_KEPT_FOR, _KEPT_FOR_EACH = timedelta(days=1), 5


def keep(desk: Desk, name: str, data: bytes) -> str:
    """Returns its key."""
    desk.require(Right.ENTER)
    key, upload = secrets.token_hex(16), Upload(values.text(name[-200:], "file"), data)
    with desk.actor.database.writing() as connection:
        forget_uploads(connection, credentials.now(-_KEPT_FOR))
        keep_upload(connection, desk.user.id, key, upload, credentials.now(), _KEPT_FOR_EACH)
    return key


def kept(desk: Desk, key: str) -> Upload:
    desk.require(Right.ENTER)
    with desk.actor.reading() as tx:
        if upload := kept_upload(tx.connection, desk.user.id, values.text(key, "upload")):
            return upload
    raise InputError("That file is no longer kept. Upload it again.", code="not_found", field="file")


def reading_of(given: Mapping[str, Any]) -> ReadOptions:
    """`map`, `set` and `only` are lists of FIELD=VALUE."""

    def pairs(name: str) -> dict[str, str]:
        texts = [values.text(text, name) for text in given.get(name) or ()]
        if any("=" not in text for text in texts):
            raise InputError("Write each as a name, an equals sign and a value.", code="bad_mapping", field=name)
        return dict(text.split("=", 1) for text in texts)

    texts = {
        name: values.text(given.get(name) or "", name) or None
        for name in ("sheet", "date_order", "encoding", "decimal")
    }
    return ReadOptions(
        *(texts["sheet"], pairs("map"), texts["date_order"], texts["decimal"], texts["encoding"]),
        defaults=pairs("set"),
        only=pairs("only"),
        negate=bool(given.get("negate")),
    )


def read(desk: Desk, kind: str, data: bytes, given: Mapping[str, Any]) -> Callable[[Desk], Done]:
    """Reads the file without holding up any writer, and returns the work that stores it."""
    desk.require(Right.BUY)
    if kind not in KINDS:
        raise InputError(
            f"Choose what the file holds: {', '.join(KINDS)}.", code="bad_choice", field="kind", choices=KINDS
        )
    flags: dict[str, Any] = {name: bool(given.get(name)) for name in ("new_items", "dry_run", "relabel")}
    flags |= {name: given.get("past") == name for name in ("history", "overdue")}
    flags |= {name: given.get("merge") == name for name in ("replace", "add")}
    flags |= {name: given.get(name) or None for name in ("source", "at", "on")}
    notice = given.get("notice_days")
    choices = importing.Choices(
        reading_of(given),
        skip_bad=Path("bad-rows.csv") if given.get("skip_bad") else None,
        notice_days=None if notice in (None, "") else values.whole(notice, "notice_days"),
        **flags,
    )
    with desk.office.heavy_work:
        file = importing.read_file(desk.actor, kind, data, choices)

    def store(desk: Desk) -> Done:
        with TemporaryDirectory() as folder:
            # Never the path that a source remembers from the command line.
            bad = Path(folder) / "bad-rows.csv"
            result = importing.import_file(desk.actor, file, bad_rows=bad)
            row = asdict(result.value) | {
                "how_it_was_read": file.table.notes,
                "bad_rows": keep(desk, bad.name, bad.read_bytes()) if bad.exists() else None,
            }
        warnings = [*file.table.warnings, *result.warnings]
        return Done(row, warnings) if choices.dry_run else desk.done("imported", kind, Result(None, warnings), row)

    return store
