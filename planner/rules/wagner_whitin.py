"""The cheapest lots for the needs that are known."""

from collections.abc import Iterator

from planner.rules.problem import Problem


def cheapest_from_each_need(problem: Problem) -> tuple[list[int], list[int]]:
    """For each need: the least cost from there on, and where the first lot then ends."""
    days, quantities = problem.days, problem.quantities
    order_cost, holding_cost = problem.costs.order, problem.costs.holding
    cover_days = problem.options.max_cover_days
    count = len(days)
    least = [0] * (count + 1)
    ends = [count] * (count + 1)
    for start in range(count - 1, -1, -1):
        first_day = days[start]
        holding, best, best_end = 0, least[start + 1], start + 1
        # A lot that starts earlier never ends later (the planning horizon theorem).
        for need in range(start + 1, ends[start + 1]):
            reach = days[need] - first_day
            carrying = holding_cost * quantities[need] * reach
            if carrying > order_cost or (cover_days is not None and reach >= cover_days):
                break
            holding += carrying
            if holding + least[need + 1] < best:  # a tie keeps the shorter lot
                best, best_end = holding + least[need + 1], need + 1
        least[start], ends[start] = order_cost + best, best_end
    return least, ends


def optimal_lots(problem: Problem) -> Iterator[int]:
    _, ends = cheapest_from_each_need(problem)
    end = 0
    while end < len(problem.days):
        end = ends[end]
        yield end
