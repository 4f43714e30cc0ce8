"""What a person says about a schedule's materials."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from planner.errors import InputError
from planner.files import LAYOUTS, ReadOptions
from planner.service.commands.importing.options import PAST


@dataclass(frozen=True)
class MaterialChoices:
    take: bool = False
    new_items: bool = False
    terms: Mapping[str, Any] = field(default_factory=dict)  # for new items, where the file has none
    past: str | None = None  # one of PAST
    add: bool = False  # tasks that look renumbered are other work

    def __post_init__(self) -> None:
        if not self.take and (self.new_items or self.past or self.add):
            text = "Those choices concern the schedule's materials. Take the materials too."
            raise InputError(text, code="materials_not_taken", field="materials")
        if self.terms and not self.new_items:
            text = f"{', '.join(self.terms)} can be set only for new items. Have those made, or leave it out."
            raise InputError(text, code="terms_without_items", field="new_items")
        if self.past not in (None, *PAST):
            raise InputError("Past materials are history or overdue.", code="bad_choice", field="past", choices=PAST)


def item_terms_among(reading: ReadOptions) -> tuple[ReadOptions, dict[str, str]]:
    """Parts the values that are set for a spreadsheet's columns from those for new items."""
    given = {name.strip().lower().replace("-", "_"): text for name, text in reading.defaults.items()}
    terms = {name: text for name, text in given.items() if name not in LAYOUTS["schedule"]}
    return replace(reading, defaults={name: text for name, text in given.items() if name not in terms}), terms
