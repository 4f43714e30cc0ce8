"""`adaptive` with a price on waiting and a week's lead time, against Wagner-Whitin and a tuned reorder point."""

from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from pathlib import Path
from statistics import median

from benchmark_adaptive import Company, read_company, replay
from benchmark_projects import generate_company

from benchmarks import textbook
from benchmarks.measuring import DATA, Results
from planner.planning.costing import to_money
from planner.planning.terms import Policy
from planner.simulation.rolling import Outcome, total
from planner.units import ONE, RATE_ONE

_LEAD_DAYS = 7
_PRICES = (20, 200)
_SEEDS = range(2000, 2030)  # not in view while the method was developed
# From an independent replay: the days waited under ww, and at each price the better of ww and the reorder point.
_BASELINES = {"drywall": (2605, {20: 223_505, 200: 580_687}), "retail": (28_041, {20: 45_417, 200: 153_957})}


def measure(_: Path, results: Results) -> None:
    for history, (late_days, baselines) in _BASELINES.items() if DATA.exists() else ():
        company = read_company(DATA / history)
        off = abs(_lived(company, "ww", _PRICES[0]).account.late_days / late_days - 1)
        results.show(f"{history}: late_days under ww differ from the baseline by", 100 * off, "%", most=1)
        for price, baseline in baselines.items():
            outcome = _lived(company, "adaptive", price)
            cost, account = float(to_money(outcome.score)), outcome.account
            results.show(f"  adaptive at late_cost {price}", cost, "")
            results.show("    against the better baseline", cost / baseline, "times", most=1.1)
            results.show("    lines on time", 100 - 100 * account.lines_late / account.lines_due, "%")
    with ProcessPoolExecutor() as pool:
        companies = list(pool.map(_generated, _SEEDS))
    for case in companies[0]:
        ratios = [ours / theirs for ours, theirs in (company[case] for company in companies)]
        ours, theirs = map(sum, zip(*(company[case] for company in companies), strict=True))
        results.show(f"{len(ratios)} generated companies, {case}: in all", ours / theirs, "times", most=1.1)
        results.show("  the median company", median(ratios), "times")
        results.show("  the worst", max(ratios), "times")
        results.show("  above 1.1 times", sum(ratio > 1.1 for ratio in ratios), "companies")


def _lived(company: Company, rule: str, late_cost: int) -> Outcome:
    items = [item._replace(terms=replace(item.terms, lead_days=_LEAD_DAYS)) for item in company.items]
    policy = replace(company.policy, late_cost=late_cost * ONE)
    return total(replay(company._replace(items=items, policy=policy), rule).values())


def _generated(seed: int) -> dict[str, tuple[float, float]]:
    """Our cost, and the least of the baselines', which are tuned for each company afterwards."""
    told = generate_company(seed)
    items = [
        textbook.Stocked(
            price=terms.price / ONE,
            order_cost=terms.order_cost / ONE,
            daily_holding=terms.price / ONE * terms.holding_rate / RATE_ONE / 365,
            lead_days=_LEAD_DAYS,
            lines=[textbook.Line(line.known_on, line.due, line.quantity / ONE) for line in history],
        )
        for _, terms, history in told.items
    ]
    tallies = textbook.baselines(items, told.last_day)
    return {
        f"late_cost {price}, end dates {word}": (
            float(to_money(_lived(company, "adaptive", price).score)),
            min(tally.with_waiting(price) for tally in tallies),
        )
        for price in _PRICES
        for word, company in (("not given", told._replace(policy=Policy())), ("given", told))
    }
