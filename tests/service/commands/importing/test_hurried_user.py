"""A hurried user follows the first suggestion of each refusal. What is stored then must be the truth."""

import csv
import io
import random
import re
import shlex
from collections import Counter
from datetime import date, timedelta
from decimal import Decimal

import pytest

from tests.support.importing import load, refusal
from tests.support.needs import shared

SUGGESTED = re.compile(
    r"""--map \w+="[^"]+"|(?:--negate )?--only "[^"]+"|--negate|--new-items(?: --set \w+=AMOUNT)*|--history|"""
    r"--notice-days N|--set order_cost=VALUE|--skip-bad FILE\.csv|--(?:decimal|date-order|on) [\w-]+"
)


def hurry(company, kind, file, options=""):
    """Returns the options that it took, and what the import then said."""
    for _ in range(8):
        answer = company.attempt(f"import {kind} {file} {options}")
        if not answer.exit_code:
            return options, answer.output
        hints = [hint for hint in SUGGESTED.findall(answer.output) if "HEADER" not in hint and hint not in options]
        assert hints, answer.output
        hint = re.sub(r"AMOUNT|VALUE|\bN$", "14", hints[0]).replace("FILE", shlex.quote(str(company.folder / "bad")))
        assert "price=14" not in hint, answer.output
        options += f" {hint}"
    raise AssertionError(f"Still refused with {options}: {answer.output}")


def demand(company):
    """By item: its quantity in all, and its price."""
    prices, totals = dict(company.rows("items", "item", "price")), Counter()
    for item, quantity in company.rows("demands", "item", "quantity"):
        totals[item] += Decimal(quantity)
    return {item: (total, Decimal(prices[item])) for item, total in totals.items()}


def pairs(*texts):
    return sorted(tuple(map(Decimal, text.split("@"))) for text in texts)


@pytest.fixture
def case(company):
    folder = shared("cases/files")
    company(f"import items {folder / '00-items.csv'}")
    return lambda number: next(folder.glob(f"{number}-*"))


@pytest.mark.parametrize(
    ("number", "truth"),
    [
        (30, ["18@112", "240@6.4", "55@21"]),
        (31, ["140@9.1", "60@12.4", "140@2.2", "60@2.7"]),
        (32, ["4000@0.95", "900@0.2", "14@40"]),
        (33, ["22@12", "9@25"]),
        (34, ["24@12", "5@25"]),
        (36, ["4@310", "4@48"]),
        (37, ["35@12", "10@30"]),
        (40, ["20@12", "5@25"]),
        (42, ["1000@3.5", "240@8", "900@6.2", "900@1.4"]),
    ],
)
def test_published_demand_files(company, case, number, truth):
    options, _ = hurry(company, "demands", case(number))
    assert sorted(demand(company).values()) == pairs(*truth)
    assert "--skip-bad" not in options
    assert "0" not in company.rows("locations", "location")
    assert company.rows(f"import demands {case(number)} {options}", "added", "changed") == [(0, 0)]


def test_published_files_of_orders_and_items(company, case):
    options, _ = hurry(company, "orders", case(35))
    hurry(company, "orders", case(35), options)
    assert company.rows("orders --item JOIST", "quantity", "price", "supplier") == [("40", "7.25", "Second yard")] * 2
    hurry(company, "items", case(38))
    assert company.rows("items BATTEN", "price", "lead_days", "min_qty", "multiple") == [("2.1", 5, "100", "50")]
    company("settings currency=EUR")
    assert "is in SEK" in company.refuses(f"import items {case(39)}")
    assert hurry(company, "items", case(41))[0] == ""
    assert [company.rows(f"items {item}", "lead_days") for item in ("BATTEN", "STRAP")] == [[30], [10]]
    hurry(company, "items", case("43b"))
    assert [company.rows(f"items {item}", "retired") for item in ("BATTEN", "STRAP")] == [[True], [False]]


TRADES = ("Copper pipe", "Duct lagging", "Cable tray", "Drain channel")
SIZES = ("22 mm", "28 mm", "35 mm", "54 mm")


