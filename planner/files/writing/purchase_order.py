"""What a purchase order says, whichever form it takes.

Each copy that is sent is stored as JSON. So these fields' names are part of the database format, and a new one needs
a default.
"""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal


@dataclass(frozen=True)
class Party:
    name: str
    address: str | None = None
    email: str | None = None
    contact: str | None = None

    def lines(self) -> list[str]:
        texts = filter(None, (self.name, self.address, self.contact, self.email))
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
        return f"{self.title} for {self.due}" + (f", from {self.buyer.name}" if self.buyer.name else "")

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
            sentences.append(f"This is not a new order. It replaces every earlier version of {self.number}.")
        return " ".join(sentences)

    def parties(self) -> dict[str, list[str]]:
        return {"Supplier": self.supplier.lines(), "Buyer": self.buyer.lines(), "Deliver to": self.place.lines()}

    def totals(self) -> dict[str, Decimal]:
        goods = sum((line.value for line in self.lines), Decimal("0.00"))
        total = f"Total before tax{f', {self.currency}' if self.currency else ''}"
        return {"Goods": goods, "Delivery": self.delivery_cost, total: goods + self.delivery_cost}

    def as_text(self) -> str:
        lines = [
            f"{line.order}: {line.quantity:f} {line.unit} {line.item} {line.name} at {line.price:f}. {line.remark}"
            for line in self.lines
        ]
        where = f"Delivery on {self.due:%A %Y-%m-%d} to {', '.join(self.place.lines())}."
        parts = [self.title, self.notice, where, "\n".join(" ".join(line.split()) for line in lines)]
        closing = f"Please quote {self.number} on the delivery note and the invoice. The attachments say the same."
        return "\n\n".join(filter(None, [*parts, closing, "\n".join(self.buyer.lines())]))
