"""The lifetime model fitted to all of a company's stock points, by expectation maximisation."""

from collections.abc import Iterable, Sequence

import numpy as np

from planner.rules.adaptive.evidence import group_occasions, record_of, split_spells
from planner.rules.adaptive.facts import Experience, PastDemand
from planner.rules.adaptive.lifetimes import AGES, Fates, Floats
from planner.units import NEVER, Day

# With nothing to learn from, an item's daily risk of ending is high at first and falls with age. That
# holds too for ages that no item has reached yet, so a young company stays cautious.
_PRIOR_HAZARDS = 2 / (180 + np.minimum((AGES[:-1] + AGES[1:]) / 2, AGES[-2]))
PRIOR = Experience(1.0, 60.0, tuple(_PRIOR_HAZARDS.tolist()), staple_risk=0.15)
# How much evidence each part of the prior is worth.
PRIOR_ENDINGS_PER_BAND = 0.5
PRIOR_STAPLE_ENDINGS = 1
PRIOR_ITEMS = 3
PRIOR_ENTRIES = 10

ROUNDS = 15
NOTICE_POINTS = 40
MOST_RECORDS = 5000  # more would take longer and teach the same
QUARTER, YEAR = 90, 365


def fit_experience(histories: Iterable[Sequence[PastDemand]], as_of: Day) -> Experience:
    records, repeated_on, notices = [], [], []
    project_starts: dict[int | None, Day] = {}
    for history in histories:
        known = [demand for demand in history if demand.known_on < as_of and demand.quantity > 0]
        if not known:
            continue
        for demands in split_spells(known, as_of):
            occasions = group_occasions(demands)
            records.append(record_of(demands, len(occasions), as_of - 1))
            repeated_on += [occasion[0].known_on for occasion in occasions[1:]]
            notices += [demand.due - demand.known_on for demand in demands if demand.has_notice and demand.due < as_of]
            for demand in demands:
                if demand.due < project_starts.get(demand.project, NEVER):
                    project_starts[demand.project] = demand.due
    if not records:
        return PRIOR
    records.sort()  # so that neither the sample nor the sums depend on the order given
    sample = records[:: 1 + len(records) // MOST_RECORDS]
    fitted = _fit(Fates.of(sample), _least_staple_risk(project_starts, as_of))
    return fitted._replace(
        activity=_activity(as_of - np.array(repeated_on, dtype=float)),
        repeat_share=sum(record.repeats > 0 for record in records) / (len(records) + PRIOR_ITEMS),
        notices=_typical(notices),
    )


def _typical(notices: list[int]) -> tuple[int, ...]:
    notices.sort()
    places = (int((point + 0.5) / NOTICE_POINTS * len(notices)) for point in range(NOTICE_POINTS))
    return tuple(notices[place] for place in places) if notices else ()


def _least_staple_risk(project_starts: dict[int | None, Day], as_of: Day) -> float:
    """Staples outlive projects only while new ones keep coming. With none in a year, they are no safer than others."""
    since = max(min(project_starts.values()) + QUARTER, as_of - YEAR)
    new = sum(start >= since for project, start in project_starts.items() if project is not None)
    return max(PRIOR.staple_risk, 1 / (1 + 3 * new))


def _fit(fates: Fates, least_staple_risk: float) -> Experience:
    days_in_band = np.clip(fates.lifetimes[:, :, None] - AGES[:-1], 0, np.diff(AGES))
    ordinary = np.minimum(days_in_band, np.maximum(fates.staple_from[:, None, None] - AGES[:-1], 0))
    as_staple = days_in_band - ordinary
    ending_band = np.searchsorted(AGES, fates.lifetimes[:, :-1], "right").ravel() - 1
    experience = PRIOR
    for _ in range(ROUNDS):
        chances = fates.chances(experience)
        endings = np.bincount(ending_band, chances[:, :-1].ravel(), len(_PRIOR_HAZARDS))
        staple_days = np.einsum("if,ifb->b", chances, as_staple)
        days = np.einsum("if,ifb->b", chances, ordinary) + experience.staple_risk * staple_days
        hazards = (endings + PRIOR_ENDINGS_PER_BAND) / (days + PRIOR_ENDINGS_PER_BAND / _PRIOR_HAZARDS)
        staple_risk = (chances[fates.is_staple, :-1].sum() + PRIOR_STAPLE_ENDINGS) / (
            (staple_days * hazards).sum() + PRIOR_STAPLE_ENDINGS / PRIOR.staple_risk
        )
        # Staples tend to end together, when the work does, so a quiet spell must not make them look safer.
        staple_risk = max(staple_risk, least_staple_risk)
        occasions, in_days = _fit_rates(experience, fates, chances)
        experience = Experience(occasions, in_days, tuple(hazards.tolist()), float(staple_risk))
    return experience


def _fit_rates(experience: Experience, fates: Fates, chances: Floats) -> tuple[float, float]:
    """The gamma distribution with the mean, and the mean logarithm, of the items' likely rates."""
    occasions = experience.prior_occasions + fates.repeats
    days = experience.prior_days + fates.watched
    rates = np.append(occasions * (chances / days).sum(axis=1), PRIOR.prior_occasions / PRIOR.prior_days)
    log_days = np.append((chances * np.log(days)).sum(axis=1), np.log(PRIOR.prior_days))
    log_rates = _digamma(np.append(occasions, PRIOR.prior_occasions)) - log_days
    weights = np.append(np.ones(len(occasions)), PRIOR_ITEMS)
    mean = float(np.average(rates, weights=weights))
    spread = np.log(mean) - np.average(log_rates, weights=weights)
    # The usual closed form for the most likely shape.
    shape = float((3 - spread + np.sqrt((spread - 3) ** 2 + 24 * spread)) / (12 * spread))
    return shape, shape / mean


def _digamma(x: Floats) -> Floats:
    """Right to three decimals, which spares the nightly run from loading scipy."""
    return np.asarray(np.log(x + 1.5) + 1 / (24 * (x + 1.5) ** 2) - 1 / x - 1 / (x + 1))


def _activity(days_ago: Floats) -> float:
    """Repeat entries in the last quarter against the rest of the year. Growth is never counted on."""
    earlier_days = min(days_ago.max(initial=0), YEAR) - QUARTER
    if earlier_days <= QUARTER / 3:
        return 1.0
    recent = np.count_nonzero(days_ago <= QUARTER)
    usual = (np.count_nonzero(days_ago <= YEAR) - recent) * QUARTER / earlier_days
    return min(1.0, float((recent + PRIOR_ENTRIES) / (usual + PRIOR_ENTRIES)))