def disguised_export(dice):
    """A generated file, and the quantity and price of each thing in it."""
    form = dice.choice(["codes", "one code a trade", "headings", "descriptions"])
    has_movements, has_factor, is_negative, has_notes, has_totals = (dice.random() < 0.4 for _ in range(5))
    is_negative &= has_movements
    money = dice.choice(
        [("Rate", "Amount"), ("Total", "Amount"), ("Total", "Extension"), ("Each", "Sum"), ("Price", "Cost")]
    )
    naming = {
        "codes": [dice.choice(["Item", "No.", "Product ID"]), "Description"],
        "one code a trade": ["Code", "Description"],
    }
    columns = [*naming.get(form, ["Description"]), "Qty", "Unit", *money, "Date"]
    columns += ["Times"] if has_factor else []
    columns += [dice.choice(["Document Type", "Movement type"])] if has_movements else []
    columns += dice.choice([[], ["Material", "Labour"], ["Reference", "Batch"], ["Unit weight", "Weight"]])
    issue, *others = dice.choice(
        [("261", "101", "311"), ("Issue", "Receipt", "Transfer"), ("Consumption", "Purchase", "Transfer")]
    )
    rows, truth = [], []
    for trade_number, trade in enumerate(TRADES[: dice.randint(2, 4)]):
        if form == "headings":
            rows.append({"Description": trade})
        for size in SIZES[: dice.randint(2, 4)]:
            price, total = Decimal(dice.randrange(110, 9000)) / 100, 0
            code = f"{trade_number + 1}.1" if form == "one code a trade" else f"K{len(truth):03d}X"
            quantity, day = dice.randint(2, 400), date(2027, 4, 5) + timedelta(dice.randrange(60))
            for kind in [issue] * dice.randint(1, 3) + (others if has_movements else []):
                factor = dice.choice([5, 12]) if has_factor and len(truth) == 1 else 1
                sign = -1 if is_negative and kind != others[0] else 1
                total += quantity * factor if kind == issue else 0
                cells = [
                    code,
                    code,
                    code,
                    code,
                    size if form == "headings" else f"{trade} {size}",
                    sign * quantity,
                    "m",
                ]
                row = dict(zip(("Item", "No.", "Product ID", "Code", "Description", "Qty", "Unit"), cells, strict=True))
                row |= {money[0]: price, money[1]: sign * quantity * factor * price, "Date": day, "Times": factor}
                row |= {"Document Type": kind, "Movement type": kind, "Material": price - 1, "Labour": 1}
                rows.append(
                    row | {"Reference": code, "Batch": f"B{len(rows)}", "Unit weight": 3, "Weight": 3 * quantity}
                )
            truth.append((total, price))
    if has_totals and not has_movements:
        rows.append({"Qty": sum(row.get("Qty", 0) for row in rows), "Unit": "m"})
    if has_notes:
        rows.insert(0, {"Qty": "as measured", money[0]: "excl. tax"})
    dice.shuffle(columns)
    text = io.StringIO()
    writer = csv.DictWriter(text, columns, extrasaction="ignore", delimiter=dice.choice(",;\t"))
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue(), sorted(truth)


# 30 has sizes that only headings and an oddly named price tell apart; in 85 and 89 a part of the price is nearly all.
QUICK_SEEDS = {*range(31), 85, 89}


@pytest.mark.parametrize(
    "seed", [pytest.param(seed, marks=() if seed in QUICK_SEEDS else pytest.mark.long) for seed in range(400)]
)
def test_disguised_exports(company, seed):
    text, truth = disguised_export(random.Random(seed))
    options, said = hurry(company, "demands", company.file(text))
    assert sorted(demand(company).values()) == truth, f"{options}\n{text}"
    assert f"worth {sum(quantity * price for quantity, price in truth):,.2f}" in said
    assert "--skip-bad" not in options


@pytest.fixture
def stocked(company):
    load(company, "item,unit,price,order_cost\nSAND,t,20,100\nSTUD,pc,4,50\n70012,pc,1,5\n", kind="items")
    return company


NEW = "--new-items --set order_cost=5"


def test_an_import_reads_back_what_it_understood(stocked):
    text = (
        "item,qty,due\nGroundwork,,\nSAND,10,2027-03-10\nSTUD,1500,2027-04-01\nSAND,2.5,2027-03-12\nSTUD,x,2027-04-02\n"
    )
    said = stocked(f"import demands {stocked.file(text)} --skip-bad {stocked.folder / 'bad.csv'}")
    assert said.splitlines()[-5:-1] == [
        "Read 3 row(s), and passed over 1 as a heading, 1 as a bad row.",
        "They have 1,512.5 units of 2 item(s), worth 6,250.00, from 2027-03-10 to 2027-04-01.",
        "STUD: 1,500 pc, worth 6,000.00; price 4, order cost 50, lead time 0 working day(s).",
        "SAND: 12.5 t, worth 250.00; price 20, order cost 100, lead time 0 working day(s).",
    ]


