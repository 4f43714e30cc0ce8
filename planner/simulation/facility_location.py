"""The least cost of items that share deliveries, by integer programming.

The share of a need bought on a day is at most whether its item is ordered that day, which is at most whether
there is a delivery. A delivery is free at most if its goods reach the supplier's limit.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import csr_array

from planner.planning.costing import EXACT, Prices
from planner.planning.terms import Terms
from planner.rules.problem import Problem
from planner.rules.wagner_whitin import cheapest_from_each_need
from planner.units import ONE, Day, share_out

_MOST_SHARES = 200_000  # beyond this, a weaker bound that needs no solver
_MOST_SHARES_TO_BRANCH = 20_000
_MOST_NODES = 200
_MOST_SECONDS = 60  # for each solve. The limits above come first, so results seldom depend on the machine
_WHOLE = 10**6  # the solver's answers are read in millionths


class Buyer(NamedTuple):
    problem: Problem
    terms: Terms
    earliest: Day


class _Share(NamedTuple):
    buyer: int
    need: int
    day: Day
    holding: int
    value: int


class _Limit(NamedTuple):
    """On a weighted sum of variables."""

    weights: dict[Hashable, float]
    least: float = -np.inf
    most: float = np.inf


def share_deliveries(buyers: Sequence[Buyer]) -> tuple[list[int], bool]:
    """Each buyer's part of the cost, in the unit of `planning.costing`; and whether it is the optimum, not a bound."""
    shares = []
    for share in _shares(buyers):
        shares.append(share)
        if len(shares) > _MOST_SHARES:
            return _weak_bound(buyers), False
    programme = _programme(buyers, shares)
    if not (solved := programme.solve(may_branch=len(shares) <= _MOST_SHARES_TO_BRANCH)):
        return _weak_bound(buyers), False
    amounts, bound, is_optimal = solved
    costs: dict[int, int] = dict.fromkeys(range(len(buyers)), 0)
    goods: dict[Day, dict[int, int]] = defaultdict(lambda: defaultdict(int))
    for share in shares:
        if amount := amounts[share]:
            costs[share.buyer] += share.holding * amount // _WHOLE
            goods[share.day][share.buyer] += max(1, share.value) * amount
    for day, values in goods.items():
        fee = programme.costs["delivery", day] * (amounts["delivery", day] - amounts.get(("free", day), 0)) // _WHOLE
        for buyer, part in share_out(fee, values).items():
            costs[buyer] += part + programme.costs[buyer, day] * amounts[buyer, day] // _WHOLE
    if not is_optimal and any(costs.values()):
        costs = share_out(bound, costs)
    return list(costs.values()), is_optimal


def _shares(buyers: Sequence[Buyer]) -> Iterator[_Share]:
    days = sorted({day for buyer in buyers for day in buyer.problem.days})
    supplier = buyers[0].terms
    # Taking a need off a delivery may also cost that one its free freight.
    fees = supplier.delivery_cost * (1 if supplier.free_above is None else 2)
    for index, (problem, terms, earliest) in enumerate(buyers):
        prices = Prices.at(terms)
        cover = 1 if terms.perishable else problem.options.max_cover_days
        for need, (due, quantity) in enumerate(zip(problem.days, problem.quantities, strict=True)):
            first = max(earliest, due - cover + 1) if cover else earliest
            for day in reversed(days[bisect_left(days, first) : bisect_right(days, due)]):
                holding = prices.daily_holding * quantity * (due - day)
                if holding * ONE > (terms.order_cost + fees) * EXACT:
                    break
                yield _Share(index, need, day, holding, prices.unit * quantity)


def _weak_bound(buyers: Sequence[Buyer]) -> list[int]:
    return [_with_a_part_of_the_fee(buyer, len(buyers)) for buyer in buyers]


def _with_a_part_of_the_fee(buyer: Buyer, count: int) -> int:
    fee = buyer.terms.delivery_cost // count if buyer.terms.free_above is None else 0
    costs = replace(buyer.terms, order_cost=buyer.terms.order_cost + fee, delivery_cost=0).costs()
    cheapest, _ = cheapest_from_each_need(buyer.problem._replace(costs=costs))
    return cheapest[0] * EXACT // costs.scale


class _Programme:
    """Variables from 0 to 1, by name. All but the shares are whole."""

    def __init__(self) -> None:
        self.costs: dict[Hashable, int] = {}
        self.limits: list[_Limit] = []

    def solve(self, *, may_branch: bool) -> tuple[dict[Hashable, int], int, bool] | None:
        """The amounts, a bound on the cost, and whether they reach it. None if the solver gives up."""
        place = {name: index for index, name in enumerate(self.costs)}
        weights = [weight for limit in self.limits for weight in limit.weights.values()]
        rows = [row for row, limit in enumerate(self.limits) for _ in limit.weights]
        columns = [place[name] for limit in self.limits for name in limit.weights]
        indices = np.array(rows, np.int32), np.array(columns, np.int32)  # the solver in SciPy 1.13 takes no wider ones
        matrix = csr_array((weights, indices), (len(self.limits), len(place)))
        limits = LinearConstraint(matrix, [limit.least for limit in self.limits], [limit.most for limit in self.limits])
        costs = np.array([cost / EXACT for cost in self.costs.values()])
        whole = np.array([not isinstance(name, _Share) for name in place])
        found = milp(costs, constraints=limits, bounds=Bounds(0, 1), options={"time_limit": _MOST_SECONDS})
        if not found.success:
            return None
        bound = found.fun
        is_optimal = bool(np.allclose(found.x[whole], np.round(found.x[whole]), atol=1e-7))
        if may_branch and not is_optimal:
            options = {"node_limit": _MOST_NODES, "mip_rel_gap": 0, "time_limit": _MOST_SECONDS}
            branched = milp(costs, constraints=limits, bounds=Bounds(0, 1), integrality=whole, options=options)
            if branched.x is not None:
                found, bound, is_optimal = branched, max(bound, branched.mip_dual_bound), branched.success
        amounts = np.round(found.x * _WHOLE).astype(int).tolist()
        return dict(zip(place, amounts, strict=True)), int(bound * ONE) * EXACT // ONE, is_optimal


def _programme(buyers: Sequence[Buyer], shares: list[_Share]) -> _Programme:
    programme = _Programme()
    supplier = buyers[0].terms
    fee = supplier.delivery_cost * EXACT // ONE
    needs: dict[tuple[int, int], dict[Hashable, float]] = defaultdict(dict)
    goods: dict[Day, dict[Hashable, float]] = defaultdict(dict)
    for share in shares:
        order, delivery = (share.buyer, share.day), ("delivery", share.day)
        if order not in programme.costs:
            programme.costs |= {order: buyers[share.buyer].terms.order_cost * EXACT // ONE, delivery: fee}
            programme.limits.append(_Limit({order: 1, delivery: -1}, most=0))
        programme.costs[share] = share.holding
        programme.limits.append(_Limit({share: 1, order: -1}, most=0))
        needs[share.buyer, share.need][share] = 1
        goods[share.day][share] = share.value / EXACT
    programme.limits += [_Limit(parts, least=1, most=1) for parts in needs.values()]
    if supplier.free_above is not None:
        for day, values in goods.items():
            free = ("free", day)
            programme.costs[free] = -fee
            programme.limits.append(_Limit({free: 1, ("delivery", day): -1}, most=0))
            programme.limits.append(_Limit(values | {free: -supplier.free_above / ONE}, least=0))
    return programme
