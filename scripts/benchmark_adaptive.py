"""Measure `adaptive` against `ww` and hindsight, and print the tables of docs/adaptive.md.

    python scripts/benchmark_adaptive.py DATA_FOLDER

DATA_FOLDER holds one folder for each real history, with `items.csv` and `demands.csv`.
"""

import argparse
import csv
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import date
from decimal import Decimal
from pathlib import Path
from random import Random
from typing import NamedTuple
from zlib import crc32

from planner.planning.outlook import Revision
from planner.planning.terms import Policy, Terms
from planner.rules.registry import PUBLISHED_RULES
from planner.simulation.generators import Pattern, between, declining, generate_demand, seasonal
from planner.simulation.hindsight import hindsight
from planner.simulation.rolling import Outcome, experience_of, simulate
from planner.units import ONE, RATE_ONE, RATE_PLACES, Day, to_scaled

FIRST_DUE = date(2001, 1, 1).toordinal()
DAYS = 730
COLUMNS = ("items", "ww", "adaptive", "difference", "dead stock", "other leftover", "seconds")


class Item(NamedTuple):
    code: str
    terms: Terms
    history: list[Revision]


class Company(NamedTuple):
    items: list[Item]
    last_day: Day
    policy: Policy


class Scenario(NamedTuple):
    """`shape` turns an item's level demand into the pattern under test."""

    shape: Callable[[Pattern, Random], Pattern]
    items: int = 30
    notice_days: tuple[int, int] = (0, 21)
    prices: tuple[float, float] = (2, 60)
    projects: int = 1
    days: int = DAYS
    lead_days: int = 0


def steady(pattern: Pattern, random: Random) -> Pattern:
    return pattern


def used_for(days: int) -> Callable[[Pattern, Random], Pattern]:
    def shape(pattern: Pattern, random: Random) -> Pattern:
        start = int(random.random() * (DAYS - 180 - days))
        return replace(pattern, frequency=between(start, start + days))

    return shape


def in_spells(pattern: Pattern, random: Random) -> Pattern:
    spells = [used_for(60)(pattern, random).frequency for _ in range(4)]
    return replace(pattern, empty_share=0.6, frequency=lambda day: max(spell(day) for spell in spells))


def all_end_after(days: int) -> Callable[[Pattern, Random], Pattern]:
    return lambda pattern, random: replace(pattern, frequency=between(0, days))


def rarer(pattern: Pattern, random: Random) -> Pattern:
    return replace(pattern, frequency=declining(500))


def smaller(pattern: Pattern, random: Random) -> Pattern:
    return replace(pattern, size=declining(500))


def in_season(pattern: Pattern, random: Random) -> Pattern:
    return replace(pattern, frequency=seasonal(int(random.random() * 365), 130))


def sparse(pattern: Pattern, random: Random) -> Pattern:
    return replace(pattern, empty_share=0.99)


def one_off(pattern: Pattern, random: Random) -> Pattern:
    return replace(used_for(1)(pattern, random), empty_share=0)


SCENARIOS = {
    "level": Scenario(steady, 12),
    "level, many projects": Scenario(steady, 12, projects=20),
    "level, cheap items": Scenario(steady, 12, prices=(0.1, 2)),
    "level, dear items": Scenario(steady, 6, prices=(200, 2000)),
    "level, long notice": Scenario(steady, 12, (60, 180)),
    "level, all known two years ahead": Scenario(steady, 12, (DAYS, DAYS)),
    "level, lead time of 10 days": Scenario(steady, 12, (10, 31), lead_days=10),
    "level, 5 items for 3 months": Scenario(steady, 5, days=90),
    "seasonal": Scenario(in_season, 20),
    "sparse": Scenario(sparse, 60),
    "one-off": Scenario(one_off, 100),
    "one-off, cheap items": Scenario(one_off, 100, prices=(0.1, 2)),
    "lines get rarer": Scenario(rarer),
    "lines get rarer, many projects": Scenario(rarer, projects=20),
    "quantities shrink": Scenario(smaller, 20),
    "quantities shrink, notice 15-45 days": Scenario(smaller, 20, (15, 45), (20, 200)),
    "used for 4 months": Scenario(used_for(120), 60),
    "used for 4 months, dear items": Scenario(used_for(120), 40, prices=(50, 500)),
    "used for 4 months, notice 30-90 days": Scenario(used_for(120), 60, (30, 90)),
    "used for 4 months, 8 items": Scenario(used_for(120), 8),
    "used for 9 months, many projects": Scenario(used_for(270), projects=20),
    "used in four spells of 2 months": Scenario(in_spells, notice_days=(0, 14)),
    "all end together after 4 months": Scenario(all_end_after(120), 60),
    "all end together after 12 months": Scenario(all_end_after(365), 20),
    "all end together after 12 months, many projects": Scenario(all_end_after(365), 20, projects=20),
}
# The same demand again, with each project's end date given.
ENDS_GIVEN = {"all end together after 4 months": 120, "all end together after 12 months, many projects": 365}


