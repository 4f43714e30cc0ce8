"""A true list of needs, saved again and again as people do. PLANNER_TEST_LISTS sets how many lists."""

import os
import random
from collections import Counter
from datetime import timedelta

import pytest

from tests.support.company import MONDAY

ITEMS, PROJECTS = ["0042", "Sand", "stud-7", "WOOL"], ["007", "Elm court"]


def edit(dice, needs):
    need = dice.choice(needs)
    match dice.choice(["sort", "quantity", "slip", "split", "add", "remove"]):
        case "sort":
            dice.shuffle(needs)
        case "quantity":
            need["quantity"] += dice.randint(1, 9)
        case "slip":
            need["due"] += timedelta(dice.randint(1, 9))
        case "split" if need["quantity"] > 1:
            part = dice.randrange(1, need["quantity"])
            need["quantity"] -= part
            later = need["due"] + timedelta(dice.choice([0, 7]))
            needs.append(
                need | {"quantity": part, "due": later, "ref": dice.choice([need["ref"], new_need(dice)["ref"]])}
            )
        case "add":
            needs.append(new_need(dice))
        case "remove" if sum(other["project"] == need["project"] for other in needs) > 2:
            needs.remove(need)
            return True
    return False


def new_need(dice):
    due = MONDAY + timedelta(dice.randint(5, 25))
    ref = dice.choice(["0{}", "Rq-{}"]).format(dice.randrange(10**6))
    return {
        "ref": ref,
        "item": dice.choice(ITEMS),
        "quantity": dice.choice([5, 20, dice.randint(1, 99)]),
        "due": due,
        "project": dice.choice(PROJECTS),
    }


def saved(dice, needs, columns):
    mangle = dice.choice([str, str, str.upper, str.lower, lambda code: code.lstrip("0")])
    rows = [columns, *([mangle(str(need[column])) for column in columns] for need in needs)]
    return "".join(",".join(row) + "\n" for row in rows)


@pytest.mark.parametrize("seed", range(int(os.environ.get("PLANNER_TEST_LISTS", "12"))))
def test_open_demand_is_the_true_list_or_the_import_was_refused(company, backend, seed):
    dice = random.Random(f"{seed} {backend}")
    company("import items -", "item,price,order_cost\n" + "".join(f"{code},1,1\n" for code in ITEMS))
    needs, optional = [new_need(dice) for _ in range(6)], {name for name in ("ref", "project") if dice.random() < 0.5}
    has_shrunk, compared = False, 0
    for _ in range(8):
        # A file with refs may be an extract, so only --replace can say that a need is gone.
        has_shrunk |= any([edit(dice, needs) for _ in range(dice.randint(0, 2))])  # noqa: C419
        optional ^= {dice.choice(["ref", "project"])} if dice.random() < 0.25 else set()
        file = saved(dice, needs, dice.sample(["item", "quantity", "due", *sorted(optional)], 3 + len(optional)))
        if "ref" in optional and len(set(file.splitlines())) <= len(needs):
            continue  # a row that is repeated, ref and all, is one need
        before = company.rows("demands")
        result = company.attempt("import demands -" + " --replace" * has_shrunk, file)
        if result.exit_code:
            assert company.rows("demands") == before
            if "own ref" in result.output:  # two rows that nothing tells apart
                continue
            company("import demands - --replace", file)
        stored = Counter((item, int(n), due) for item, n, due in company.rows("demands", "item", "quantity", "due"))
        assert stored == Counter((need["item"], need["quantity"], str(need["due"])) for need in needs), file
        has_shrunk = False
        compared += 1
    assert compared
