"""A row of the suppliers' report. It stands apart so that the API can describe it without loading numpy."""

from decimal import Decimal
from typing import NamedTuple


class PunctualityRow(NamedTuple):
    supplier: str
    receipts: int
    on_time_share: Decimal
    mean_days_late: Decimal
    p90_days_late: int
    safety_days: int
