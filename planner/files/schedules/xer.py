"""Primavera's XER: tables of tab-separated lines. %T names one, %F its fields, %R is a row and %E the end."""

import codecs
import io
import re
from collections import Counter
from collections.abc import Iterator

from planner.errors import InputError
from planner.files.formats.decoding import decode
from planner.files.phrases import listed, quoted
from planner.files.schedules.model import Schedule, TaskList, damaged, first_day

Record = dict[str, str]

# In order of preference. Once work has begun, its early dates only say where the rest of it lies.
_STARTS = ("act_start_date", "early_start_date", "restart_date", "target_start_date")
_FINISHES = ("act_end_date", "early_end_date", "reend_date", "target_end_date")
_WANTED = {
    "PROJECT": {"proj_id", "proj_short_name", "last_recalc_date", "export_flag"},
    "TASK": {"proj_id", "task_code", "task_name", "status_code", *_STARTS, *_FINISHES},
}
_EXPORTED_ON = re.compile(rb"ERMHDR\t[^\t\n]*\t(\d{4}-\d\d-\d\d)")


def read_xer(data: bytes, encoding: str | None, which: str | None) -> Schedule:
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) or data[:12].count(0) > 3:
        data, encoding = decode(data, encoding).utf8, "utf-8"
    if not data[-1000:].rstrip(b" \t\r\n\0\x1a").endswith(b"\n%E"):
        raise damaged("it is cut off before its last line")
    decoded = decode(_wanted_lines(data), encoding)
    projects: dict[str, Record] = {}
    activities: dict[str, list[Record]] = {}
    for table, record in _records(decoded.utf8.decode()):
        if table == "PROJECT":
            projects[record.get("proj_id", "")] = record
        else:
            activities.setdefault(record.get("proj_id", ""), []).append(record)
    if not activities:
        return Schedule([])
    chosen = _choose({key: projects.get(key, {}) for key in activities}, which)
    found = TaskList()
    for record in activities[chosen]:
        if not (code := record.get("task_code")):
            raise damaged("an activity has no ID")
        start, finish = (first_day(f"activity {code[:40]}", *map(record.get, names)) for names in (_STARTS, _FINISHES))
        has_started = "act_start_date" in record or record.get("status_code") in ("TK_Active", "TK_Complete")
        found.add(code, record.get("task_name", ""), start, finish, has_started)
    data_date = first_day("the project", projects.get(chosen, {}).get("last_recalc_date"))
    exported = _EXPORTED_ON.search(data[:200])
    warnings = [decoded.warning, *found.warnings()] if decoded.warning else found.warnings()
    saved = exported[1].decode() if exported else None
    return Schedule(found.tasks, status_date=data_date, saved=saved, records_progress=True, warnings=warnings)


def _wanted_lines(data: bytes) -> bytes:
    """Other tables hold currency signs and binary notes that no code page reads. Their lines are left blank."""
    kept, is_wanted = bytearray(), False
    for line in io.BytesIO(data):
        if line.startswith(b"%T"):
            is_wanted = line[2:].strip().decode("latin-1") in _WANTED
        kept += line.replace(b"\0", b"") if is_wanted else b"\n"
    return bytes(kept)


def _records(text: str) -> Iterator[tuple[str, Record]]:
    """With only the wanted fields that are filled in."""
    table, width = "", 0
    wanted: dict[int, str] = {}  # by position
    # A line that has no mark goes on from a line break in a name.
    for line in re.split(r"\n(?=%[TFRE]\b)", text):
        mark, *cells = line.rstrip("\r\n").split("\t")
        if mark == "%T":
            table, width = "".join(cells).strip(), 0
        elif mark == "%F":
            width = len(cells)
            wanted = {position: name for position, name in enumerate(cells) if name in _WANTED.get(table, ())}
        elif mark == "%R" and width and len(cells) > max(wanted, default=0) and not any(cells[width:]):
            texts = {name: cells[position].strip() for position, name in wanted.items()}
            yield table, {name: text.replace('""', '"') for name, text in texts.items() if text}
        elif mark.strip() not in ("", "%E"):
            raise damaged(f"a row of its table {table[:20]} does not fit the table's fields")


def _choose(projects: dict[str, Record], which: str | None) -> str:
    """Projects that are only linked to come along, marked as not exported."""
    exported = {key: project for key, project in projects.items() if project.get("export_flag") != "N"} or projects
    names = {key: project.get("proj_short_name", key) for key, project in exported.items()}
    counts = Counter(name.casefold() for name in names.values())
    keys = {name if counts[name.casefold()] == 1 else f"{name} ({key})": key for key, name in names.items()}
    matching = [key for name, key in keys.items() if not which or name.casefold() == which.strip().casefold()]
    if len(matching) == 1:
        return matching[0]
    lack = f"has no project {quoted(which)}. It holds" if which else "holds several projects:"
    text = f"The file {lack} {listed([*map(quoted, keys)], most=30)}. Say which to read."
    raise InputError(text, code="project_unclear", field="which", choices=keys)