def test_while_the_item_is_unknown_only_that_is_asked_and_known_codes_tell_which_it_is(stocked):
    rows = "".join("Purchase Order,Nails and such,70012,x,soon\n" for _ in range(5))
    told = refusal(stocked, f"Document Type,Text,Ident,Qty,Date\n{rows}")
    assert ('--map item="Ident"' in told, "Document Type' or" in told, "line 2" in told) == (True, False, False)


def test_rows_with_one_ref_count_once_only_if_every_column_is_equal(stocked):
    row = "R1,SAND,10,2027-03-10"
    assert load(stocked, f"ref,item,qty,due,Lorry\n{row},1\n{row},2\n{row},2\n") == (2, 0, 0, 1)
    assert load(stocked, f"ref,item,qty,due,Lorry\n{row},2\n{row},1\n") == (0, 0, 0, 2)


def test_a_named_item_or_price_gets_a_warning_and_no_question(stocked):
    file = stocked.file(
        "Code,Description,Qty,Part,Total,Amount,Date\n1A,Pipe,4,1,3,12,2027-04-05\n1A,Tap,5,2,9,45,2027-04-05\n"
    )
    said = stocked(f"import demands {file} {NEW} --map item=Code --map price=Part")
    assert ("made of different things" in said, "the price may be 'Total'" in said) == (True, True)
    assert demand(stocked) == {"1A": (9, 2)}


def test_a_product_that_is_only_reworded_stays_one_item(stocked):
    text = "Item,Description,Qty,Price,Date\nP1,Roof batten 25,4,3,2027-04-05\nP1,Roof battens 25,5,3.2,2027-04-06\n"
    hurry(stocked, "demands", stocked.file(text), NEW)
    assert demand(stocked) == {"P1": (9, Decimal("3.2"))}


def test_kinds_without_receipts_or_transfers_are_only_listed(stocked):
    text = "item,qty,due,Document type\nSAND,1,2027-04-05,Requisition\nSAND,2,2027-04-06,Call-off\n"
    assert "'Call-off' (1 row, 2 in all), 'Requisition' (1 row, 1 in all)" in stocked(
        f"import demands {stocked.file(text)}"
    )


def test_long_descriptions_that_begin_alike_stay_two_items(stocked):
    start = "Supply and fix " * 20
    file = stocked.file(f"Description,Qty,Rate,Date\n{start}left,2,5,2027-04-05\n{start}right,3,6,2027-04-05\n")
    options, _ = hurry(stocked, "demands", file)
    assert sorted(demand(stocked).values()) == pairs("2@5", "3@6")
    assert {f"{start}left", f"{start}right"} <= set(stocked.rows("items", "name"))
    assert stocked.rows(f"import demands {file} {options}", "added") == [0]


def test_headings_can_be_projects(stocked):
    load(stocked, "item,qty,due\nElm,,\nSAND,1,2027-04-05\nOak,,\nSAND,2,2027-04-05\n", "--map project=@heading")
    assert stocked.rows("demands", "project", "quantity") == [("Elm", "1"), ("Oak", "2")]


def test_a_unix_time_is_on_the_companys_day(stocked):
    stocked("settings timezone=Europe/Stockholm")
    load(stocked, "item,qty,due\nSAND,1,1806876000\nSAND,2,1806883200000\n")  # 22:00 UTC the day before, and midnight
    assert stocked.rows("demands", "due") == ["2027-04-05"] * 2


def test_a_row_of_units_below_a_suppliers_header(stocked):
    load(stocked, "Supplier,Freight,Free above\nname,EUR,EUR\nMill,40,1000\n", kind="suppliers")
    assert stocked.rows("suppliers", "supplier", "delivery_cost") == [("Mill", "40")]


def test_a_row_that_describes_every_column_gives_its_units_and_is_no_bad_row(stocked):
    text = "Code,Price,Order cost,Lead time\nUnique key,(EUR),(EUR),Number of weeks from order to delivery\nA,2,40,6\n"
    assert hurry(stocked, "items", stocked.file(text))[0] == ""
    assert stocked.rows("items A", "lead_days") == [30]
    assert "line 2" in refusal(stocked, "Code,Price,Order cost\nB,tbd,tbd\nC,2,40\n", kind="items")


