"""Importing an uploaded file. It is read without holding up any writer, and the work that stores it is returned."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, replace
from io import StringIO
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from planner.access.desk import BUYERS, SITES_AND_BUYERS, Desk, UseCase, Work, use_case
from planner.access.downloads import Download, as_download
from planner.errors import InputError
from planner.files import ReadOptions, write_template
from planner.files.schedules.codes import read_codes
from planner.progress import Stages, no_stages
from planner.service import values
from planner.service.commands import importing, requests, retying, schedules
from planner.service.commands.materials.choices import MaterialChoices, item_terms_among
from planner.service.commands.schedules import Slip
from planner.service.results import Result

KINDS = list(importing.IMPORTERS)
BAD_ROWS = "bad-rows.csv"

keep_upload = UseCase(SITES_AND_BUYERS, requests.keep_upload)
kept_upload = UseCase(SITES_AND_BUYERS, requests.kept_upload)


class Imported(NamedTuple):
    added: int
    changed: int
    cancelled: int
    unchanged: int
    skipped: int
    new_items: list[str]
    examples: list[str]
    read_back: list[str]
    how_it_was_read: Sequence[str]
    bad_rows: str | None  # the key of an upload that holds them


@use_case(BUYERS)
def import_file(
    desk: Desk, kind: str, data: bytes, given: Mapping[str, Any], stage: Stages = no_stages
) -> Work[Imported]:
    if kind not in KINDS:
        text = f"Choose what the file holds: {', '.join(KINDS)}."
        raise InputError(text, code="bad_choice", field="kind", choices=KINDS)
    choices = _choices(given)
    with desk.office.heavy_work:
        file = importing.read_file(desk, kind, data, choices, stage("Reading the file"))

    def store(desk: Desk) -> Result[Imported]:
        checking = stage("Checking the rows" if choices.dry_run else "Storing the rows")
        with TemporaryDirectory() as folder:
            bad = Path(folder) / BAD_ROWS  # never the path that a source remembers from the command line
            result = importing.import_file(desk, file, checking, bad_rows=bad)
            key = keep_upload(desk, bad.name, bad.read_bytes()) if bad.exists() else None
        row = Imported(**asdict(result.value), how_it_was_read=file.table.notes, bad_rows=key)
        if not choices.dry_run:
            requests.note_change(desk, "imported", kind)
        return Result(row, [*file.table.warnings, *result.warnings])

    return store


@use_case(BUYERS)
def template(desk: Desk, kind: str) -> Download:
    kind = values.one_of(kind, "kind", KINDS)
    return as_download(f"{kind}.xlsx", lambda file: write_template(file, kind, StringIO()))


@use_case(SITES_AND_BUYERS)
def import_schedule(desk: Desk, project: str, data: bytes, given: Mapping[str, Any]) -> Work[Slip]:
    name, dry_run = desk.project(project).name, bool(given.get("dry_run"))
    reading, terms = item_terms_among(_reading(given))
    if given.get("new_items") or terms:
        desk.require(import_file)  # as only those who may import items make them, or set their prices
    materials = MaterialChoices(
        take=bool(given.get("materials")),
        new_items=bool(given.get("new_items")),
        terms=terms,
        past=given.get("past") or None,
        add=given.get("merge") == "add",
    )
    with desk.office.heavy_work:
        schedule = schedules.read_file(desk, data, reading, _text(given, "which"))

    def store(desk: Desk) -> Result[Slip]:
        result = schedules.store_schedule(
            desk, schedule, name, dry_run=dry_run, older=bool(given.get("older")), materials=materials
        )
        if not dry_run:
            requests.note_change(desk, "imported the schedule of", f"project {name}")
        return replace(result, value=_own_part(desk, result.value)) if desk.is_limited else result

    return store


@use_case(SITES_AND_BUYERS)
def retie(desk: Desk, project: str, codes: bytes | None, dry_run: bool) -> Result[list[retying.Retied]]:
    """`codes` is a file of old and new codes."""
    name = desk.project(project).name
    result = retying.retie(desk, name, read_codes(codes, ReadOptions()) if codes is not None else None, dry_run=dry_run)
    return result if dry_run else desk.done("re-tied the demand of", f"project {name}", result, result.value)


def _own_part(desk: Desk, slip: Slip) -> Slip:
    """A slip can make other projects late, through the stock that they share."""
    projects, locations = set(desk.project_names), set(desk.locations.values())
    return slip._replace(
        orders=[order for order in slip.orders if order.location in locations],
        missed=[demand for demand in slip.missed if demand.project in projects],
    )


def _choices(given: Mapping[str, Any]) -> importing.Choices:
    notice = given.get("notice_days")
    return importing.Choices(
        _reading(given),
        new_items=bool(given.get("new_items")),
        skip_bad=Path(BAD_ROWS) if given.get("skip_bad") else None,
        source=given.get("source") or None,
        offers=bool(given.get("offers")),
        dry_run=bool(given.get("dry_run")),
        history=given.get("past") == "history",
        overdue=given.get("past") == "overdue",
        replace=given.get("merge") == "replace",
        add=given.get("merge") == "add",
        relabel=bool(given.get("relabel")),
        notice_days=None if notice in (None, "") else values.whole(notice, "notice_days"),
        at=given.get("at") or None,
        on=given.get("on") or None,
    )


def _reading(given: Mapping[str, Any]) -> ReadOptions:
    return ReadOptions(
        sheet=_text(given, "sheet"),
        mapping=_pairs(given, "map"),
        date_order=_text(given, "date_order"),
        decimal_mark=_text(given, "decimal"),
        encoding=_text(given, "encoding"),
        defaults=_pairs(given, "set"),
        only=_pairs(given, "only"),
        negate=bool(given.get("negate")),
    )


def _text(given: Mapping[str, Any], name: str) -> str | None:
    return values.text(given.get(name) or "", name) or None


def _pairs(given: Mapping[str, Any], name: str) -> dict[str, str]:
    """From a list of FIELD=VALUE."""
    texts = [values.text(text, name) for text in given.get(name) or ()]
    if any("=" not in text for text in texts):
        raise InputError("Write each as a name, an equals sign and a value.", code="bad_mapping", field=name)
    return dict(text.split("=", 1) for text in texts)
