"""What a purchase order says, whichever form it takes.

Each copy that is sent is stored as JSON. So these fields' names are part of the database format, and a new one needs
a default.
"""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from planner.files.writing.scripts import isolated

_LONGEST_NAME_IN_A_SUBJECT = 100


def one_line(text: str) -> str:
    return " ".join(text.split())


def decimal_places(number: Decimal) -> int:
    return max(0, -int(number.as_tuple().exponent))


@dataclass(frozen=True)
class Party:
    name: str
    address: str | None = None
    email: str | None = None
    contact: str | None = None

    def lines(self) -> list[str]:
        texts = filter(None, (self.name, self.address, self.contact and f"Contact: {self.contact}", self.email))
        return [line.strip() for text in texts for line in text.splitlines() if line.strip()]


@dataclass(frozen=True)
class PaperLine:
    order: str
    item: str
    name: str
    quantity: Decimal  # that is to come, as far as anyone has seen
    unit: str
    price: Decimal
    value: Decimal  # of that quantity, with the currency's decimals
    due: date
    received: Decimal = Decimal(0)  # that a person has seen come
    projects: str = ""
    note: str = ""
    remark: str = ""  # how it differs from the copy before, and what keeps it from being delivered twice
    is_changed: bool = False  # since the copy before
    in_packs: str = ""  # the quantity again
    pack_price: str = ""  # if it was given so, in which case `price` may be rounded
    supplier_code: str = ""  # the supplier's own, for the item

    def as_text(self) -> str:
        unit, item, name = map(isolated, (self.unit, self.item, self.name))
        packed = f"({isolated(self.in_packs)})" if self.in_packs else ""
        price = isolated(self.pack_price) if self.pack_price else f"{self.price:f}"
        goods = f"{self.quantity:f} {unit} {packed} {item} {name} at {price}"
        facts = [f"{self.order}: {goods}, {'due' if self.quantity else 'was due'} {self.due}."]
        if self.supplier_code:
            facts.append(f"Your code: {isolated(self.supplier_code)}")
        if self.remark:
            facts.append(f"{self.remark}.")
        if self.received:
            facts.append(f"Received so far: {self.received:f} {unit}")
        if self.projects:
            facts.append(f"Projects: {isolated(self.projects)}")
        if self.note:
            facts.append(f"Note: {isolated(self.note)}")
        return ("** " if self.is_changed else "") + "\n    ".join(map(one_line, facts))


@dataclass(frozen=True)
class Paper:
    number: str
    revision: int  # 0 for the first version
    is_copy: bool
    dated: date
    due: date  # of its first line that is to come
    buyer: Party
    supplier: Party
    place: Party
    lines: tuple[PaperLine, ...]
    delivery_cost: Decimal  # with the currency's decimals
    currency: str
    changes: tuple[str, ...] = ()  # from the copy before, other than in a line

    @property
    def is_cancellation(self) -> bool:
        return not any(line.quantity for line in self.lines)

    @property
    def title(self) -> str:
        if self.is_cancellation:
            return f"Cancellation of purchase order {self.number}"
        if self.revision:
            return f"Revision {self.revision} of purchase order {self.number}"
        return f"Purchase order {self.number}"

    @property
    def subject(self) -> str:
        first, last, buyer = self.dates[0], self.dates[-1], one_line(self.buyer.name)
        if len(buyer) > _LONGEST_NAME_IN_A_SUBJECT:
            buyer = f"{buyer[:_LONGEST_NAME_IN_A_SUBJECT]}..."
        when = first if first == last else f"{first} to {last}"
        return f"{self.title} for {when}" + (f", from {buyer}" if buyer else "")

    @property
    def dates(self) -> list[date]:
        """On which something is to come; of a cancellation, on which something was."""
        lines = [line for line in self.lines if line.quantity] or [line for line in self.lines if line.is_changed]
        return sorted({line.due for line in lines}) or [self.due]

    @property
    def when(self) -> str:
        """What follows "Deliver on"."""
        first, last = self.dates[0], self.dates[-1]
        if first == last:
            return f"{first:%A %Y-%m-%d}"
        return f"each line's own date ({first} to {last})"

    @property
    def file_name(self) -> str:
        return f"{self.number}-revision-{self.revision}" if self.revision else self.number

    @property
    def notice(self) -> str:
        """What keeps it from being taken for a second order."""
        if self.is_cancellation:
            return f"Deliver nothing more on {self.number}. A line that has moved is on the order named beside it."
        sentences = []
        if self.is_copy:
            sentences.append("This may be a copy of what you have. Do not deliver it twice.")
        if self.revision:
            sentences += [
                f"This is not a new order. It replaces every earlier version of {self.number}.",
                "If you have no earlier version, deliver what this one says.",
                "Each quantity is all that is still to come on its line: do not add it to an earlier one.",
                "If you have delivered more than is shown as received, deduct that.",
            ]
        return " ".join(sentences)

    def parties(self) -> dict[str, list[str]]:
        return {"Supplier": self.supplier.lines(), "Buyer": self.buyer.lines(), "Deliver to": self.place.lines()}

    def texts(self) -> list[str]:
        """All in it that a user may have written."""
        texts = [self.currency, *self.changes, *(text for party in self.parties().values() for text in party)]
        for line in self.lines:
            texts += [
                line.item,
                line.name,
                line.unit,
                line.projects,
                line.note,
                line.remark,
                line.in_packs,
                line.pack_price,
                line.supplier_code,
            ]
        return texts

    def totals(self) -> dict[str, Decimal]:
        goods = sum((line.value for line in self.lines), 0 * self.delivery_cost)
        total = f"Total before tax{f', {self.currency}' if self.currency else ''}"
        return {"Goods": goods, "Delivery": self.delivery_cost, total: goods + self.delivery_cost}

    def as_text(self) -> str:
        delivery = "Delivery was to be on" if self.is_cancellation else "Delivery on"
        where = f"{delivery} {self.when} to {', '.join(map(isolated, self.place.lines()))}."
        lines = "\n".join(line.as_text() for line in self.lines)
        legend = "** marks a line that has changed." if any(line.is_changed for line in self.lines) else ""
        parts = [self.title, self.notice, "\n".join(map(one_line, self.changes)), where, lines, legend]
        if not self.is_cancellation:
            parts.append("\n".join(f"{label}: {amount:f}" for label, amount in self.totals().items()))
            parts.append(f"Please quote {self.number} on the delivery note and the invoice.")
        return "\n\n".join(filter(None, [*parts, "The attachments say the same.", "\n".join(self.buyer.lines())]))