def test_a_ledger_with_only_amounts_is_never_priced_at_them(stocked):
    text = (
        "Posting Date,Entry Type,No.,Description,Quantity,Cost Amount (Actual)\n"
        "2026-10-01,Purchase,80000,Side panel,100,1570\n"
        "2026-10-02,Transfer,80000,Side panel,-10,-157\n"
        "2026-10-03,Sale,80000,Side panel,-7,-109.9\n"
        "2026-10-04,Consumption,80001,Base,-5,-103\n"
    )
    hurry(stocked, "demands", stocked.file(text))
    assert demand(stocked) == {"80000": (7, Decimal("15.7")), "80001": (5, Decimal("20.6"))}


def test_a_stock_list_is_counted_on_its_own_last_date(stocked):
    stocked("add-demand SAND 4 2027-03-03")
    text = "Item,On hand,Date\nSAND,50,2027-03-01\nSAND,30,2027-03-02\nSTUD,7,2027-03-04\n"
    load(stocked.on("03-05"), text, kind="stock")
    assert dict(stocked.rows("stock", "item", "on_hand")) == {"70012": "0", "SAND": "26", "STUD": "7"}
    assert "line 2" in refusal(stocked, "Item,On hand,Date\nSAND,50,2027-03-09\n", kind="stock")


def test_codes_that_differ_by_a_space_are_said_to_be_one(stocked):
    file = stocked.file("item,qty,price,due\nA 1,1,2,2027-04-05\nA  1,2,2,2027-04-06\n")
    assert "differ only by spaces" in stocked(f"import demands {file} {NEW}")


@pytest.fixture
def cement(company):
    company.item("--unit bag --pack pallet=40", "CEM-25")
    return company


@pytest.mark.parametrize(
    ("text", "bags"),
    [
        ("Item,Material,Qty,Date\n00010,CEM-25,5,2027-03-08\n00020,CEM-25,7,2027-03-09", 12),
        ("item,qty,Mått,due\nCEM-25,5,BAG,2027-03-08\nCEM-25,2,PAL,2027-03-09", 85),
        ("item,qty,due,Deletion Indicator\nCEM-25,5,2027-03-08,\nCEM-25,7,2027-03-09,L", 5),
        ("item,qty,due,State\nCEM-25,5,2027-03-08,Approved\nCEM-25,7,2027-03-09,Cancelled", 5),
    ],
)
def test_an_unread_column_that_changes_the_quantities_is_asked_about(cement, text, bags):
    hurry(cement, "demands", cement.file(text), "--new-items --set price=1 --set order_cost=1")
    assert demand(cement) == {"CEM-25": (bags, 10)}


def test_a_column_of_units_that_changes_nothing_or_is_waved_aside_is_no_question(cement):
    assert load(cement, "item,qty,Mått,due\nCEM-25,5,bags,2027-03-08")[0] == 1
    assert load(cement, "item,qty,Comes on,due\nCEM-25,80,pallet,2027-03-09", "--map unit= --add")[0] == 1
    assert demand(cement) == {"CEM-25": (85, 10)}


def test_goods_in_transit_are_not_on_hand(cement):
    hurry(cement, "stock", cement.file("item,bin,qty,Stock type\nCEM-25,A,30,Unrestricted\nCEM-25,B,50,In transit"))
    assert cement.stock() == (30, 0)


@pytest.mark.parametrize("title", ["Stock as of 2027-03-01", "Lagerliste (1 March 2027)"])
def test_a_stock_list_is_of_the_day_in_its_title_once_stock_has_moved(cement, title):
    cement("count CEM-25 50")
    cement("add-demand CEM-25 20 2027-03-02")
    cement.run_through("03-04")
    hurry(cement, "stock", cement.file(f"{title}\nitem,qty\nCEM-25,45"))
    assert cement.stock() == (25, 0)


def test_a_discount_that_is_not_read_is_told_with_both_totals(cement):
    file = cement.file("item,qty,due,Unit price,Line total\nCEM-25,10,2027-03-08,10,80\nCEM-25,30,2027-03-09,10,255")
    assert "worth 400.00, but 'Line total' adds up to 335.00" in cement(f"import orders {file}")
