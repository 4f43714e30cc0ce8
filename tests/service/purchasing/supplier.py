"""A supplier who knows only the workbooks that it was sent, and what it has itself said and delivered."""

import io
import re
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from python_calamine import CalamineWorkbook


@dataclass
class Promise:
    paper: str
    item: str
    total: int  # with what it has delivered
    due: date
    price: Decimal
    address: str
    delivered: int = 0

    @property
    def rest(self):
        return max(0, self.total - self.delivered)


class Supplier:
    def __init__(self):
        self.promises = {}  # by line number

    def read(self, workbook):
        rows = CalamineWorkbook.from_filelike(io.BytesIO(workbook)).get_sheet_by_index(0).to_python()
        title = rows[0][0]
        paper = re.search(r"DL-\d+", title)[0]
        address = re.search(r"Gate \d+", next(row[1] for row in rows if row[0] == "Deliver to"))[0]
        headings = next(row for row in rows if "Line" in row and "Quantity" in row)
        lines = [dict(zip(headings, row, strict=True)) for row in rows]
        for line in lines:
            if str(line["Line"]).startswith("PL-"):
                self._take_down(line, paper, address)

    def _take_down(self, line, paper, address):
        """A line that a paper does not name stands as it was."""
        known = self.promises.get(line["Line"])
        self.promises[line["Line"]] = Promise(
            paper=paper,
            item=line["Item"],
            total=int(line["Quantity"]) + int(line.get("Received") or 0),
            due=line["Due"],
            price=Decimal(str(line["Price"])),
            address=address,
            delivered=known.delivered if known else 0,
        )

    def put_on_back_order(self, number, part, new_number, due):
        promise = self.promises[number]
        promise.total -= part
        self.promises[new_number] = replace(promise, total=part, due=due, delivered=0)

    def replace_goods(self, number, quantity, due):
        """With the rest of the line, if that comes later."""
        promise = self.promises[number]
        promise.due = max(due, promise.due) if promise.rest else due
        promise.total = promise.delivered + promise.rest + quantity

    def to_bring(self):
        return {number: promise for number, promise in self.promises.items() if promise.rest}
