"""Building schedules, whose format is told from the content."""

import codecs

from planner.errors import InputError
from planner.files import limits
from planner.files.schedules.model import Assignment, Material, Schedule, ScheduledTask
from planner.files.schedules.primavera_xml import PRIMAVERA_SHAPE, read_primavera_xml
from planner.files.schedules.project_xml import PROJECT_SHAPE, read_project_xml
from planner.files.schedules.sheet import read_sheet
from planner.files.schedules.xer import read_xer
from planner.files.schedules.xml_records import read_records
from planner.files.table import ReadOptions

__all__ = ["Assignment", "Material", "Schedule", "ScheduledTask", "read_schedule"]

_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"  # what both .mpp and .xls are kept in
_XLS_STREAMS = tuple(name.encode("utf-16-le") for name in ("Workbook\0", "Book\0"))


def read_schedule(data: bytes, options: ReadOptions, which: str | None = None) -> Schedule:
    """`which` chooses among the projects of a file that has several."""
    if len(data) > limits.FILE_BYTES:
        raise limits.too_large_a_schedule(f"{limits.FILE_BYTES // limits.MEGABYTE} MB")
    if _is_mpp(data):
        text = "This is Microsoft Project's own format (.mpp), which cannot be read. In Project, choose File, "
        raise InputError(f"{text}Save As and the type XML Format, and use that file.", code="mpp_file", field="file")
    head = data[:400].replace(b"\0", b"").lstrip(codecs.BOM_UTF8 + codecs.BOM_UTF16 + b" \t\r\n")
    if head.startswith((b"ERMHDR", b"%T\t")):
        schedule = read_xer(data, options.encoding, which)
    elif head.startswith(b"<"):
        schedule = _read_xml(data, which)
    else:
        schedule = read_sheet(data, options)
    if not schedule.tasks:
        raise InputError("The file has no task with a date. Export the whole schedule.", code="no_tasks", field="file")
    return schedule


def _read_xml(data: bytes, which: str | None) -> Schedule:
    root, warnings = read_records(data, {"Project": PROJECT_SHAPE, "APIBusinessObjects": PRIMAVERA_SHAPE})
    schedule = read_project_xml(root) if root.tag == "Project" else read_primavera_xml(root, which)
    return schedule._replace(warnings=[*warnings, *schedule.warnings])


def _is_mpp(data: bytes) -> bool:
    return data.startswith(_COMPOUND_FILE) and (
        b"MSProject.MPP" in data or not any(name in data for name in _XLS_STREAMS)
    )
