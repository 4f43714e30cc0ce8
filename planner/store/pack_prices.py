"""Pack prices as terms and orders store them."""

from planner.planning.pack_prices import PackPrice, PackPrices
from planner.store.bulk import from_json, to_json


def read_pack_prices(text: str | None) -> PackPrices:
    return tuple(map(PackPrice._make, from_json(text))) if text else ()


def write_pack_prices(pack_prices: PackPrices) -> str | None:
    return to_json(pack_prices) if pack_prices else None
