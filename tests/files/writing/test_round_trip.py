import csv
import io
import unicodedata
from datetime import date
from decimal import Decimal

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from planner.files import LAYOUTS, read_table, write_rows

seeded = settings(derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck))

FIELDS = ["item", "quantity", "due", "project"]
HEADERS = [
    FIELDS,
    ["Item Code", "Qty", "Need date", "Job"],
    [" MATERIAL ", "QUANTITY", "Delivery_Date", "Project"],
]
DATE_FORMATS = ["%Y-%m-%d", "%Y-%m-%d 07:30:00", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%d-%b-%y", "%B %d, %Y"]
SEPARATORS = [("", "."), (",", "."), ("'", "."), ("", ","), (".", ","), ("\xa0", ",")]
# Its day and its decimals can be read in only one way, which settles those of the other rows.
TELLING_ROW = {"item": "Åre", "quantity": Decimal("2.5"), "due": date(2027, 3, 25), "project": None}


def tables(texts):
    row = {
        "item": texts.filter(lambda text: "\n" not in text),
        "quantity": st.builds(lambda n, places: Decimal(n).scaleb(-places), st.integers(0, 10**8), st.integers(0, 6)),
        "due": st.dates(date(2000, 1, 1), date(2060, 1, 1)),
        "project": st.none() | texts,
    }
    return st.lists(st.fixed_dictionaries(row), max_size=6)


def texts(characters):
    composed = st.text(characters, max_size=10).map(lambda text: unicodedata.normalize("NFC", text).strip())
    return composed.filter(bool)


def by_column(rows):
    return {field: [row[field] for row in rows] for field in FIELDS}


@st.composite
def saved_by_somebody(draw, rows):
    def pick(*choices):
        return draw(st.sampled_from(choices))

    stream = io.StringIO()
    delimiter, newline, date_format = pick(*",;\t|"), pick("\n", "\r\n", "\r"), pick(*DATE_FORMATS)
    thousands, point = pick(*SEPARATORS)
    stream.write(pick("", f"sep={delimiter}{newline}") + pick("", f"Call-offs; March, 2027{newline * 2}"))
    quoting = pick(csv.QUOTE_MINIMAL, csv.QUOTE_ALL)
    writer = csv.writer(stream, delimiter=delimiter, lineterminator=newline, quoting=quoting)
    order = draw(st.permutations(range(5)))

    def write(*cells):
        writer.writerow(cells[position] for position in order)

    write(*pick(*HEADERS), "Checked by")
    for row in rows:
        quantity = f"{row['quantity']:,f}".translate({ord(","): thousands, ord("."): point})
        write(row["item"], quantity, row["due"].strftime(date_format), row["project"], "")
        stream.write(pick("", newline, delimiter * 4 + newline))
    if pick(False, True):
        write("Total", int(sum(row["quantity"] for row in rows)), "", "", "")
    return stream.getvalue().encode(pick("utf-8", "utf-8-sig", "utf-16", "cp1252"))


@settings(seeded, max_examples=200)
@given(rows=tables(texts('AEae019 åäö.,;|"/')), data=st.data())
def test_every_spelling_gives_the_clean_table(read, rows, data):
    rows = [*rows, TELLING_ROW]
    table = read(data.draw(saved_by_somebody(rows)))
    assert (table.columns, table.problems) == (by_column(rows), [])


@settings(seeded, max_examples=120)
@given(rows=tables(texts("aÅ1 ,;\t\n\"'=+-@#<&_鸡")), suffix=st.sampled_from([".csv", ".tsv", ".xlsx"]))
def test_every_export_reads_back(tmp_path, rows, suffix):
    write_rows(tmp_path / f"out{suffix}", FIELDS, rows)
    table = read_table(tmp_path / f"out{suffix}", LAYOUTS["demands"])
    assert (table.columns, table.problems) == (by_column(rows), [])
