"""The schema. A change here needs a migration, and a test fails until it has one.

Quantities, money, rates and days are the integers of `planner.units`. Writers take turns, so they
number new rows themselves and no table has a sequence. Moments are ISO text in UTC.
"""

from typing import Any

from sqlalchemy import (
    BigInteger,
    Boolean,
    CheckConstraint,
    Column,
    Double,
    ForeignKey,
    Index,
    Integer,
    LargeBinary,
    MetaData,
    Table,
    Text,
    UniqueConstraint,
    false,
    text,
)

# Named constraints survive the table rebuilds that migrations need on SQLite.
metadata = MetaData(
    naming_convention={
        "pk": "pk_%(table_name)s",
        "fk": "fk_%(table_name)s_%(column_0_name)s",
        "uq": "uq_%(table_name)s_%(column_0_N_name)s",
        "ck": "ck_%(table_name)s_%(constraint_name)s",
        "ix": "ix_%(table_name)s_%(column_0_N_name)s",
    }
)
_ID = BigInteger().with_variant(Integer(), "sqlite")  # there, only INTEGER is the fast row key


def _table(name: str, *parts: Any) -> Table:
    return Table(name, metadata, Column("id", _ID, primary_key=True, autoincrement=False), *parts)


def _required(name: str, kind: Any) -> Column[Any]:
    return Column(name, kind, nullable=False)


def _added(name: str) -> Column[Any]:
    """An amount that is 0 in the rows of earlier formats."""
    return Column(name, BigInteger, nullable=False, server_default="0")


def _flag(name: str) -> Column[Any]:
    """False in the rows of earlier formats."""
    return Column(name, Boolean, nullable=False, server_default=false())


def _link(name: str, table: str, nullable: bool = False) -> Column[Any]:
    return Column(name, _ID, ForeignKey(f"{table}.id"), nullable=nullable)


settings = _table("settings", _required("key", Text), _required("value", Text), UniqueConstraint("key"))

# One row: how far the company's records have come.
books = _table(
    "books",
    Column("open_day", Integer),  # the latest day on which stock or an order was booked
    Column("last_entry_day", Integer),  # the day of the latest entry of any kind, until the first run
    Column("last_run_day", Integer),
    _required("last_run_id", BigInteger),
    _required("settled_through", Integer),
    _required("last_ref_number", BigInteger),
    _required("planned_with", Text),  # the code and holiday data behind the stored plans
    _required("running_costs", Text),  # JSON: exact totals through `settled_through`
    Column("waiting_from", Integer),  # the first evening whose waiting is counted, if an earlier format settled some
    Column("learn_on", Integer),  # when suppliers' delays are next learnt
    Column("served_at", Text),  # the web app's address when it was last started
    CheckConstraint("id = 1", name="one_row"),
)

# `key` is the name as it is matched: without letter case.
items = _table(
    "items",
    _required("code", Text),
    _required("key", Text),
    _required("name", Text),
    _required("unit", Text),
    Column("words", Text),  # its code and name, as they are searched
    Column("packs", Text),  # see service/packs.py
    UniqueConstraint("key"),
)
locations = _table(
    "locations",
    _required("name", Text),
    _required("key", Text),
    Column("address", Text),
    Column("contact", Text),
    UniqueConstraint("key"),
)
# As they are now. Each item's dated terms hold a copy of what planning needs.
suppliers = _table(
    "suppliers",
    _required("name", Text),
    _required("key", Text),
    _required("delivery_cost", BigInteger),
    Column("free_above", BigInteger),
    Column("delivery_days", Text),
    Column("closed_days", Text),
    Column("email", Text),
    Column("address", Text),
    Column("safety_days", Integer),
    UniqueConstraint("key"),
)
# Deliveries from before the planner, or outside it. They are evidence of lateness, and nothing else.
past_receipts = _table(
    "past_receipts",
    _link("supplier_id", "suppliers"),
    _required("due", Integer),
    _required("received_on", Integer),
    Column("item", Text),  # these three only tell one receipt from another
    Column("quantity", BigInteger),
    Column("ref", Text),
    Column("order_id", BigInteger),  # of ours, that it tells of; it goes once that has a stated receipt
    Index(None, "order_id", sqlite_where=text("order_id IS NOT NULL"), postgresql_where=text("order_id IS NOT NULL")),
)
# What the plans rest on, as last learnt. The row without a supplier is the company's.
delays = _table(
    "delays",
    _link("supplier_id", "suppliers", nullable=True),
    _required("chances", Text),  # JSON: see planning/delays.py
)
projects = _table(
    "projects",
    _required("name", Text),
    _required("key", Text),
    _link("location_id", "locations"),
    Column("ends", Integer),  # as set by hand
    Column("schedule_ends", Integer),
    Column("late_cost", BigInteger),
    UniqueConstraint("key"),
)

