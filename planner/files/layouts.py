"""The columns of each kind of file, and the headers that people give them."""

from dataclasses import dataclass, replace
from typing import Literal

from planner.fields import ITEM_FIELDS, OFFER_FIELDS, PACK_PRICE, SUPPLIER_FIELDS, Type
from planner.fields import Field as Declared
from planner.units import PLACES

CAUSE_COLUMN = "Why it was not imported"  # in a file of rows that were passed over
HELP_SHEET = "Planner help"  # in a template; the reader passes over it

Kind = Literal["code", "text", "number", "money", "rate", "whole", "date", "yes/no"]


@dataclass(frozen=True)
class Field:
    name: str
    kind: Kind
    meaning: str
    other_headers: str = ""  # separated by commas
    required: bool = False
    places: int = PLACES
    doubtful_header: str = ""  # read as this field only for want of any other, and with a warning
    stand_in: str = ""  # a field that makes this one no longer required
    days: Literal["working", "calendar", None] = None  # what it counts, so that weeks can be converted
    only_if_numeric: bool = False  # under its header, people also put dates or yes and no
    may_be_blank: bool = False  # though its column is required; with a `stand_in`, only where that is there
    is_marked: bool = False  # a scheduling program may add A for actual or * for fixed, or write NA
    is_only_checked: bool = False  # nothing of it is stored, so doubt about its column is no question

    @property
    def aliases(self) -> list[str]:
        return self.other_headers.split(", ") if self.other_headers else []

    @property
    def is_text(self) -> bool:
        return self.kind in ("code", "text")

    @property
    def is_number(self) -> bool:
        return self.kind in ("number", "money", "rate", "whole")


@dataclass(frozen=True)
class Layout:
    name: str
    fields: tuple[Field, ...]
    one_of: tuple[str, ...] = ()  # exactly one of these columns must be there
    may_be_wide: bool = False
    counts_goods: bool = False  # each row is a quantity of an item

    def __contains__(self, name: object) -> bool:
        return any(field.name == name for field in self.fields)

    def __getitem__(self, name: str) -> Field:
        return next(field for field in self.fields if field.name == name)


_KINDS: dict[Type, Kind] = {
    Type.AMOUNT: "money",
    Type.QUANTITY: "number",
    Type.RATE: "rate",
    Type.DAYS: "whole",
    Type.YES_OR_NO: "yes/no",
    Type.DATE: "date",
}


def _column(declared: Declared) -> Field:
    kind = _KINDS.get(declared.type, "text")
    return Field(declared.name, kind, declared.help, declared.headers, places=declared.places, days=declared.counts)


_ITEM = Field(
    "item",
    "code",
    "The item's code",
    "Item code, Item no, Item number, Item ID, Code, Material, Material code, Material no, Material number, "
    "SKU, Part, Part no, Part number, Product, Product code, Product ID, Article, Article no, "
    "Article number, Stock code",
    required=True,
)
_QUANTITY = Field(
    "quantity",
    "number",
    "How much is needed, in the item's unit",
    "Qty, Demand, Requirement, Required qty, Required quantity, Qty required, Quantity required, "
    "Qty needed, Quantity needed",
    required=True,
    doubtful_header="Amount",  # as often money
)
_DUE = Field(
    "due",
    "date",
    "The day it is needed",
    "Due date, Date, Need date, Need by, Need by date, Needed, Needed by, Date needed, Required by, "
    "Required date, Date required, Requirement date, Delivery, Delivery date",
    required=True,
)
_UNIT = _column(ITEM_FIELDS["unit"])
_LOCATION = Field("location", "code", "Where the stock is kept; main if blank", "Warehouse, Store, Site")
_OUTSTANDING = Field(
    "outstanding",
    "number",
    "How much is still to come",
    "Open qty, Open quantity, Qty open, Outstanding qty, Outstanding quantity, Remaining qty, Remaining quantity",
)
_STATUS = Field("status", "text", "As in an export; leave blank for a new line")

_TASK_CODES = "Task code, Activity ID, Activity code, Unique ID, Task UID, UID"

_PER = Field("per", "number", "How many units the price is for; 1 if blank", only_if_numeric=True)

_SUPPLIER = _column(ITEM_FIELDS["supplier"])
_ORDER_REF = Field(
    "ref",
    "code",
    "Your own purchase order number",
    "Reference, Ref no, PO, PO no, PO number, Purchase order, Order no, Order number",
)

