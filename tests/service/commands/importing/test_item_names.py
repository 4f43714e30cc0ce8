"""Files that give an item by its name, or give a new one no lead time."""

import pytest

NEW = "--new-items --set price=1 --set order_cost=1"


@pytest.mark.parametrize("options", ["", NEW])
def test_an_items_name_means_that_item_and_makes_no_second_one(company, options):
    company.item("--name 'Dense block 100mm'", "BLK")
    file = company.file("item,quantity,due\ndense  block 100MM,5,2027-03-09\n")
    assert "is BLK" in company(f"import demands {file} {options}")
    company(f"import demands {file} {options}")
    assert (company.rows("items", "item"), company.rows("demands", "item")) == (["BLK"], ["BLK"])


def test_a_name_that_two_items_have_is_neither_and_a_code_goes_before_a_name(company):
    for code, name in (("A", "Block"), ("B", "Block"), ("C", "A")):
        company.item(f"--name {name}", code)
    company.refuses("import demands " + str(company.file("item,quantity,due\nBlock,5,2027-03-09\n")))
    company("import demands " + str(company.file("item,quantity,due\nA,5,2027-03-09\n")))
    assert company.rows("demands", "item") == ["A"]


def test_new_items_without_a_lead_time_are_named(company):
    items = company.file("item,price,order_cost,lead_days\nA,1,1,\nB,1,1,0\nC,1,1,3\n")
    assert "on the day they are needed: A." in company(f"import items {items}")
    assert "no lead time" not in company(f"import items {items}")
    needs = company.file("item,quantity,due\nD,5,2027-03-09\n")
    assert "on the day they are needed: D." in company(f"import demands {needs} {NEW}")
