"""Which stored record a row is: one rule for demands and orders.

A row *is* a record if it has its ref, item and project, told apart by location and date where the ref covers
several; or, without a ref, if it says exactly the same. It *may be* a record that it only resembles,
and then a person must say. Letter case and leading zeros in a ref make no difference.
"""

from collections import Counter

from planner.service.commands.importing.matching import Aspect, Matcher, Record, Stored, Version, exactly, same

_ALL_BUT_THE_PLACE = same("item", "project", "due", "quantity", "tie")
_ALL_BUT_THE_TIE = same("item", "project", "point", "due", "quantity")


def find_sure(matcher: Matcher[Stored], *, knows_projects: bool, is_old_file: bool) -> None:
    own = [record for record in matcher.records if not record.is_foreign]
    _pair_by_ref_and_task(matcher, own)
    _pair_by_ref(matcher, own, ("item", "project") if knows_projects else ("item",))
    _pair_without_ref(matcher, [record for record in own if record.imported], is_old_file)


def _pair_by_ref_and_task(matcher: Matcher[Stored], records: list[Record[Stored]]) -> None:
    """Before dates are gone by, since two tasks may start on one day."""
    tied = [row for row in matcher.rows if row.says.tie]
    matcher.sure |= matcher.pair(tied, records, exactly, by_ref=True)
    for key in (_ALL_BUT_THE_PLACE, same("item", "project", "tie")):
        matcher.sure |= matcher.pair(tied, records, key, by_ref=True, only_one=True)


def _pair_by_ref(matcher: Matcher[Stored], records: list[Record[Stored]], owner: tuple[Aspect, ...]) -> None:
    """The more they agree in, the sooner. A row that names no location may be a record at any."""

    def pair(among: list[Record[Stored]], *details: Aspect, only_one: bool = True) -> None:
        here, anywhere = same(*owner, "point", *details), same(*owner, *details)
        matcher.sure |= matcher.pair(list(matcher.rows), among, here, by_ref=True, only_one=only_one)
        unplaced = [row for row in matcher.rows if not row.is_placed]
        matcher.sure |= matcher.pair(unplaced, among, anywhere, by_ref=True, only_one=True)

    pair(records, "due", "quantity", only_one=False)
    pair(records, "due")
    if any(row.ref for row in matcher.rows):
        pair(_alone_or_open(records, owner))


def _alone_or_open(records: list[Record[Stored]], owner: tuple[Aspect, ...]) -> list[Record[Stored]]:
    """A further delivery under a ref is no new date for one of its earlier deliveries."""
    owner_of = same(*owner)
    counts = Counter((record.usual_ref, owner_of(record.now)) for record in records)
    return [record for record in records if record.is_open or counts[record.usual_ref, owner_of(record.now)] == 1]


def _pair_without_ref(matcher: Matcher[Stored], imported: list[Record[Stored]], is_old_file: bool) -> None:
    rows = [row for row in matcher.rows if not row.ref]
    live = [record for record in imported if record.is_live]
    # An old file speaks of records as they were imported, a new one more likely of records as they are now.
    versions: list[Version] = ["imported", "now"] if is_old_file else ["now", "imported"]
    for version in versions:
        matcher.sure |= matcher.pair(rows, live if version == "now" else imported, exactly, versions=[version])
    # A row that leaves its location to its project is the same demand after the project has moved.
    unplaced = [row for row in rows if row.says.project and not row.is_placed]
    matcher.sure |= matcher.pair(unplaced, imported, _ALL_BUT_THE_PLACE)
    # A row that only gives the date which a demand has from its task is that demand.
    dated, following = [row for row in rows if not row.says.tie], [record for record in live if record.now.tie]
    matcher.sure |= matcher.pair(dated, following, _ALL_BUT_THE_TIE, versions=["now"])


def find_doubtful(matcher: Matcher[Stored], *, ref_names_one_item: bool) -> None:
    """A demand's ref with another item may be a change, while an order's ref usually covers several items."""
    _unpair_superseded(matcher)
    if matcher.rows:
        _suspect_by_ref(matcher, ref_names_one_item)
        _suspect_by_likeness(matcher)


def _unpair_superseded(matcher: Matcher[Stored]) -> None:
    """A cancelled record is not revived beside a live one that may have taken its place."""
    heirs = {
        (record.usual_ref, record.now.item) for record in matcher.records if record.is_live and not record.now.project
    }
    revived = [(row, record) for row, record in matcher.sure.items() if not (record.is_live or row.has_ended)]
    for row, record in revived:
        if row.ref and (record.usual_ref, record.now.item) in heirs:
            del matcher.sure[row]
            matcher.rows[row] = None


def _suspect_by_ref(matcher: Matcher[Stored], ref_names_one_item: bool) -> None:
    apart = _projects_with_equal_refs(matcher)
    own = [record for record in matcher.records if record.is_live and not record.is_foreign]
    own = [record for record in own if record.now.project not in apart]
    matcher.suspect(own, same("item"), by_ref=True)
    if ref_names_one_item:
        matcher.suspect(own, same(), by_ref=True)
    foreign = [record for record in matcher.records if record.is_foreign]
    matcher.suspect(foreign, same("item", "project"), by_ref=True)


def _projects_with_equal_refs(matcher: Matcher[Stored]) -> set[int | None]:
    """Those outside the file that are known to number their demands as it does, and so are not taken for it."""
    refs_found = {record.usual_ref for row, record in matcher.sure.items() if row.ref}
    numbered_alike = {record.now.project for record in matcher.records if refs_found.intersection(record.refs)}
    in_file = {row.says.project for row in matcher.rows} | {record.now.project for record in matcher.sure.values()}
    return numbered_alike - in_file - {None}


def _suspect_by_likeness(matcher: Matcher[Stored]) -> None:
    listed = matcher.listed()
    listed_and_open = [record for record in listed if record.is_open]
    if matcher.sure:  # it is a list again, in which a record may have been given another ref
        matcher.doubtful |= matcher.pair([row for row in matcher.rows if not row.has_ended], listed_and_open, exactly)
    if tied := [row for row in matcher.rows if row.says.tie]:
        by_hand = [record for record in matcher.records if record.is_live and record.now.tie and not record.imported]
        matcher.suspect(listed, same("item", "project", "task"), tied)
        matcher.suspect(by_hand, same("item", "project", "task", "quantity"), tied)
    matcher.suspect(listed, same("item", "project", "point", "due"))
    matcher.suspect([record for record in matcher.records if record.is_open], _ALL_BUT_THE_TIE)  # by hand, too
    matcher.suspect(listed_and_open, same("item", "project", "quantity"), without_history=True)