terms = _table(
    "terms",
    _link("item_id", "items"),
    _required("valid_from", Integer),
    Column("replaced_on", Integer),
    _required("supplier", Text),
    _required("price", BigInteger),
    _required("order_cost", BigInteger),
    _required("holding_rate", BigInteger),
    Column("holding_cost", BigInteger),
    _required("days_per_year", Integer),
    _required("lead_days", Integer),
    _required("min_qty", BigInteger),
    Column("multiple", BigInteger),
    Column("max_qty", BigInteger),
    _required("rule", Text),
    _required("period_days", Integer),
    Column("max_cover_days", Integer),
    _required("merge_last_lot", Boolean),
    _required("change_cost", BigInteger),
    Column("max_ahead_value", BigInteger),
    _required("retired", Boolean),
    _required("perishable", Boolean),
    _required("safety_stock", BigInteger),  # at main
    Column("site_safety_stocks", Text),  # JSON: location id to quantity
    _required("own", Text),  # the terms that do not follow the company's settings
    _required("entered_by", Text),
    _link("supplier_id", "suppliers", nullable=True),
    _added("delivery_cost"),
    Column("free_above", BigInteger),
    Column("supplier_days", Text),  # its delivery days and closed days, with a bar between
    Column("price_breaks", Text),  # JSON: [quantity, price] for each
    Column("made_from", BigInteger),  # for one order's own supplier or price; such terms are never in force
    Column("pack_prices", Text),  # JSON: see planning/pack_prices.py
    Column("safety_days", Integer),
    Column("supplier_safety_days", Integer),
    Column("supplier_code", Text),
    Index(None, "item_id"),
)
# What other suppliers ask for an item, as it is now. The item's own terms are its preferred offer.
offers = _table(
    "offers",
    _link("item_id", "items"),
    _link("supplier_id", "suppliers"),
    _required("price", BigInteger),
    _required("lead_days", Integer),
    _required("min_qty", BigInteger),
    Column("multiple", BigInteger),
    Column("price_breaks", Text),  # these three as in `terms`
    Column("pack_prices", Text),
    Column("supplier_code", Text),
    UniqueConstraint("item_id", "supplier_id"),
)

stock_points = _table(
    "stock_points",
    _link("item_id", "items"),
    _link("location_id", "locations"),
    _required("created_after_run", BigInteger),
    _required("on_hand", BigInteger),
    _required("settled_through", Integer),
    _required("orders_placed", Integer),
    Column("levels", Text),  # JSON: held and owed by project
    _required("accrual_terms_id", BigInteger),
    _required("counted_through", Integer),
    _required("wasted", BigInteger),
    Column("plan", Text),  # JSON, as in `plans.lots`
    _required("last_need", Integer),
    _required("wake_on", Integer),
    _required("planned_in_run", BigInteger),
    _added("planned_for"),
    _added("buffer"),  # kept against short notice, on top of the safety stock
    UniqueConstraint("item_id", "location_id"),
    CheckConstraint("on_hand >= 0", name="stock_not_negative"),
)

