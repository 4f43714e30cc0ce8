"""A site user must not learn that a ref is in use in another project, though refs are unique in the company.

So a ref that another project has is stored with its own project's id after it, as `R-1~p7`. The office sees it so,
and a site user sees and types `R-1`.
"""

import re
from collections.abc import Collection

from planner.service.actor import Transaction
from planner.store.demands import revisions_of

_MARK = re.compile(r"(?<=\S)(~p\d+)+\b", re.IGNORECASE)


def unmarked(text: str) -> str:
    return _MARK.sub("", text) if "~" in text else text


def spellings(ref: str, project_ids: Collection[int]) -> list[str]:
    """How a ref that a site user typed may be stored."""
    return [unmarked(ref), *(_marked(ref, project_id) for project_id in project_ids)]


def stored_ref(tx: Transaction, typed: str, project_id: int, within: Collection[int]) -> str:
    """For a new demand of that project."""
    ref = unmarked(typed)
    known = revisions_of(tx.connection, spellings(ref, within))
    if own := [demand for demand in known if demand.project_id in within]:
        return own[-1].their_ref or own[-1].ref
    return _marked(ref, project_id) if known else ref


def _marked(ref: str, project_id: int) -> str:
    return f"{unmarked(ref)}~p{project_id}"