_ITEMS = (_ITEM, *map(_column, ITEM_FIELDS.values()), _column(PACK_PRICE), _PER)
_PRICES = (
    _ITEM,
    replace(
        _QUANTITY,
        meaning="The price holds from this quantity on; 0 for the list price",
        other_headers="Qty, From, From qty, From quantity, Min qty, Minimum quantity, Break, Break qty, Scale quantity",
    ),
    Field("price", "money", "Price of one unit", "Unit price, Unit cost, Price per unit", required=True),
    _PER,
    _UNIT,
    replace(_SUPPLIER, meaning="Whose price it is; needed for offers", is_only_checked=True),
    _column(ITEM_FIELDS["supplier_code"]),
)
_RECEIPTS = (
    replace(_SUPPLIER, meaning="Who delivered", required=True),
    replace(
        _DUE,
        meaning="The day that it was asked for",
        other_headers="Due date, Requested date, Requested delivery date, Required date, Need date, Need by",
    ),
    Field(
        "received_on",
        "date",
        "The day it came; blank if it has not",
        "Received date, Date received, Receipt date, Goods receipt date, GR date, GRN date, Delivered on, "
        "Delivered date, Date delivered, Actual delivery date, Actual receipt date, Actual date, Arrival date",
        required=True,
        may_be_blank=True,
    ),
    Field("ordered_on", "date", "The day it was ordered, as a check", "Order date, Date ordered, PO date"),
    replace(_ITEM, meaning="What came; it need not be a known item", required=False),
    Field("quantity", "number", "How much came", "Qty, Received qty, Qty received, Quantity received, Delivered qty"),
    _ORDER_REF,
)
_SUPPLIERS = (
    Field("supplier", "code", "Its name, as on the items", "Name, Vendor, Supplier name, Vendor name", required=True),
    *map(_column, SUPPLIER_FIELDS.values()),
)
_DEMANDS = (
    _ITEM,
    replace(_QUANTITY, stand_in="outstanding"),
    replace(_DUE, stand_in="task", may_be_blank=True),
    Field("project", "code", "The project that needs it", "Job, Job no, Job number, Project name, Project code"),
    _LOCATION,
    Field(
        "ref", "code", "Your own reference, such as the request's number", "Reference, Ref no, Demand ID, Demand ref"
    ),
    Field("note", "text", "Free text", "Notes, Comment, Comments, Remark, Remarks"),
    _UNIT,
    Field("known_on", "date", "The day the need became known; today if blank", "Known, Known since"),
    Field("task", "code", "The task in the project's schedule that needs it, in place of due", _TASK_CODES),
    Field("days_before", "whole", "Working days before the task starts; 0 if blank", days="working"),
    _OUTSTANDING,
    _STATUS,
)
_STOCK = (
    _ITEM,
    replace(
        _QUANTITY,
        meaning="How much is on hand",
        other_headers="On hand, Qty, Qty on hand, Quantity on hand, On hand qty, Stock, In stock, Count, "
        "Counted, Balance",
    ),
    _LOCATION,
    Field("bin", "code", "Its place within the location; an item's bins are added up"),
    Field("batch", "code", "Likewise, its batch"),
    _UNIT,
    Field(
        "counted_on",
        "date",
        "The day it was counted; today if blank",
        "Date, Count date, Date counted, Counting date, Stock date, Inventory date, As of, As of date, Snapshot date",
    ),
)
_ORDERS = (
    _ITEM,
    replace(
        _QUANTITY,
        meaning="How much is ordered",
        other_headers="Qty, Order qty, Order quantity, Qty ordered, Quantity ordered",
        stand_in="outstanding",
    ),
    replace(
        _DUE,
        meaning="The day it arrives",
        other_headers="Due date, Date, Delivery, Delivery date, ETA, Expected, Expected date, Promised date",
    ),
    _ORDER_REF,
    _LOCATION,
    _UNIT,
    Field("order", "code", "The planner's own number, such as PL-000012; blank for other orders"),
    _OUTSTANDING,
    Field(
        "received",
        "number",
        "How much has come",
        "Received qty, Received quantity, Qty received, Delivered qty",
        only_if_numeric=True,
    ),
    _STATUS,
    replace(_SUPPLIER, meaning="Who it is ordered from; the item's supplier if blank"),
    replace(_column(ITEM_FIELDS["price"]), meaning="Its price for one unit; the item's if blank"),
    _PER,
)
_SCHEDULE = (
    Field("task", "code", "The task's code, the same in every version", _TASK_CODES, required=True, may_be_blank=True),
    Field("name", "text", "What the task is called", "Task name, Activity name"),
    Field("start", "date", "Its first day", "Start date", required=True, may_be_blank=True, is_marked=True),
    Field("finish", "date", "Its last day; the start if blank", "Finish date, End, End date", is_marked=True),
    Field("actual_start", "date", "The day it really started, if it has", "Actual start date", is_marked=True),
    Field("status", "text", "In progress or Completed, if it has started", "Activity status, Task status"),
    Field("progress", "text", "Above 0 if it has started", "% complete, Percent complete, Activity % complete"),
)
_NEEDS = (
    Field("period", "whole", "The period's number, in place of due", "Period no, Week, Week no"),
    replace(_DUE, required=False, meaning="The day it is needed, in place of period"),
    _QUANTITY,
    replace(_ITEM, required=False),
)

LAYOUTS: dict[str, Layout] = {
    layout.name: layout
    for layout in (
        Layout("items", _ITEMS),
        Layout("demands", _DEMANDS, may_be_wide=True, counts_goods=True),
        Layout("stock", _STOCK, counts_goods=True),
        Layout("orders", _ORDERS, counts_goods=True),
        Layout("suppliers", _SUPPLIERS),
        Layout("prices", _PRICES),
        Layout("receipts", _RECEIPTS),
        Layout("schedule", _SCHEDULE),
        Layout("needs", _NEEDS, one_of=("period", "due"), may_be_wide=True),
    )
}


def with_offer_columns(prices: Layout) -> Layout:
    """For a price list whose rows are their suppliers' offers."""
    changed = [replace(prices["quantity"], required=False), replace(_SUPPLIER, required=True)]
    added = [_column(field) for field in (*OFFER_FIELDS.values(), PACK_PRICE) if field.name not in prices]
    return replace(prices, fields=tuple({field.name: field for field in (*prices.fields, *changed, *added)}.values()))


def with_item_columns(layout: Layout) -> Layout:
    """For a file whose rows may have to make their items too."""
    value = Field("value", "money", "The row's price times its quantity", only_if_numeric=True)
    only_in_item_lists = ("retired", "packs", "pack_price")
    added = [field for field in (*_ITEMS, value) if field.name not in layout and field.name not in only_in_item_lists]
    stored = (replace(field, is_only_checked=False) for field in layout.fields)
    return layout if layout.name in ("items", "suppliers", "receipts") else replace(layout, fields=(*stored, *added))
