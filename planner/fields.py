"""The fields of items, suppliers, projects and locations.

Flags, forms, API schemas, import columns and listings all come from here, so this module must stay quick to import.
"""

from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import Literal

from planner.units import PLACES, RATE_PLACES


class Type(Enum):
    TEXT = auto()
    NAME = auto()  # of something else, such as a supplier
    ADDRESS = auto()  # may have several lines
    EMAIL = auto()
    AMOUNT = auto()  # of money
    QUANTITY = auto()
    RATE = auto()
    DAYS = auto()
    YES_OR_NO = auto()
    RULE = auto()
    PRICE_BREAKS = auto()
    PACKS = auto()
    WEEKDAYS = auto()
    DATE = auto()
    DATES = auto()


@dataclass(frozen=True)
class Field:
    name: str
    type: Type
    help: str
    headers: str = ""  # what files call it besides its name, separated by commas
    required: bool = False
    default: int | str | None = None  # if it has one, it is never blank
    inherited: bool = False  # left blank, it follows the company's setting of the same name
    above_zero: bool = False
    zero_clears: bool = False  # in a file, since exports write "no limit" as 0
    most: int | None = None  # days, or characters of a text
    places: int = PLACES
    counts: Literal["working", "calendar", None] = None  # which days, so that weeks in a file can be converted
    is_basic: bool = False  # on the short form for a new item

    @property
    def is_decimal(self) -> bool:
        return self.type in (Type.AMOUNT, Type.QUANTITY, Type.RATE)


def _by_name(*fields: Field) -> dict[str, Field]:
    return {field.name: field for field in fields}


