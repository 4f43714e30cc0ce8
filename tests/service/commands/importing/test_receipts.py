"""Importing past receipts."""

import pytest

HEAD = "supplier,due,received_on,item,quantity,ref\n"
LATE, EARLY = "S,2027-02-01,2027-02-04,A,5,P1\n", "S,2027-02-10,2027-02-08,A,5,P2\n"


def delays(company):
    return sorted(row.received_on - row.due for row in company.contents()["past_receipts"])


@pytest.mark.both_databases
def test_equal_rows_are_two_receipts_and_no_export_adds_them_again(company):
    company.item("--supplier S")
    before = company.contents()
    assert "2 added" in company("import receipts - --dry-run", HEAD + LATE * 2)
    assert company.contents() == before
    company("import receipts -", HEAD + LATE * 2)
    assert "1 added, 1 unchanged" in company("import receipts -", HEAD + LATE + EARLY)
    other_columns = "Vendor;Promised date;Date received\n" + "s;2027-02-01;2027-02-04\n" * 3
    assert "1 added, 2 unchanged" in company("import receipts -", other_columns)
    assert "0 added, 4 unchanged" in company("import receipts -", HEAD + LATE * 3 + EARLY)
    assert delays(company) == [-2, 3, 3, 3]
    changed = {table for table, rows in company.contents().items() if rows != before[table]}
    assert changed <= {"past_receipts", "delays", "books", "events"}
    assert "2 cancelled" in company("import receipts - --replace", HEAD + LATE + EARLY)
    assert delays(company) == [-2, 3]


def test_every_row_is_accounted_for_and_a_new_name_is_told_of(company):
    company("add-supplier 'Timber yard'")
    rows = "Timber yrd,2027-02-01,2027-02-04,,,\nS,2027-03-10,,A,5,\nS,2027-02-01,2027-02-01,A,0,\n"
    told = company("import receipts -", HEAD + rows)
    assert "Read 1 row(s), and passed over 2 as a row of which nothing has come." in told
    assert "there is also Timber yard" in told
    assert "Timber yrd: 1 receipt(s), 1 late." in told


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("S,2027-02-01,2027-03-02,", "has not come yet"),
        ("S,2027-02-10,2027-02-04,2027-02-05", "before it was ordered"),
        (",2027-02-01,2027-02-04,", "supplier"),
        ("S,,2027-02-04,", "due"),
    ],
)
def test_a_receipt_that_cannot_be_stores_nothing(company, row, cause):
    path = company.file(f"supplier,due,received_on,Order date\nT,2027-02-01,2027-02-01,2027-01-20\n{row}\n")
    refusal = company.refuses(f"import receipts {path}")
    assert "line 3" in refusal
    assert cause in refusal


@pytest.mark.both_databases
@pytest.mark.parametrize("ref", ["PL-000001", "dl-1", "PO 77"])
def test_our_own_order_counts_once_whichever_is_entered_first(company, ref):
    company.item("--supplier S")
    company.item("--supplier S", "B")
    company("add-order A 5 2027-03-02 --ref 'PO 77'")
    company("add-order B 5 2027-03-02")
    rows = f"{HEAD}S,2027-03-02,2027-03-04,A,5,{ref}\nS,2027-03-02,2027-03-03,B,5,DL-000001\n"
    company.on("03-05")("import receipts -", rows)
    assert delays(company) == [1, 2]
    company("receive 1 --on 2027-03-04")
    assert delays(company) == [1]
    assert "1 as a receipt that its order has already" in company("import receipts -", rows)
    assert delays(company) == [1]


def test_nothing_is_received_before_it_was_ordered(company):
    company.item("--supplier S --lead-days 5")
    company("add-demand A 10 2027-03-06")
    company("run")
    company.on("03-04")("change-order 1 --split 4 --note crane")
    company("add-order A 7 2027-03-09 --unsent")
    company("add-order A 8 2027-03-10")
    for order, day, ordered in ((1, "02-28", "03-01"), (2, "02-28", "03-01"), (3, "03-03", "03-04")):
        assert f"only on 2027-{ordered}" in company.refuses(f"receive {order} --on 2027-{day}")
    company("receive 2 --on 2027-03-02")
    company("receive 4 --on 2027-03-02")
