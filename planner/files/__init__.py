"""Reading and writing spreadsheets as people save them."""

from planner.files.layouts import LAYOUTS, Layout, with_item_columns, with_offer_columns
from planner.files.reader import read_bytes, read_table, rows_passed_over
from planner.files.table import Problem, RawRows, ReadOptions, Table, refuse
from planner.files.values.dates import parse_date
from planner.files.writing.rows import write_csv, write_page, write_raw_rows, write_rows
from planner.files.writing.template import write_template

__all__ = [
    "LAYOUTS",
    "Layout",
    "Problem",
    "RawRows",
    "ReadOptions",
    "Table",
    "parse_date",
    "read_bytes",
    "read_table",
    "refuse",
    "rows_passed_over",
    "with_item_columns",
    "with_offer_columns",
    "write_csv",
    "write_page",
    "write_raw_rows",
    "write_rows",
    "write_template",
]
