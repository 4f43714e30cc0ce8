"""What an import has understood, in a few sentences that a person can hold against the file."""

from collections import Counter
from collections.abc import Sequence
from heapq import nlargest
from operator import attrgetter

from planner.planning.pack_prices import exact_price
from planner.service.commands.importing.batch import Batch
from planner.service.commands.items import ItemEdit
from planner.store.catalogue import Item
from planner.store.terms import ItemTerms, current_prices, terms_from
from planner.units import Day, Money, Quantity, from_cents, show, to_date, to_decimal, value_in_cents

_LARGEST = 3


def rows_in_words(batch: Batch) -> str:
    """Each row of the file is read, or passed over for one reason."""
    lines = batch.table.line_numbers
    rows = len(set(lines)) if batch.table.wide_projects else len(lines)
    bad = len(batch.bad_line_numbers.intersection(lines)) if batch.bad_line_numbers else 0
    reasons = {**batch.table.passed_over, **batch.left_out, "a bad row": bad}
    passed_over = [f"{count:,} as {reason.replace('the ', 'a ')}" for reason, count in reasons.items() if count]
    read = rows - bad - sum(batch.left_out.values())
    return f"Read {read:,} row(s)" + (f", and passed over {', '.join(passed_over)}." if passed_over else ".")


def read_back_quantities(
    batch: Batch,
    rows: Sequence[int],
    items: Sequence[Item],
    quantities: Sequence[Quantity],
    days: Sequence[Day],
    prices: Sequence[Money | None] = (),
) -> None:
    """Of those rows. Without a price of its own, a row is valued at its item's."""
    if batch.bad_line_numbers:
        rows = list(filter(batch.is_good, rows))
    if not rows:
        return
    tx, totals, values = batch.tx, Counter[int](), Counter[int]()
    for row in rows:
        totals[items[row].id] += quantities[row]
    list_prices = current_prices(tx.connection, tx.today)
    if any(price is not None for price in prices):
        pack_prices = batch.table.column("pack_prices")
        for row in rows:
            price = prices[row]
            values[items[row].id] += value_in_cents(
                quantities[row],
                list_prices[items[row].id] if price is None else exact_price(price, pack_prices[row] or ()),
            )
    else:
        values.update({item: value_in_cents(total, list_prices[item]) for item, total in totals.items()})
    first, last = (to_date(end(map(days.__getitem__, rows))) for end in (min, max))
    when = f"on {first}" if first == last else f"from {first} to {last}"
    what = f"{to_decimal(totals.total()):,f} units of {len(totals):,} item(s)"
    batch.summary.read_back.append(f"They have {what}, worth {from_cents(values.total()):,}, {when}.")
    largest = nlargest(_LARGEST, totals, key=lambda item: (values[item], totals[item]))
    terms = terms_from(tx.connection, tx.today, largest)
    for item_id in largest:
        item = next(items[row] for row in rows if items[row].id == item_id)
        amount = f"{to_decimal(totals[item_id]):,f} {item.unit}".strip()
        batch.summary.read_back.append(
            f"{item.code}: {amount}, worth {from_cents(values[item_id]):,}; {_in_words(terms[item_id][0])}."
        )


def read_back_terms(batch: Batch, edits: Sequence[ItemEdit]) -> None:
    """Of the dearest items."""
    for edit in nlargest(_LARGEST, edits, key=attrgetter("terms.price")):
        batch.summary.read_back.append(f"{edit.item.code}: {_in_words(edit.terms)}.")


def _in_words(terms: ItemTerms) -> str:
    parts = [
        f"price {show(terms.price)}",
        f"order cost {show(terms.order_cost)}",
        f"lead time {terms.lead_days} working day(s)",
    ]
    parts += [
        f"{word} {show(size)}" for word, size in (("minimum", terms.min_qty), ("multiple", terms.multiple)) if size
    ]
    return ", ".join([*parts, f"from {terms.supplier}"] if terms.supplier else parts)