ITEM_FIELDS = _by_name(
    Field(
        "name",
        Type.TEXT,
        "What people call it",
        "Description, Item name, Item description, Product name",
        is_basic=True,
    ),
    Field(
        "unit",
        Type.TEXT,
        "What it is counted in, like pcs or m3",
        "UoM, U/M, Unit of measure, Base unit",
        most=40,
        is_basic=True,
    ),
    Field("supplier", Type.NAME, "Who it is ordered from", "Vendor, Supplier name, Vendor name", is_basic=True),
    Field(
        "price",
        Type.AMOUNT,
        "The price of one unit, or of a pack, like 399/pallet",
        "Unit price, Unit cost, Price per unit, Purchase price",
        required=True,
        is_basic=True,
    ),
    Field(
        "order_cost",
        Type.AMOUNT,
        "What each order costs you whatever its size, such as the time to place and receive it",
        "Ordering cost, Setup cost, Cost per order",
        required=True,
        is_basic=True,
    ),
    Field(
        "holding_rate",
        Type.RATE,
        "Yearly cost of holding as a share of the price, like 0.2 or 20%",
        "Carrying rate",
        inherited=True,
        places=RATE_PLACES,
    ),
    Field(
        "holding_cost",
        Type.AMOUNT,
        "The cost of holding one unit for a day; replaces the rate",
        "Carrying cost",
        places=RATE_PLACES,
    ),
    Field(
        "lead_days",
        Type.DAYS,
        "Working days from order to delivery",
        "Lead time, Lead time days, Lead",
        default=0,
        most=1000,
        counts="working",
        is_basic=True,
    ),
    Field(
        "min_qty",
        Type.QUANTITY,
        "The least that can be ordered",
        "MOQ, Minimum, Minimum quantity, Min order qty",
        default=0,
    ),
    Field(
        "multiple",
        Type.QUANTITY,
        "The pack size; orders are whole packs",
        "Order multiple, Pack size",
        above_zero=True,
        zero_clears=True,
        is_basic=True,
    ),
    Field(
        "max_qty",
        Type.QUANTITY,
        "The most in one load; more is split into several orders",
        "Maximum, Maximum quantity, Max order qty",
        above_zero=True,
        zero_clears=True,
    ),
    Field("safety_stock", Type.QUANTITY, "Kept on hand beyond known demand", "Buffer stock", default=0),
    Field(
        "safety_days",
        Type.DAYS,
        "Working days to ask for it before its need; as for its supplier if blank",
        "Safety time, Safety lead time",
        most=365,
        counts="working",
    ),
    Field("rule", Type.RULE, "The lot-sizing rule, such as ww", "Lot sizing rule", inherited=True),
    Field(
        "period_days",
        Type.DAYS,
        "Days of supply under the rule period",
        inherited=True,
        above_zero=True,
        most=3660,
        counts="calendar",
    ),
    Field(
        "max_cover_days",
        Type.DAYS,
        "The most days that one lot may cover",
        inherited=True,
        above_zero=True,
        zero_clears=True,
        most=36600,
        counts="calendar",
    ),
    Field("merge_last_lot", Type.YES_OR_NO, "Fold the last lot into the one before if cheaper", inherited=True),
    Field("change_cost", Type.AMOUNT, "The saving needed for each planned delivery date changed", inherited=True),
    Field("max_ahead_value", Type.AMOUNT, "The most that adaptive may spend beyond known demand", inherited=True),
    Field("retired", Type.YES_OR_NO, "It takes no new demand, and keeps its history", default=False),
    Field("perishable", Type.YES_OR_NO, "It cannot be stored: each day's needs are a lot", default=False),
    Field(
        "price_breaks", Type.PRICE_BREAKS, "From a quantity on, the whole order has that price, like 100:9; 500:8.50"
    ),
    Field("packs", Type.PACKS, "What else it is asked for or priced in, like box=100; pallet=4000", is_basic=True),
    Field(
        "supplier_code",
        Type.TEXT,
        "The supplier's own code for it, as on purchase orders",
        ", ".join(
            f"{whose} {what} {number}".strip()
            for whose in ("Supplier", "Supplier's", "Vendor", "Vendor's")
            for what in ("item", "part", "product", "article", "material", "catalogue", "SKU")
            for number in ("code", "no", "number", *([""] if what == "SKU" else []))
        ),
        most=100,
    ),
)
# The terms that each supplier of an item has its own of.
OFFER_FIELDS = _by_name(
    ITEM_FIELDS["price"],
    replace(ITEM_FIELDS["lead_days"], help="Working days from order to delivery; the item's own if never given"),
    *(ITEM_FIELDS[name] for name in ("min_qty", "multiple", "price_breaks", "supplier_code")),
)
# Listed and imported beside an item's price, which has only six decimals.
PACK_PRICE = Field("pack_price", Type.TEXT, "The price as it was given for a pack, like 399/pallet")
SUPPLIER_FIELDS = _by_name(
    Field(
        "delivery_cost",
        Type.AMOUNT,
        "The cost of each delivery to one location",
        "Delivery charge, Delivery fee, Freight, Carriage, Shipping",
        default=0,
    ),
    Field(
        "free_above",
        Type.AMOUNT,
        "The goods value from which a delivery is free",
        "Free from, Free over, Carriage paid",
        above_zero=True,
        zero_clears=True,
    ),
    Field("delivery_days", Type.WEEKDAYS, "Like tue,thu; every working day if blank"),
    Field("closed_days", Type.DATES, "Like 2027-03-26,2027-07-12..2027-07-30"),
    Field(
        "email",
        Type.EMAIL,
        "Where purchase orders are mailed; several are separated by commas",
        "E-mail, Mail, Email address",
    ),
    Field("address", Type.ADDRESS, "As on purchase orders"),
    Field(
        "safety_days",
        Type.DAYS,
        "Working days to ask for goods before their need; if blank, learnt where waiting has a price",
        "Safety time, Safety lead time",
        most=365,
        counts="working",
    ),
)
PROJECT_FIELDS = _by_name(
    Field(
        "location",
        Type.NAME,
        "Where its goods are delivered and kept. A new name makes a place of its own; blank is main, which is shared",
        default="main",
    ),
    Field("ends", Type.DATE, "When it is expected to end; nothing is bought ahead for after that"),
    Field("late_cost", Type.AMOUNT, "What a line costs for each day that it waits; the company's setting if blank"),
)
LOCATION_FIELDS = _by_name(
    Field("address", Type.ADDRESS, "Where suppliers deliver to this location"),
    Field("contact", Type.TEXT, "Whom the driver calls, as on purchase orders", most=200),
)
