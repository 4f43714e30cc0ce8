"""Telling the columns of money by their contents, whatever they are called."""

import re
from itertools import permutations

from planner.files.tables.header import Pricing
from planner.files.tables.header_questions import Draft
from planner.files.tables.samples import Figure, figures_in, filled_texts, is_number, is_product, mostly
from planner.files.tables.vocabulary import is_likely

_MOST_COLUMNS = 30
_NOT_MONEY = re.compile(
    r"weigh|gewicht|vikt|\bkg\b|volume|hours|length|area|qty|quantity|menge|conversion|size", re.IGNORECASE
)
_COST_OR_NAME = re.compile(r"materials?|plant|resources?", re.IGNORECASE)


def drop_costs_taken_for_names(draft: Draft) -> None:
    """In a bill of quantities, Material and Plant head parts of the rate."""
    has_labour = any(re.fullmatch("labou?r", name, re.IGNORECASE) for name in draft.header.names)
    for field in ("item", "location"):
        position = draft.only_guess(field)
        if position is None or not _COST_OR_NAME.fullmatch(draft.header.names[position]):
            continue
        texts = filled_texts(position, draft.below)
        is_unlike_codes = any(not text.isdigit() or not int(text) for text in texts if is_number(text))
        if mostly(map(is_number, texts)) and (has_labour or is_unlike_codes):
            del draft.claims[field]


def settle_pricing(draft: Draft) -> Pricing | None:
    """Of several pairs that fit, the one that agrees with the headers, or else the closest to the largest amounts."""
    if "quantity" not in draft.claims or draft.fields.layout.name not in ("demands", "orders"):
        return None
    quantities = figures_in(draft.claims["quantity"].position, draft.below)
    others = {claim.position for field, claim in draft.claims.items() if field not in ("price", "value")}
    candidates = (
        (position, figures_in(position, draft.below))
        for position, name in enumerate(draft.header.names)
        if position not in others and (is_likely("price", name) or not _NOT_MONEY.search(name))
    )
    figures = dict([(position, column) for position, column in candidates if any(column)][:_MOST_COLUMNS])

    def telling_rows(pricing: Pricing) -> list[tuple[Figure, Figure, Figure]]:
        """A quantity or a price of 1 would fit any two equal columns."""
        rows = zip(figures[pricing.amount], quantities, figures[pricing.price], strict=True)
        return [
            (amount, quantity, price)
            for amount, quantity, price in rows
            if amount and quantity and price and 1 not in quantity + price
        ]

    def adds_up(pricing: Pricing) -> bool:
        return mostly(is_product(*row) for row in telling_rows(pricing))

    prices, values = (draft.claims[field].positions if field in draft.claims else [] for field in ("price", "value"))

    def likelihood(pricing: Pricing) -> tuple[bool, bool, float, int]:
        return (
            pricing.price in prices,
            pricing.amount in values,
            sum(max(cell, default=0) for cell in figures[pricing.amount]),
            sum(is_product(*row, within=1) for row in telling_rows(pricing)),
        )

    best = max(filter(adds_up, map(Pricing._make, permutations(figures, 2))), key=likelihood, default=None)
    if best and best.amount in values:  # which spares a question about its rivals
        values[:] = [best.amount]
    if best and best.price in prices:
        prices[:] = [best.price]
    return best
