"""What a person says about a file, and what is remembered of that for the next one from the same source."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from planner.errors import InputError
from planner.files import LAYOUTS, Layout, ReadOptions, with_item_columns, with_offer_columns
from planner.service import values
from planner.service.actor import Transaction
from planner.store.imports import remembered_options
from planner.units import to_date

PAST, MERGE = ("history", "overdue"), ("replace", "add")  # the answers that an import may ask for
_READING = ("sheet", "mapping", "date_order", "decimal_mark", "encoding", "defaults", "only", "negate")


@dataclass(frozen=True)
class Choices:
    reading: ReadOptions = field(default_factory=ReadOptions)
    new_items: bool = False
    skip_bad: Path | None = None  # where the rows that are passed over go
    source: str | None = None
    offers: bool = False
    # The rest concern this file alone.
    dry_run: bool = False
    history: bool = False
    overdue: bool = False
    replace: bool = False
    add: bool = False
    relabel: bool = False
    notice_days: int | None = None
    at: str | None = None
    on: str | None = None

    def __post_init__(self) -> None:
        if self.history and self.overdue:
            text = "Rows past due are either history or overdue. Choose one."
            raise InputError(text, code="conflicting_choices", field="past", choices=PAST)
        if self.replace and self.add:
            text = "A file either replaces earlier imports or adds to them. Choose one."
            raise InputError(text, code="conflicting_choices", field="merge", choices=MERGE)
        if self.notice_days is not None:
            values.whole(self.notice_days, "notice_days")
        if self.skip_bad and self.skip_bad.suffix.lower() not in (".csv", ".tsv", ".xlsx"):
            text = f"Cannot write {self.skip_bad}: the name must end in .csv, .tsv or .xlsx."
            raise InputError(text, code="cannot_write", field="skip_bad")

    def to_remember(self) -> str:
        kept = {name: value for name in _READING if (value := getattr(self.reading, name))}
        kept |= {"offers": True} if self.offers else {}
        return json.dumps(
            kept | {"new_items": self.new_items, "skip_bad": self.skip_bad and str(self.skip_bad.resolve())}
        )


def with_remembered(tx: Transaction, kind: str, choices: Choices) -> Choices:
    """What is given now goes before what the source remembers."""
    stored = remembered_options(tx.connection, values.name(choices.source, "source"), kind) if choices.source else None
    if not stored:
        return choices
    kept = json.loads(stored)
    reading: dict[str, Any] = {}
    for name in kept.keys() & set(_READING):
        given = getattr(choices.reading, name)
        reading[name] = {**kept[name], **given} if isinstance(given, Mapping) else given or kept[name]
    if "defaults" in reading:  # an empty value forgets one
        reading["defaults"] = {name: value for name, value in reading["defaults"].items() if value}
    skip_bad = choices.skip_bad or (Path(kept["skip_bad"]) if kept["skip_bad"] else None)
    new_items = choices.new_items or kept["new_items"]
    choices = replace(choices, offers=choices.offers or "offers" in kept)
    return replace(choices, reading=replace(choices.reading, **reading), new_items=new_items, skip_bad=skip_bad)


def how_to_read(tx: Transaction, kind: str, choices: Choices) -> tuple[Layout, ReadOptions]:
    """With the company's habits filled in."""
    layout, reading = LAYOUTS[kind], choices.reading
    if choices.offers:
        if kind != "prices":
            raise InputError("Only a file of prices can be read as offers.", code="not_for_this_kind", field="offers")
        layout = with_offer_columns(layout)
    defaults = {name.strip().lower().replace("-", "_"): text for name, text in reading.defaults.items()}
    if choices.new_items or any(name not in layout for name in defaults):
        layout = with_item_columns(layout)
    for name, text in defaults.items():
        if name in layout and layout[name].kind == "date":
            defaults[name] = str(to_date(tx.day(text, name)))
    return layout, replace(
        reading,
        defaults=defaults,
        date_order=reading.date_order or tx.settings["date_order"],
        usual_mark=tx.settings["decimal"],
        today=to_date(tx.today),
        currency=tx.settings["currency"],
        zone=tx.settings["timezone"],
        workdays=len(tx.settings["workdays"]),
    )
