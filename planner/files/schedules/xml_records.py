"""The few elements of a schedule's XML that are wanted. It is read as a stream, since most of a file is not."""

import re
import sys
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple
from xml.parsers.expat import ExpatError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser

from planner.errors import InputError, Notice
from planner.files.schedules.model import Record, damaged, odd_bytes

YES, NO = ("1", "true"), ("0", "false")
_DEEPEST = 50
_ENCODING = re.compile(rb"<\?xml[^>]*encoding=[\"']([\w-]+)")
_CONTROL_CHARACTER = re.compile(
    r"[\x00-\x08\x0b\x0c\x0e-\x1f]|&#x0*(?:[0-8bcef]|1[\da-f]);|&#0*(?:[0-8]|1[124-9]|2\d|3[01]);", re.IGNORECASE
)


class Shape(NamedTuple):
    """What is wanted of an element: the children that hold text, and those that hold more elements."""

    fields: set[str]
    parts: dict[str, "Shape"]


@dataclass(slots=True)
class Element:
    tag: str
    fields: Record = field(default_factory=dict)
    parts: list["Element"] = field(default_factory=list)

    def each(self, tag: str, *deeper: str) -> Iterator["Element"]:
        for part in self.parts:
            if part.tag == tag:
                yield from part.each(*deeper) if deeper else (part,)


def read_records(data: bytes, roots: Mapping[str, Shape]) -> tuple[Element, list[Notice]]:
    try:
        try:
            return _Reader(roots).read(data), []
        except ExpatError:
            return _Reader(roots).read(_without_odd_bytes(data)), [odd_bytes()]
    except InputError:
        raise
    except DefusedXmlException:
        raise _other_xml() from None
    except (ExpatError, ValueError, LookupError) as error:  # the last two for an encoding that expat lacks
        raise damaged(f"its XML is cut off or cannot be read ({str(error)[:100]})") from None


def _without_odd_bytes(data: bytes) -> str:
    declared = _ENCODING.search(data[:200])
    encoding = "utf-16" if 0 in data[:4] else declared[1].decode() if declared else "utf-8"
    return _CONTROL_CHARACTER.sub("\ufffd", data.decode(encoding, "replace"))


def _other_xml() -> InputError:
    text = "The file is XML or HTML, but not as Microsoft Project or Primavera saves it. "
    return InputError(f"{text}Use that, an XER file or a spreadsheet.", code="not_a_schedule", field="file")


class _Reader:
    def __init__(self, roots: Mapping[str, Shape]) -> None:
        self._document = Element("")
        self._open = [(self._document, Shape(set(), dict(roots)))]
        self._depth_below = 0  # the innermost open element that is kept
        self._field: str | None = None
        self._text: list[str] = []
        # With handlers on its expat parser, no tree is built, and its refusal of entities stays.
        self._parser = parser = DefusedXMLParser(forbid_dtd=True).parser
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.DefaultHandlerExpand = parser.CharacterDataHandler = None
        parser.CommentHandler = parser.ProcessingInstructionHandler = None

    def read(self, content: bytes | str) -> Element:
        self._parser.Parse(content, True)
        return self._document.parts[0]

    def _start(self, tag: str, _: object) -> None:
        if len(self._open) + self._depth_below > _DEEPEST:
            raise damaged(f"its elements lie over {_DEEPEST} deep")
        if not self._depth_below:
            name = tag.rpartition("}")[2]
            element, shape = self._open[-1]
            if name in shape.parts:
                element.parts.append(part := Element(sys.intern(name)))
                self._open.append((part, shape.parts[name]))
                return
            if name in shape.fields:
                self._field, self._text = sys.intern(name), []
                self._parser.CharacterDataHandler = self._text.append
            elif element is self._document:
                raise _other_xml()
        self._depth_below += 1

    def _end(self, _: str) -> None:
        if not self._depth_below:
            self._open.pop()
            return
        self._depth_below -= 1
        if self._field:
            if (text := "".join(self._text).strip()) and (text != "NA" or self._field in ("Name", "Id", "Code")):
                self._open[-1][0].fields[self._field] = text
            self._field = self._parser.CharacterDataHandler = None
