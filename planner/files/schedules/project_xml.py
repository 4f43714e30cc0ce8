"""Microsoft Project's XML. It is read as a stream, since most of a file is assignments and calendars."""

import re
from typing import Any
from xml.parsers.expat import ExpatError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser

from planner.errors import InputError
from planner.files.schedules.model import Schedule, TaskList, damaged, first_day

_OF_PROJECT = {"StatusDate", "LastSaved"}
_OF_TASK = {"UID", "Name", "Start", "Finish", "ActualStart", "ActualFinish", "PercentComplete"}
_OF_TASK |= {"IsNull", "Active", "ExternalTask"}
_YES, _NO = ("1", "true"), ("0", "false")
_PROJECT, _PROJECT_FIELD, _TASK, _TASK_FIELD, _DEEPEST = 1, 2, 3, 4, 50  # depths of elements
_MOMENT = re.compile(r"\d{4}-\d\d-\d\d(?:T\d\d:\d\d:\d\d)?")


def read_project_xml(data: bytes) -> Schedule:
    # With handlers on its expat parser, no tree is built, and its refusal of entities stays.
    parser = DefusedXMLParser(forbid_dtd=True).parser
    reader = _Reader(parser)
    try:
        parser.Parse(data[:10_000], False)  # far enough to tell another kind of XML
        if b"Project" not in data[-10_000:].replace(b"\0", b""):
            raise damaged("it is cut off before its last line")
        parser.Parse(data[10_000:], True)
    except InputError:
        raise
    except DefusedXmlException:
        raise _other_xml() from None
    except (ExpatError, ValueError, LookupError) as error:  # the last two for an encoding that expat lacks
        raise damaged(f"its XML is cut off or cannot be read ({str(error)[:100]})") from None
    saved = _MOMENT.match(reader.project.get("LastSaved", ""))
    return Schedule(
        reader.found.tasks,
        status_date=first_day("the project", reader.project.get("StatusDate")),
        saved=saved[0] if saved else None,
        records_progress=any(task.has_started for task in reader.found.tasks),
        warnings=reader.found.warnings(),
    )


def _other_xml() -> InputError:
    text = "The file is XML or HTML, but not as Microsoft Project saves it. Use that, an XER file or a spreadsheet."
    return InputError(text, code="not_a_schedule", field="file")


class _Reader:
    def __init__(self, parser: Any) -> None:
        self.project: dict[str, str] = {}
        self.found = TaskList()
        self._parser = parser
        self._depth = 0
        self._in_tasks = False
        self._task: dict[str, str] = {}
        self._field: str | None = None
        self._text: list[str] = []
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.DefaultHandlerExpand = parser.CharacterDataHandler = None
        parser.CommentHandler = parser.ProcessingInstructionHandler = None

    def _start(self, tag: str, _: object) -> None:
        self._depth = depth = self._depth + 1
        if depth == _PROJECT_FIELD or (depth == _TASK_FIELD and self._in_tasks):  # a baseline's own Start lies deeper
            name = tag.rpartition("}")[2]
            self._in_tasks = depth == _TASK_FIELD or name == "Tasks"
            if name in (_OF_TASK if depth == _TASK_FIELD else _OF_PROJECT):
                self._field, self._text = name, []
                self._parser.CharacterDataHandler = self._text.append
        elif depth == _PROJECT and tag.rpartition("}")[2] != "Project":
            raise _other_xml()
        elif depth > _DEEPEST:
            raise damaged(f"its elements lie over {_DEEPEST} deep")

    def _end(self, _: str) -> None:
        if self._field:
            if (text := "".join(self._text).strip()) and (text != "NA" or self._field == "Name"):
                fields = self._task if self._in_tasks else self.project
                fields[self._field] = text
            self._field = self._parser.CharacterDataHandler = None
        elif self._depth == _TASK and self._in_tasks:
            self._keep(self._task)
            self._task = {}
        self._depth -= 1

    def _keep(self, task: dict[str, str]) -> None:
        if task.get("IsNull") in _YES or task.get("Active") in _NO or task.get("ExternalTask") in _YES:
            return
        if not (code := task.get("UID")):  # ID is only the row, and changes when one is inserted
            raise damaged("a task has no UID")
        if code != "0":  # which sums up the whole project
            start = first_day(f"task {code[:40]}", task.get("ActualStart"), task.get("Start"))
            finish = first_day(f"task {code[:40]}", task.get("ActualFinish"), task.get("Finish"))
            has_started = "ActualStart" in task or bool(task.get("PercentComplete", "").strip("0."))
            self.found.add(code, task.get("Name", ""), start, finish, has_started)