# One row for each revision. What was entered never changes; the columns from `withdrawn_on` on do.
demands = _table(
    "demands",
    _required("ref", Text),
    _required("revision", Integer),
    _link("stock_point_id", "stock_points"),
    _link("project_id", "projects", nullable=True),
    _required("quantity", BigInteger),
    _required("due", Integer),
    Column("note", Text),
    _required("is_history", Boolean),
    _required("cancelled", Boolean),
    _required("imported", Boolean),
    _required("known_on", Integer),
    _required("first_known_on", Integer),
    Column("their_ref", Text),  # the ref it was given, where that covers other lines too; `ref` is its handle
    _link("source_id", "sources", nullable=True),
    Column("owed_from", Integer),  # for an overdue line, the day it was said to be still owed
    _required("active_from", Integer),  # never before the day it was stored, so no settled day changes
    _required("entered_by", Text),
    _required("entered_at", Text),
    _required("after_run", BigInteger),
    Column("withdrawn_on", Integer),
    _required("active", Boolean),  # planning still has something to do with it
    _required("issued", BigInteger),
    Column("issued_on", Integer),
    Column("on_time", Boolean),
    _link("task_id", "tasks", nullable=True),  # these two are part of what was entered
    _added("days_before"),
    _added("late_days"),  # these two as booked so far
    _added("late_cost"),
    Index(None, "task_id", sqlite_where=text("task_id IS NOT NULL"), postgresql_where=text("task_id IS NOT NULL")),
    UniqueConstraint("ref", "revision"),
    Index(
        None, "their_ref", sqlite_where=text("their_ref IS NOT NULL"), postgresql_where=text("their_ref IS NOT NULL")
    ),
    Index(None, "project_id", "due"),
    CheckConstraint("quantity > 0 AND issued >= 0 AND issued <= quantity", name="issued_once"),
    # Holds all that a night reads of the open lines, so that it need not visit rows scattered over years.
    Index(
        "ix_demands_for_planning",
        *("stock_point_id", "active", "due", "id", "quantity", "project_id"),
        *("active_from", "withdrawn_on", "issued", "issued_on", "on_time"),
    ),
)

# What a site asks for in its own words. It is no demand until a buyer gives it an item.
text_requests = _table(
    "text_requests",
    _required("text", Text),
    _required("quantity", BigInteger),
    Column("unit", Text),  # as it was typed
    _required("due", Integer),
    _link("project_id", "projects", nullable=True),
    Column("note", Text),
    _required("asked_by", Text),
    _required("asked_on", Integer),
    _required("status", Text),
    Column("ref", Text),  # of the demand that it became
    Column("reason", Text),  # why it was declined
    Column("answered_by", Text),
    Column("answered_on", Integer),
)

runs = _table(
    "runs",
    _required("day", Integer),
    _required("status", Text),
    _required("started_by", Text),
    _required("started_at", Text),
    Column("finished_at", Text),
    _required("planned", Integer),
    _required("orders", Integer),
    _required("setups_changed", Integer),
    _required("quantity_changed", BigInteger),
    Column("settled_through", Integer),
    # Of the days this run settled. As digits, so that no mistyped price can overflow and stop the runs.
    Column("ordering_cents", Text),
    Column("holding_cents", Text),
    Column("failures", Text),
    Index(None, "day"),
)

# The paper. Its number is the `delivery` of the listings.
purchase_orders = _table(
    "purchase_orders",
    _link("supplier_id", "suppliers"),
    _link("location_id", "locations"),
    _required("due", Integer),  # of its earliest open line, or else of its last; stored for paging
    _required("copies", Integer),
    _required("must_resend", Boolean),  # for news that an earlier format had, and that its lines cannot show
    Index(None, "due"),
    Index(None, "supplier_id", "copies"),
)

# What each send said, that went or may have gone.
copies = _table(
    "copies",
    _link("purchase_order_id", "purchase_orders"),
    _required("revision", Integer),
    Column("sent_at", Text),  # none while the mail is not acknowledged
    Column("sent_to", Text),  # none if it went by hand
    Column("sending_at", Text),  # when that mail was handed over
    Column("address", Text),  # to deliver to
    _required("content", Text),  # JSON: see files/writing/purchase_order.py
    UniqueConstraint("purchase_order_id", "revision"),
    Index(None, "sent_at"),
)

# The lorry, which bears the freight.
deliveries = _table(
    "deliveries",
    _link("supplier_id", "suppliers"),
    _link("location_id", "locations"),
    _required("due", Integer),
    _required("cost", BigInteger),  # these three as they were at its first order
    Column("free_above", BigInteger),
    _required("money_places", Integer),
    _required("booked", Text),  # JSON: [[stock point, project, terms], amount] for each payer
    _required("is_fixed", Boolean),
    _link("shown_on", "purchase_orders", nullable=True),  # none while it bears no freight and has no goods
    UniqueConstraint("supplier_id", "location_id", "due"),
    Index(None, "due"),
    Index(None, "shown_on"),
)

