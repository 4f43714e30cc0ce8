"""What a person must settle about a header's columns.

Reading goes on with the likeliest column, so that whatever else is wrong can be told at once.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from planner.errors import InputError, Notice
from planner.files.formats.grid import Cell, Grid, column_letters
from planner.files.layouts import with_item_columns
from planner.files.phrases import either, listed, quoted
from planner.files.tables.claims import MAPPED, Claim, FieldFinder, Missing
from planner.files.tables.header import Header, Name
from planner.files.tables.samples import counts_up, filled_texts, is_long_code, is_number, is_value, looks_like, mostly
from planner.files.tables.vocabulary import is_likely

_MOST_RIVALS = 5


@dataclass
class Draft:
    """A header whose columns are being given their fields."""

    header: Header
    names: list[Name]
    claims: dict[str, Claim]
    below: list[list[Cell]]  # the first rows of data
    fields: FieldFinder
    grid: Grid

    @property
    def as_found(self) -> str:
        names = [quoted(name) for name in self.header.names if name]
        return f"Line {self.header.line_number} has {listed(names, most=30)}"

    @property
    def descriptions(self) -> list[int]:
        """The columns that would be an item's name, whether or not names are read."""
        name = FieldFinder(with_item_columns(self.fields.layout), self.fields.options).claims(self.names).get("name")
        return name.positions if name else []

    def lacks(self, field: str) -> bool:
        return Missing(field, field) in self.fields.missing(self.claims)

    def only_guess(self, field: str) -> int | None:
        """The field's column, if it has just one and no person chose it."""
        claim = self.claims.get(field)
        return claim.position if claim and claim.rank != MAPPED and len(claim.positions) == 1 else None

    def columns_like(self, field: str, taken: set[int]) -> list[int]:
        free = (position for position in range(len(self.names)) if position not in taken)
        return [position for position in free if looks_like(field, position, self.below)]

    def choices(self, positions: Iterable[int]) -> list[str]:
        return [self.header.unique_name(position) for position in positions]

    def ask_which(self, text: str, field: str, choices: Sequence[str]) -> None:
        self.grid.questions.append(Notice(text, "column_unclear", field, tuple(choices)))


def ask_about_columns(draft: Draft) -> None:
    _ask_for_missing(draft)
    _ask_about_rivals(draft)
    _ask_about_alternatives(draft)
    _ask_about_empty_dates(draft)
    _ask_about_row_numbers(draft)


def _ask_for_missing(draft: Draft) -> None:
    wide = draft.header.wide
    missing = draft.fields.missing([*draft.claims, "quantity", wide.field] if wide else draft.claims)
    if missing and not draft.claims and any(map(is_value, draft.header.names)):
        text = (
            f"No header row was found. {draft.as_found}. Add one, such as "
            f"{', '.join(wanted.wording for wanted in missing)}, "
            f"or map each column by its letter, as in {missing[0].field}=@A."
        )
        raise InputError(text, code="no_header", field="file")
    for wanted in missing:
        text = f"There is no column for {wanted.wording}."
        if wanted is missing[0]:
            text += f" {draft.as_found}."
        _ask_for(draft, wanted.field, text)


def _ask_for(draft: Draft, field: str, text: str) -> None:
    taken = {claim.position for other, claim in draft.claims.items() if other != "name"}
    fitting = draft.columns_like(field, taken | draft.header.wide_columns.keys())
    if field == "item":
        fitting = _likely_items(draft, fitting)
    if not fitting:
        draft.grid.questions.append(Notice(f"{text} Name it, or give one value for all rows.", "missing_column", field))
        return
    well_named = [position for position in fitting if is_likely(field, draft.header.names[position])]
    if field == "item":
        well_named = fitting[:1]
    likeliest_first = list(dict.fromkeys(well_named + fitting))
    choices = draft.choices(likeliest_first)
    draft.ask_which(f"{text} It may be {either(choices)}.", field, choices)
    if len(well_named or likeliest_first) == 1:
        draft.claims[field] = Claim(MAPPED, [likeliest_first[0]])


def _likely_items(draft: Draft, fitting: list[int]) -> list[int]:
    """Codes under a likely header, then descriptions, then the most varied texts. Never a kind of row."""
    names = draft.descriptions

    def likelihood(position: int) -> tuple[bool, bool, bool, int]:
        header, texts = draft.header.names[position], filled_texts(position, draft.below)
        is_named = is_likely("item", header) and not is_likely("other than item", header)
        is_code = is_named and mostly(map(is_long_code, texts))
        return is_code, position in names, is_named, len(set(texts))

    def could_be(position: int) -> bool:
        header, texts = draft.header.names[position], filled_texts(position, draft.below)
        if mostly(map(is_number, texts)):
            return is_likely("item", header) and not is_likely("price", header)
        return not is_likely("kind", header)

    return sorted(dict.fromkeys([*names, *filter(could_be, fitting)]), key=likelihood, reverse=True)


def _ask_about_rivals(draft: Draft) -> None:
    for field, claim in draft.claims.items():
        if len(claim.positions) > 1 and not draft.fields.layout[field].is_only_checked:
            claim.positions.sort(key=lambda position: not filled_texts(position, draft.below))  # empty ones last
            rivals = " and ".join(
                f"{quoted(draft.header.names[position])} ({column_letters(position)})"
                for position in claim.positions[:_MOST_RIVALS]
            )
            draft.ask_which(f"Columns {rivals} could each be the {field}.", field, draft.choices(claim.positions))


def _ask_about_alternatives(draft: Draft) -> None:
    present = [field for field in draft.fields.layout.one_of if field in draft.claims]
    if len(present) > 1:
        name = draft.header.names[draft.claims[present[0]].position]
        draft.ask_which(f"The file has both {' and '.join(present)}.", present[0], [name])


def _ask_about_empty_dates(draft: Draft) -> None:
    """Systems export a delivery date whether or not anybody fills it in."""
    due = draft.only_guess("due")
    if (
        due is None
        or filled_texts(due, draft.below)
        or "task" in draft.claims
        or "due" in draft.fields.options.defaults
    ):
        return
    if dated := draft.columns_like("due", taken={claim.position for claim in draft.claims.values()}):
        choices = draft.choices(dated)
        text = f"Column {quoted(draft.header.names[due])} is empty in the first rows."
        draft.ask_which(f"{text} The due date may be {either(choices)}.", "due", choices)
        draft.claims["due"] = Claim(MAPPED, [dated[0]])


def _ask_about_row_numbers(draft: Draft) -> None:
    """Item 1 of one bill of quantities is not item 1 of the next."""
    item = draft.only_guess("item")
    if item is None or draft.fields.layout.name != "demands":
        return
    numbers = [text for text in filled_texts(item, draft.below) if text.isdigit()]
    if len(numbers) < 3 or not counts_up(numbers, 1):
        return
    if draft.descriptions:
        described, numbered = draft.choices([draft.descriptions[0], item])
        text = f"Column {quoted(numbered)} runs 1, 2, 3, as if it only numbered the rows. "
        text += f"The item may be {quoted(described)}, or else {quoted(numbered)}."
        draft.ask_which(text, "item", [described, numbered])
