"""Errors and warnings in the command line's terms: which flag or command mends each."""

from planner.errors import Notice

# By code. {flags} is the choices as flags of their own, and {options} as values of the field's flag.
FIXES = {
    "bad_mapping": "Write --map FIELD=HEADER.",
    "before_a_count": "If it is still owed, use `planner change-demand` with --overdue.",
    "below_received": "See `planner undo-receipt`.",
    "buyer_changed": "--replace takes the file's word.",
    "came_or_cut": "If it came, `receive {order} {quantity}` first; if not, say --replace.",
    "column_assumed": "Use --map.",
    "column_unclear": 'Choose, for example with --map {field}="{first}".',
    "movements": 'Use --negate --only "{only}".',
    "other_movements": 'Use --only "{only}".',
    "negative_issues": "Use --negate.",
    "bad_default": "See --set.",
    "unknown_filter": "See --only.",
    "columns_ignored": "To read one, use --map.",
    "conflicting_choices": "Give {flags}.",
    "count_time_unclear": "Use {options}.",
    "counts_repeated": "Add --replace if they were counted again today.",
    "damaged_database": "Use `planner check`.",
    "date_order_unclear": "Use {options}.",
    "decimal_mark_assumed": "Use {options}.",
    "decimal_mark_unclear": "Use {options}.",
    "delivery_in_past": "See `planner receive`.",
    "demand_ref_taken": "See `planner change-demand`.",
    "encoding_assumed": "Use --encoding.",
    "encoding_unclear": "Use --encoding.",
    "file_differs": "Use {flags}.",
    "hidden_sheets": "Use --sheet.",
    "ignore_column": "Use --map {field}=",
    "implausible_today": "See --today.",
    "item_exists": "Use `planner edit-item`.",
    "long_jump": "If --today is right, add --force.",
    "long_overdue": "Add --overdue if it is still owed.",
    "mail_in_doubt": "Then use `planner resolve-mail {mail}` with --arrived or --lost.",
    "missing_column": 'Use --map {field}="HEADER" or --set {field}=VALUE.',
    "mixed_date_orders": "See --date-order.",
    "no_database": "See --db and `planner init`.",
    "no_history": "Use `planner import demands FILE --history`, or --to.",
    "not_a_database": "See --db.",
    "nothing_to_replay": "Use --today.",
    "notice_needed": "With --history, use --notice-days N.",
    "old_format": "Run `planner upgrade`.",
    "order_cancelled": "See `planner add-order`.",
    "order_closed": "See `planner add-order` and `planner undo-receipt`.",
    "order_in_doubt": "See `planner alerts`.",
    "order_received": "See `planner undo-receipt`.",
    "order_ref_taken": "See `planner change-order`.",
    "other_date_order": "Use {options}.",
    "other_decimal_mark": "Use {options}.",
    "past_rows": "Use {flags}.",
    "retired": "Use `planner edit-item {item} --no-retired`.",
    "rows_can_be_skipped": "--skip-bad FILE.csv goes on without them, and writes them there.",
    "unit_changes": "Use --relabel.",
    "unknown_items": "Use --new-items{sets}.",
    "run_is_later": "If the run of that day was a mistake, use `planner reopen`.",
    "sheet_unclear": "Use --sheet.",
    "stale_plan": "`planner run` brings it up to date.",
    "twin_demand": "Use `planner cancel-demand {ref}`.",
    "unknown_column": "See --map.",
    "unknown_encoding": "See --encoding.",
    "unknown_setting": "`planner settings` lists them.",
    "unknown_sheet": "Choose one with --sheet.",
}


def worded(notice: Notice) -> str:
    flag = f"--{notice.field}".replace("_", "-")
    fix = FIXES.get(notice.code, "").format(
        field=notice.field,
        first=next(iter(notice.choices), ""),
        flags=" or ".join(f"--{choice}" for choice in notice.choices),
        options=" or ".join(f"{flag} {choice}" for choice in notice.choices),
        sets="".join(f" --set {name}=AMOUNT" for name in notice.choices),
        **notice.facts,
    )
    if notice.code == "not_found" and not notice.choices:
        fix = f"`planner {notice.field}s` lists them."
    return "\n  ".join([f"{notice.text} {fix}".strip(), *map(worded, notice.details)])
