"""The page's charts, as SVG data URLs. As images they can run nothing, whatever text they hold."""

import base64
import io
import re
import warnings
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

import matplotlib as mpl
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

WIDE, NARROW = 9.6, 4.4  # inches; a narrow chart is legible on a phone
_BLUE, _ORANGE, _GREY, _INK = "#2563a8", "#d9822b", "#9aa5b1", "#1f2933"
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
_styled = mpl.rc_context(_STYLE)


@_styled
def monthly_bars(months: Sequence[str], series: Mapping[str, Sequence[Any]], unit: str, width: float) -> str:
    """The series are stacked."""
    axes = _axes(width, 2.8, unit)
    below = [0.0] * len(months)
    for (label, values), colour in zip(series.items(), (_BLUE, _ORANGE), strict=False):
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
    axes.axhline(0, color=_GREY, linewidth=0.8)
    locator: Any = AutoDateLocator(minticks=2, maxticks=6)  # type: ignore[no-untyped-call]
    axes.xaxis.set_major_locator(locator)
    # The usual label in the corner names the last tick's month, which may lie outside the period.
    axes.xaxis.set_major_formatter(ConciseDateFormatter(locator, show_offset=False))  # type: ignore[no-untyped-call]
    axes.set_xlabel(f"{daily.index[0]:%Y-%m-%d} to {daily.index[-1]:%Y-%m-%d}", fontsize="small", loc="right")
    _legend(axes)
    return _data_url(axes)


def _axes(width: float, height: float, unit: str) -> Axes:
    axes = Figure(figsize=(width, height), layout="constrained").subplots()
    axes.set_ylabel(re.sub(r"[\x00-\x1f\ufffe\uffff]", " ", unit))  # XML cannot hold these
    axes.yaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{Decimal(f'{value:.10g}'):,f}"))
    axes.grid(axis="y", color="#e4e7eb")
    return axes


def _legend(axes: Axes) -> None:
    axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=3, borderaxespad=0.2, handlelength=1, columnspacing=1)


def _data_url(axes: Axes) -> str:
    svg = io.BytesIO()
    figure = axes.get_figure(root=True)
    assert figure is not None
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # the browser draws the text, with its own fonts
        figure.savefig(svg, format="svg", metadata=dict.fromkeys(("Date", "Creator", "Format", "Type")))
    return "data:image/svg+xml;base64," + base64.b64encode(svg.getvalue()).decode()
