"""The settings as an admin meets them: in groups, with labels, and with choices in words."""

from functools import cache
from typing import Any
from zoneinfo import available_timezones

from planner.rules.registry import RULES
from planner.service.settings import SETTINGS
from planner.web.wording import DATE_ORDERS, DECIMAL_MARKS

GROUPS = {
    "Company": {
        "company_name": "Name",
        "company_address": "Address",
        "currency": "Currency",
        "timezone": "Time zone",
    },
    "Calendar": {
        "workdays": "Working days",
        "holidays": "Public holidays",
        "closed_days": "Other closed days",
        "run_at": "Nightly run at",
    },
    "Ordering and receiving": {
        "placing": "When is an order placed?",
        "receipts": "When has a delivery come?",
        "expedite_days": "Days late that still count",
        "postpone_days": "Advise postponing from, days",
        "reduce_share": "Advise reducing from, share",
    },
    "Costs": {
        "holding_rate": "Holding rate",
        "days_per_year": "Days in a year",
        "late_cost": "Cost of waiting",
        "change_cost": "Cost of changing a date",
    },
    "Lot sizing": {
        "rule": "Rule",
        "horizon_days": "Horizon, days",
        "max_cover_days": "Longest cover, days",
        "period_days": "Days of supply",
        "merge_last_lot": "Merge the last lot",
        "max_ahead_value": "Most to buy ahead",
    },
    "Mail": {
        "smtp_host": "Server",
        "smtp_port": "Port",
        "smtp_security": "Security",
        "smtp_user": "Log-in name",
        "mail_from": "Sender",
        "mail_to": "Mail each night's orders to",
    },
    "Files and links": {
        "date_order": "Dates in files",
        "decimal": "Numbers in files",
        "report_folder": "Folder for each night's orders",
        "web_url": "Address of this app",
    },
}
_IN_WORDS = {
    "placing": {
        "confirmed": "When a buyer has sent it",
        "assumed": "As soon as it is planned",
        "": "When sent, once that supplier has had one",
    },
    "receipts": {"assumed": "On its day, unless someone says otherwise", "confirmed": "Only when someone confirms it"},
    "rule": {name: f"{rule.title} ({name})" for name, rule in RULES.items()},
    "date_order": {"": "Ask when unclear", **DATE_ORDERS},
    "decimal": {"": "Ask when unclear", **DECIMAL_MARKS},
    "smtp_security": {"starttls": "STARTTLS, usually port 587", "tls": "TLS, usually port 465"},
}
_HINTS = {
    "company_name": "as on purchase orders",
    "company_address": "as on purchase orders; deliveries go here unless a project has its own",
    "currency": "like EUR",
    "workdays": "like mon-fri or mon,wed,fri; lead times count these",
    "closed_days": "like 2027-03-26,2027-07-12..2027-07-30",
    "smtp_host": "for purchase orders, and for each night's orders",
    "mail_from": "the address that mail comes from",
    "mail_to": "addresses, with commas between",
    "late_cost": "what a request costs for each day that it is late",
}


def choices_of(key: str) -> dict[str, str]:
    """Their labels by value; none where it is typed."""
    if key == "timezone":
        return _zones()
    return _IN_WORDS.get(key) or {choice: choice for choice in SETTINGS[key].choices}


@cache
def _zones() -> dict[str, str]:
    return {zone: zone for zone in sorted(available_timezones())}


def fields_for(stored: dict[str, str]) -> dict[str, dict[str, Any]]:
    """By key: what the macro `setting` takes."""
    fields = {}
    for key, label in (pair for labels in GROUPS.values() for pair in labels.items()):
        value, choices = stored[key], choices_of(key)
        fields[key] = {
            "name": key,
            "label": label,
            "value": value,
            "hint": _HINTS.get(key) or (None if key in _IN_WORDS else SETTINGS[key].meaning),
            "type": "lines" if key == "company_address" else "text",
            # A stored value that is spelled otherwise must not be changed by being shown.
            "options": (choices if value in choices else {value: value, **choices}) if choices else None,
        }
    return fields