orders = _table(
    "orders",
    _link("stock_point_id", "stock_points"),
    _required("sequence", Integer),
    _link("terms_id", "terms"),
    _link("run_id", "runs", nullable=True),  # none for an order that a person entered
    _required("ordered_on", Integer),
    _required("shares", Text),  # JSON: quantity by project
    _required("late", Boolean),
    _required("ahead", BigInteger),
    _required("quantity", BigInteger),
    _required("due", Integer),
    _required("status", Text),
    _required("received", BigInteger),
    Column("received_on", Integer),
    Column("receipts", Text),  # JSON: [day, quantity, undated_on, is_assumed] for each
    Column("assumed_on", Integer),
    _required("assumed", BigInteger),  # the part of `received` that is only assumed
    _required("awaited_through", Integer),
    Column("doubt", Text),  # JSON: [the count's day, its difference]
    _required("returned", BigInteger),
    _required("needs_confirmation", Boolean),
    Column("ref", Text),
    Column("imported", Text),  # JSON: the quantity and date that a file last gave it
    _link("source_id", "sources", nullable=True),
    Column("basis", Text),  # JSON: see planning/basis.py
    _added("rebate"),  # its price is that of its terms, less this
    Column("meant_for", Integer),
    # From here on, see planning/lines.py.
    _link("delivery_id", "deliveries", nullable=True),
    Column("moved_from", BigInteger),
    _link("purchase_order_id", "purchase_orders", nullable=True),
    _link("supplier_id", "suppliers", nullable=True),
    _added("price"),
    Column("asked", Text),  # JSON
    Column("agreed", Text),  # JSON
    _flag("placed_elsewhere"),
    _flag("stays_confirmed"),
    Column("assumed_at_most", BigInteger),
    _added("replaced"),
    Column("note", Text),
    _flag("has_news"),  # worked out from the rest, so that what is unsent is found among a million
    Column("pack_prices", Text),  # JSON: those of its terms
    Index(None, "delivery_id"),
    Index(None, "purchase_order_id"),
    Index(None, "status", "due", "purchase_order_id"),
    Index(None, "has_news", sqlite_where=text("has_news = 1"), postgresql_where=text("has_news")),
    Index(None, "due"),
    # Two writers that planned from the same state cannot both commit an order.
    UniqueConstraint("stock_point_id", "sequence"),
    CheckConstraint("quantity > 0 AND received >= 0", name="quantities"),
    Index(None, "stock_point_id", "status"),
    Index(None, "ordered_on"),
)

# What one person recorded at once of a delivery. The receipts themselves are in `orders`.
receipt_entries = _table(
    "receipt_entries",
    _required("subject", Text),  # the purchase order's number; or the order's, if it is on none
    _link("location_id", "locations"),
    _required("day", Integer),  # when it was entered
    _required("entered_by", Text),
    _required("lines", Text),  # JSON: see store/receipt_entries.py
    Column("delivery_note", Text),
    Column("damage", Text),
    _required("nothing_came", Boolean),
    _required("undone", Boolean),
    _required("for_buyer", Boolean),  # it reports trouble, and no buyer has dealt with it
    Index(None, "subject"),
    Index(None, "day"),
    Index(None, "for_buyer"),
)

# Counts, transfers and returns. With orders and demands, they are what stock follows from.
stock_facts = _table(
    "stock_facts",
    _link("stock_point_id", "stock_points"),
    _required("kind", Text),
    _required("day", Integer),
    _required("quantity", BigInteger),
    Column("at", Text),
    Column("carried", BigInteger),
    _link("order_id", "orders", nullable=True),
    Column("then", Text),
    Column("reopened", Text),
    _link("source_id", "sources", nullable=True),
    Index(None, "stock_point_id"),
)

# The ledger. Append-only, like `postings`, `plans` and `events`.
movements = _table(
    "movements",
    _link("stock_point_id", "stock_points"),
    _required("day", Integer),
    _required("kind", Text),
    _required("quantity", BigInteger),
    _link("order_id", "orders", nullable=True),
    _link("demand_id", "demands", nullable=True),
    Column("happened_on", Integer),  # where that is not the day it was booked
    Index(None, "stock_point_id"),
)

postings = _table(
    "postings",
    _link("stock_point_id", "stock_points"),
    _required("day", Integer),
    _link("project_id", "projects", nullable=True),
    _link("terms_id", "terms"),
    _required("orders", Integer),
    _required("ordering_cost", BigInteger),
    _required("purchased", BigInteger),
    _required("held", BigInteger),
    _required("owed", BigInteger),
    _required("issued", BigInteger),
    _required("lines_due", Integer),
    _required("lines_late", Integer),
    _added("deliveries"),
    _added("delivery_cost"),
    _added("discount"),
    _added("late_days"),
    _added("late_cost"),
    Index(None, "day"),
)

