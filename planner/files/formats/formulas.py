"""Keeping text in a CSV file from being taken for a formula, in a way that can be undone."""

import re

ERROR_VALUES = ("#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!")

# Text that already starts with apostrophes gets one more, so that removing one is always right.
_NEEDS_GUARD = re.compile(rf"'*(?:\s*[=+\-@]|(?:{'|'.join(map(re.escape, ERROR_VALUES))})\s*$)")
_QUOTED_FORMULA = re.compile(r'="([^"]*)"')


def guard(text: str) -> str:
    return f"'{text}" if _NEEDS_GUARD.match(text.lstrip()) else text


def unguard(text: str) -> str:
    if text.startswith("'") and _NEEDS_GUARD.match(text[1:].lstrip()):
        return text[1:].lstrip()
    # ERP systems write ="00123" to keep Excel from dropping the zeros.
    if text.startswith("=") and (match := _QUOTED_FORMULA.fullmatch(text)):
        return match[1].strip()
    return text