def generate_company(name: str, seed: int) -> Company:
    scenario, random = SCENARIOS[name], Random(f"{name} {seed}")

    def anywhere(least: float, most: float) -> float:
        return float(least * (most / least) ** random.random())

    items = []
    for number in range(scenario.items):
        busy_share = anywhere(0.04, 0.4)
        pattern = Pattern(scenario.days, 1 - busy_share, 20, 0.8, scenario.notice_days)
        pattern = scenario.shape(replace(pattern, projects=scenario.projects), random)
        terms = Terms(
            price=round(anywhere(*scenario.prices) * ONE),
            order_cost=100 * ONE,
            holding_rate=RATE_ONE // 5,
            lead_days=scenario.lead_days,
        )
        if history := generate_demand(pattern, FIRST_DUE, f"{name} {seed} {number}"):
            items.append(Item(str(number), terms, history))
    return Company(items, FIRST_DUE + scenario.days - 1, Policy())


def read_company(folder: Path) -> Company:
    histories: dict[str, list[Revision]] = {}
    projects: dict[str, int] = {}
    for row in read_rows(folder / "demands.csv"):
        known_on, due = (date.fromisoformat(row[column]).toordinal() for column in ("known_on", "due"))
        project = projects.setdefault(row["project"], len(projects))
        revision = Revision(known_on, due, to_scaled(Decimal(row["quantity"])), project)
        histories.setdefault(row["item"], []).append(revision)
    items = []
    for row in read_rows(folder / "items.csv"):
        terms = Terms(
            price=to_scaled(Decimal(row["price"])),
            order_cost=to_scaled(Decimal(row["order_cost"])),
            holding_rate=to_scaled(Decimal(row["holding_rate"]), RATE_PLACES),
            lead_days=int(row["lead_days"]),
        )
        if row["item"] in histories:
            items.append(Item(row["item"], terms, histories[row["item"]]))
    return Company(items, max(revision.due for item in items for revision in item.history), Policy())


def read_rows(path: Path) -> Iterator[dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as file:
        yield from csv.DictReader(file)


def replay(company: Company, rule: str) -> dict[str, Outcome]:
    first_day = min(revision.known_on for item in company.items for revision in item.history)
    policy, last_day = company.policy, company.last_day
    if rule == "hindsight":
        return {code: hindsight(history, terms, policy, first_day, last_day) for code, terms, history in company.items}
    experience = experience_of(item.history for item in company.items)
    return {
        code: simulate(history, replace(terms, rule=rule), policy, first_day, last_day, experience)
        for code, terms, history in company.items
    }


def compare(name: str, company: Company, by_half: bool = False) -> None:
    best, ww = replay(company, "hindsight"), replay(company, "ww")
    began = time.process_time()
    adaptive = replay(company, "adaptive")
    seconds = f"{time.process_time() - began:.0f}"
    parts = {name: list(best)}
    halves = [[code for code in best if crc32(code.encode()) % 2 == half] for half in (0, 1)]
    if by_half and all(halves):
        parts |= {f"{name}, first half": halves[0], f"{name}, second half": halves[1]}
    for title, codes in parts.items():
        point = sum(best[code].score for code in codes) / 100
        ours, theirs = (sum(rule[code].score for code in codes) / point - 100 for rule in (adaptive, ww))
        dead = sum(adaptive[code].dead_stock_value for code in codes) / point
        left = sum(adaptive[code].leftover_value for code in codes) / point
        figures = (f"{theirs:z.1f}", f"{ours:z.1f}", f"{ours - theirs:+.1f}", f"{dead:.1f}", f"{left:.1f}")
        print_row(title, len(codes), *figures, seconds if title == name else "")


def compare_published_rules(companies: dict[str, Company]) -> None:
    rules = PUBLISHED_RULES
    print_heading("history", *rules)
    for name, company in companies.items():
        best, *scores = (
            sum(outcome.score for outcome in replay(company, rule).values()) for rule in ("hindsight", *rules)
        )
        print_row(name, *(f"{100 * score / best - 100:.1f}" for score in scores))


def print_heading(*columns: str) -> None:
    print()
    print_row(*columns)
    print_row("---", *["---:"] * (len(columns) - 1))


def print_row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("data", type=Path, nargs="?", metavar="DATA_FOLDER")
    parser.add_argument("--seed", type=int, default=1, help="of the generated demand")
    parser.add_argument("--only", choices=["real", "generated"])
    arguments = parser.parse_args()

    print("Costs are % above hindsight, with dead stock written off. Stock is % of the hindsight cost.")
    if arguments.only != "generated":
        files = sorted(arguments.data.glob("*/demands.csv")) if arguments.data else []
        if companies := {file.parent.name: read_company(file.parent) for file in files}:
            compare_published_rules(companies)
            print_heading("history", *COLUMNS)
            for name, company in companies.items():
                compare(name, company, by_half=True)
        else:
            print("No real histories were found, so they are skipped.")
    if arguments.only != "real":
        print_heading("generated pattern", *COLUMNS)
        for name, scenario in SCENARIOS.items():
            company = generate_company(name, arguments.seed)
            compare(name, company)
            if name in ENDS_GIVEN:
                ends = dict.fromkeys(range(scenario.projects), FIRST_DUE + ENDS_GIVEN[name])
                compare("the same, end dates given", company._replace(policy=Policy(project_ends=ends)))


if __name__ == "__main__":
    main()