plans = _table(
    "plans",
    _link("stock_point_id", "stock_points"),
    _link("run_id", "runs"),
    _required("day", Integer),
    _link("terms_id", "terms"),
    Column("lots", Text),  # JSON: [due, quantity, release, late, held] for each
    _required("setups_changed", Integer),
    _required("quantity_changed", BigInteger),
    _required("instability", Double),
    _link("project_id", "projects", nullable=True),  # whose news weighed most
    Column("cause", Text),
    Index(None, "stock_point_id", "day"),
)

# Who did what, other than to a demand. Without a stock point it concerns the whole company.
events = _table(
    "events",
    _link("stock_point_id", "stock_points", nullable=True),
    _link("order_id", "orders", nullable=True),
    _required("day", Integer),
    _required("text", Text),
    _required("entered_by", Text),
    _required("entered_at", Text),
    _required("after_run", BigInteger),
    Index(None, "stock_point_id"),
)

users = _table(
    "users",
    _required("name", Text),
    _required("key", Text),
    _required("role", Text),
    _required("projects", Text),  # JSON: the ids of a site user's
    _required("disabled", Boolean),
    Column("password", Text),  # an argon2 hash
    Column("last_project_id", BigInteger),
    UniqueConstraint("key"),
)
# Sessions, known devices, tokens and one-use links. Only a hash of each secret is kept.
credentials = _table(
    "credentials",
    _link("user_id", "users"),
    _required("kind", Text),
    _required("digest", Text),
    _required("created_at", Text),
    Column("expires_at", Text),
    UniqueConstraint("digest"),
)
# To log in.
attempts = _table(
    "attempts", _required("digest", Text), _required("at", Text), Column("address", Text), Index(None, "digest")
)
# What each request with an idempotency key was answered.
answers = _table(
    "answers",
    _link("user_id", "users"),
    _required("key", Text),
    _required("request", Text),  # a hash
    _required("answer", Text),  # JSON
    _required("at", Text),
    UniqueConstraint("user_id", "key"),
    Index(None, "at"),
)
# Files between their preview and their import.
uploads = _table(
    "uploads",
    _link("user_id", "users"),
    _required("key", Text),
    _required("name", Text),
    _required("data", LargeBinary),
    _required("at", Text),
)
# Who changed what through the web app.
changes = _table(
    "changes",
    _required("user_name", Text),
    _required("at", Text),
    _required("what", Text),
    _required("subject", Text),
    Index(None, "subject"),
)

# A place that files of one kind come from.
sources = _table(
    "sources",
    _required("name", Text),
    _required("key", Text),
    _required("kind", Text),
    _required("options", Text),  # JSON: see service/commands/importing/options.py
    UniqueConstraint("key", "kind"),
)
imports = _table(
    "imports",
    _required("kind", Text),
    _required("fingerprint", Text),
    _required("day", Integer),
    UniqueConstraint("kind", "fingerprint"),
)

# The orders after `after_order` up to `last_order`, on their way to the buyer.
dispatches = _table(
    "dispatches",
    _required("channel", Text),
    _required("day", Integer),
    _required("after_order", BigInteger),
    _required("last_order", BigInteger),
    _required("attempts", Integer),
    Column("delivered_at", Text),
    Column("error", Text),
    Column("recipients", Text),  # JSON: for each address that has or may have the mail, which of the two
    UniqueConstraint("channel", "day", "last_order"),
)

# As the latest schedule that had them said.
tasks = _table(
    "tasks",
    _link("project_id", "projects"),
    _required("code", Text),
    _required("key", Text),
    _required("name", Text),
    _required("start", Integer),
    _required("finish", Integer),
    _required("has_started", Boolean),
    Column("gone_on", Integer),
    UniqueConstraint("project_id", "key"),
)
# One row for each import that was news, to tell an older schedule by.
schedules = _table(
    "schedules",
    _link("project_id", "projects"),
    _required("fingerprint", Text),
    Column("status_date", Integer),
    Column("saved", Text),
    _required("day", Integer),
    _required("entered_by", Text),
    _required("entered_at", Text),
)
# What a schedule last said that a task needs of an item, and the demands that ask for it.
task_materials = _table(
    "task_materials",
    _link("task_id", "tasks"),
    _link("item_id", "items"),
    _required("needed", BigInteger),
    _required("got_elsewhere", BigInteger),
    _required("asked", BigInteger),
    _required("refs", Text),  # one on each line
    UniqueConstraint("task_id", "item_id"),
)
