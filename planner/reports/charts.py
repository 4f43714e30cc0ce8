"""The page's charts, as SVG data URLs. As images they can run nothing, whatever text they hold."""

import base64
import io
import re
import threading
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from decimal import Decimal
from typing import Any

import matplotlib as mpl
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

WIDE, NARROW = 9.6, 4.4  # inches; a narrow chart is legible on a phone
_BLUE, _ORANGE, _RED, _GREY, _INK = "#2563a8", "#d9822b", "#8f1d14", "#9aa5b1", "#1f2933"
_STYLE: dict[Any, Any] = {
    "svg.fonttype": "none",
    "svg.hashsalt": "planner",
    "text.parse_math": False,
    "font.size": 10,
    "font.sans-serif": ["Helvetica", "Arial", "DejaVu Sans"],
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": _GREY,
    "axes.axisbelow": True,
    "legend.frameon": False,
    **dict.fromkeys(("text.color", "axes.labelcolor", "xtick.labelcolor", "ytick.labelcolor"), _INK),
    **dict.fromkeys(("xtick.color", "ytick.color"), _GREY),
}
_SERIES = (_BLUE, _ORANGE, _RED)
_MOST_BARS = 12
# The first day of each band of lateness, its label and its colour.
_LATENESS = (
    (0, "On time", "#b9d3ee"),
    (1, "1-2 days late", "#f6d58e"),
    (3, "3-7", "#eda04a"),
    (8, "8-30", "#cc4f24"),
    (31, "Over 30", "#7d1710"),
)
_drawing = threading.Lock()  # Matplotlib's style is global


@contextmanager
def _style() -> Iterator[None]:
    with _drawing, mpl.rc_context(_STYLE):
        yield


_styled = _style()


@_styled
def monthly_bars(months: Sequence[str], series: Mapping[str, Sequence[Any]], unit: str, width: float) -> str:
    """The series are stacked."""
    axes = _axes(width, 2.8, unit)
    below = [0.0] * len(months)
    for (label, values), colour in zip(series.items(), _SERIES, strict=False):
        heights = [float(value) for value in values]
        axes.bar(range(len(months)), heights, 0.7, bottom=below, label=label, color=colour)
        below = [low + height for low, height in zip(below, heights, strict=True)]
    step = -(-len(months) // int(width))
    axes.set_xticks(range(0, len(months), step), months[::step])
    spare = max(0, 4 - len(months)) / 2  # so that one month is not a wall
    axes.set_xlim(-0.6 - spare, len(months) - 0.4 + spare)
    axes.set_ylim(0, max(1, *below) * 1.05)
    if len(series) > 1:
        _legend(axes)
    return _data_url(axes)


@_styled
def stock_chart(daily: pd.DataFrame, unit: str) -> str:
    axes = _axes(NARROW, 2.7, unit)
    axes.fill_between(daily.index, daily["stock"], step="post", color="#cbd5df", linewidth=0, label="In stock")
    for column, sign, colour, label in (
        ("delivered", 1, _BLUE, "Delivered"),
        ("used", -1, _ORANGE, "Demand met"),
    ):
        moved = daily[column][daily[column] != 0]
        axes.vlines(moved.index, 0, sign * moved, color=colour, linewidth=1.6, label=label)
    _date_axis(axes)
    axes.set_xlabel(f"{daily.index[0]:%Y-%m-%d} to {daily.index[-1]:%Y-%m-%d}", fontsize="small", loc="right")
    _legend(axes)
    return _data_url(axes)


@_styled
def ranked_bars(labels: Sequence[str], series: Mapping[str, Sequence[Any]], unit: str) -> str:
    """The largest groups, with the series stacked."""
    places = sorted(range(len(labels)), key=lambda place: -sum(values[place] for values in series.values()))[
        :_MOST_BARS
    ]
    axes = Figure(figsize=(WIDE, 1.1 + 0.3 * len(places)), layout="constrained").subplots()
    left = [0.0] * len(places)
    for (label, values), colour in zip(series.items(), _SERIES, strict=False):
        widths = [float(values[place]) for place in places]
        axes.barh(range(len(places)), widths, 0.7, left=left, label=label, color=colour)
        left = [start + width for start, width in zip(left, widths, strict=True)]
    axes.set_yticks(range(len(places)), [_short(labels[place]) for place in places])
    axes.invert_yaxis()
    axes.set_xlabel(unit)
    axes.xaxis.set_major_formatter(FuncFormatter(_grouped))
    axes.grid(axis="x", color="#e4e7eb")
    if len(series) > 1:
        _legend(axes)
    return _data_url(axes)


@_styled
def delay_bars(receipts_by_days_late: Mapping[str, Sequence[int]], width: float) -> str:
    """A bar for each supplier, with its receipts in bands of lateness."""
    count = len(receipts_by_days_late)
    axes = Figure(figsize=(width, 1.3 + 0.3 * count), layout="constrained").subplots()
    ends = [*(first for first, _, _ in _LATENESS[1:]), None]
    left = [0.0] * count
    for (first, label, colour), end in zip(_LATENESS, ends, strict=True):
        shares = [100 * sum(counts[first:end]) / sum(counts) for counts in receipts_by_days_late.values()]
        axes.barh(range(count), shares, 0.7, left=left, label=label, color=colour)
        left = [start + share for start, share in zip(left, shares, strict=True)]
    axes.set_yticks(range(count), [_short(name, 30 if width > NARROW else 14) for name in receipts_by_days_late])
    axes.set(xlim=(0, 100), ylim=(count - 0.4, -0.6), xlabel="% of receipts")
    _legend(axes, columns=len(_LATENESS) if width > NARROW else 2)
    return _data_url(axes)


def _date_axis(axes: Axes) -> None:
    axes.axhline(0, color=_GREY, linewidth=0.8)
    locator: Any = AutoDateLocator(minticks=2, maxticks=6)  # type: ignore[no-untyped-call]
    axes.xaxis.set_major_locator(locator)
    # The usual label in the corner names the last tick's month, which may lie outside the period.
    axes.xaxis.set_major_formatter(ConciseDateFormatter(locator, show_offset=False))  # type: ignore[no-untyped-call]


def _short(label: str, most: int = 30) -> str:
    return _for_xml(label if len(label) <= most else f"{label[: most - 1]}…")


def _for_xml(text: str) -> str:
    return re.sub(r"[\x00-\x1f\ufffe\uffff]", " ", text)


def _grouped(value: float, _: object) -> str:
    return f"{Decimal(f'{value:.10g}'):,f}".replace(",", " ")


def _axes(width: float, height: float, unit: str) -> Axes:
    axes = Figure(figsize=(width, height), layout="constrained").subplots()
    axes.set_ylabel(_for_xml(unit))
    axes.yaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
    axes.yaxis.set_major_formatter(FuncFormatter(_grouped))
    axes.grid(axis="y", color="#e4e7eb")
    return axes


def _legend(axes: Axes, columns: int = 4) -> None:
    axes.legend(
        loc="lower left", bbox_to_anchor=(0, 1), ncols=columns, borderaxespad=0.2, handlelength=1, columnspacing=1
    )


def _data_url(axes: Axes) -> str:
    svg = io.BytesIO()
    figure = axes.get_figure(root=True)
    assert figure is not None
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # the browser draws the text, with its own fonts
        figure.savefig(svg, format="svg", metadata=dict.fromkeys(("Date", "Creator", "Format", "Type")))
    return "data:image/svg+xml;base64," + base64.b64encode(svg.getvalue()).decode()
