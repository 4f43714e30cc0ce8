"""Reading and writing spreadsheets as people save them."""

from planner.files.layouts import LAYOUTS, Layout
from planner.files.reader import read_table
from planner.files.table import Problem, ReadOptions, Table, refuse
from planner.files.values.dates import parse_date
from planner.files.writing.rows import write_csv, write_page, write_rows
from planner.files.writing.template import write_template

__all__ = [
    "LAYOUTS",
    "Layout",
    "Problem",
    "ReadOptions",
    "Table",
    "parse_date",
    "read_table",
    "refuse",
    "write_csv",
    "write_page",
    "write_rows",
    "write_template",
]
