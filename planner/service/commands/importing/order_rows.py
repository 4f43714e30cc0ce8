"""What the rows of an order file say, and which stored orders they are."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass

from planner.planning.model import Imported, Order, Status
from planner.planning.pack_prices import PackPrices
from planner.service import values
from planner.service.commands.importing.batch import Batch, Mark
from planner.service.commands.importing.identity import find_doubtful, find_sure
from planner.service.commands.importing.matching import Matcher, Record, Row, Says, exactly, same
from planner.service.commands.importing.naming import check_names, read_items, read_places
from planner.service.commands.importing.new_items import order_terms
from planner.service.commands.importing.read_back import read_back_quantities
from planner.service.commands.importing.spellings import ref_key
from planner.service.names import OUR_NUMBER
from planner.service.packs import StatedPrice
from planner.store.catalogue import item_of_each_point
from planner.store.orders import order_number, orders_at
from planner.units import Day, Money, Quantity


@dataclass(eq=False)
class OrderRow:
    index: int
    item: int
    point: int
    quantity: Quantity
    due: Day
    to_come: Quantity | None  # where the file tells what is left after deliveries
    came: Quantity | None
    number: str | None  # ours
    ref: str | None  # the supplier's
    mark: Mark | None
    is_placed: bool  # the file names its location
    price: Money | None
    supplier: str | None
    pack_prices: PackPrices
    order: Order | None = None  # the stored order that it is

    @property
    def as_imported(self) -> Imported:
        return Imported(self.quantity, self.due, self.price)

    @property
    def stated_price(self) -> StatedPrice | None:
        return None if self.price is None else StatedPrice(self.price, self.pack_prices)

    @property
    def ref_key(self) -> str | None:
        name = self.number or self.ref
        return ref_key(name) if name else None


def read_rows(batch: Batch) -> list[OrderRow]:
    quantities, outstanding = batch.ordered_and_open()
    dues = batch.days("due")
    marks = batch.marks()
    numbers, refs = (batch.parsed(column, lambda text: values.name(text, "ref")) for column in ("order", "ref"))
    received = batch.quantities("received")
    locations = batch.table.column("location")
    check_names(batch)
    items = read_items(batch, dues)
    terms_of = order_terms(batch)
    good = batch.good_rows(items, quantities, dues)
    points = read_places(batch, good, items).points
    rows = []
    for index in good:
        # Either column may hold our number, and either may hold the supplier's.
        given = [text for text in (refs[index], numbers[index]) if text]
        ours = next((order_number(int(match[1])) for text in given if (match := OUR_NUMBER.fullmatch(text))), None)
        to_come = outstanding[index]
        if to_come is None and received[index]:
            to_come = max(0, quantities[index] - received[index])
        rows.append(
            OrderRow(
                index=index,
                item=items[index].id,
                point=points[index],
                quantity=quantities[index],
                due=dues[index],
                to_come=to_come,
                came=received[index],
                number=ours,
                ref=next((text for text in given if not OUR_NUMBER.fullmatch(text)), None),
                mark=marks[index] or _implied_mark(quantities[index], to_come),
                is_placed=bool(locations[index]),
                price=terms_of(index).get("price"),
                supplier=terms_of(index).get("supplier") or None,
                pack_prices=terms_of(index).get("pack_prices", ()),
            )
        )
    prices = [terms_of(index).get("price") for index in range(len(batch.table))]
    read_back_quantities(batch, [row.index for row in rows if not row.mark], items, quantities, dues, prices)
    return rows


def _implied_mark(quantity: Quantity, to_come: Quantity | None) -> Mark | None:
    if to_come == 0:
        return Mark.DONE
    return None if quantity else Mark.CANCELLED


def match_orders(batch: Batch, rows: list[OrderRow]) -> None:
    """Gives each row its stored order, if it has one."""
    _refuse_repeats(batch, rows)
    by_index = {row.index: row for row in rows if batch.is_good(row.index)}
    matcher = Matcher(map(_to_match, by_index.values()), _records(batch, rows))
    find_sure(matcher, knows_projects=False, is_old_file=True)
    for row in list(matcher.rows):
        if number := by_index[row.index].number:
            batch.complain(row.index, "ref", f"{number} is not an order of ours for this item and location. Check it.")
            del matcher.rows[row]
    find_doubtful(matcher, ref_names_one_item=False)
    _suspect_retyped(matcher)
    _ask_how_to_merge(batch, matcher)
    pairs = matcher.sure | matcher.doubtful if batch.choices.replace else matcher.sure
    for row, record in pairs.items():
        by_index[row.index].order = record.stored


def _refuse_repeats(batch: Batch, rows: list[OrderRow]) -> None:
    """Two lines of one purchase order may be alike in all but a column that is not read, such as their numbers."""
    first_rows: dict[Hashable, int] = {}
    unread = batch.table.unread
    for row in rows:
        if row.ref_key and not row.mark:
            others = row.price, unread[row.index] if unread else None
            first = first_rows.setdefault(row.number or (row.ref_key, row.point, row.due, others), row.index)
            if first != row.index:
                cause = f"This order is also on line {batch.table.line_numbers[first]}. Give each delivery its own ref."
                batch.complain(row.index, "ref", cause)


def _to_match(row: OrderRow) -> Row:
    says = Says(item=row.item, project=None, point=row.point, due=row.due, quantity=row.quantity)
    return Row(row.index, says, row.ref_key, is_placed=row.is_placed, has_ended=bool(row.mark))


def _records(batch: Batch, rows: list[OrderRow]) -> Iterator[Record[Order]]:
    item_of = item_of_each_point(batch.tx.connection, {row.item for row in rows})
    numbers_in_file = {row.number for row in rows}
    for point, order in orders_at(batch.tx.connection, item_of):
        number = order_number(order.id)
        is_named = number in numbers_in_file  # our own numbers cross sources
        if not (is_named or batch.compares_with(order.source_id)):
            continue
        record = Record(
            order,
            Says(item=item_of[point], project=None, point=point, due=order.due, quantity=order.ordered),
            handle=ref_key(number),
            their_ref=order.ref and ref_key(order.ref),
            has_ref=bool(order.ref),
            is_live=order.status is not Status.CANCELLED,
            is_open=order.status is Status.OPEN,
            is_foreign=order.source_id != batch.source_id and bool(order.imported) and not is_named,
        )
        if order.imported:
            record.imported = record.now._replace(quantity=order.imported.quantity, due=order.imported.due)
        yield record


def _suspect_retyped(matcher: Matcher[Order]) -> None:
    """The buyer may have typed one of our orders into another system."""
    still_open = [record for record in matcher.records if record.is_open]
    matcher.suspect([record for record in matcher.records if record.stored.assumed], exactly)
    matcher.suspect(still_open, same("point"), [row for row in matcher.rows if not row.ref])
    matcher.suspect([record for record in still_open if record.imported], same("item", "due", "quantity"))


def _ask_how_to_merge(batch: Batch, matcher: Matcher[Order]) -> None:
    doubts = []
    for row, record in matcher.doubtful.items():
        number = order_number(record.stored.id)
        is_elsewhere = row.is_placed and row.says.point != record.now.point
        doubts.append((row.index, f"{number}, which is for another location" if is_elsewhere else number))
        if is_elsewhere and batch.choices.replace:
            batch.complain(row.index, "location", f"{number} is for another location. Cancel it, and import again.")
    batch.ask_which(doubts, "Say whether it replaces what is stored, or comes on top.")
