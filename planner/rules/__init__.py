"""Lot-sizing rules: needs in, lots out. Pure, and listed in `registry`."""
