"""The public holidays of a country or region, as the `holidays` library knows them."""

from collections.abc import Mapping
from datetime import date
from functools import cache
from typing import Any

from planner.errors import InputError, Notice
from planner.units import Day, to_date

_MOST_REGIONS_NAMED = 30


@cache
def _regions(country: str) -> list[str] | None:
    import holidays  # slow to import, and many companies set no country

    # Its own list of countries would import every one of them.
    known = country in holidays.registry.EntityLoader.get_country_codes()
    return list(getattr(holidays, country).subdivisions) if known else None


def place(code: str, key: str = "holidays") -> tuple[str, str | None]:
    """The country and the region, spelled as the library does."""
    country, _, typed = code.partition("-")
    country = country.upper()
    regions = _regions(country)
    region = next((region for region in regions or () if region.casefold() == typed.casefold()), None)
    if regions is None or (typed and region is None):
        choices = [f"{country}-{region}" for region in regions or ()]
        hint = f"Choose one of: {_some(choices)}." if choices else "Give a code like SE, US or DE-BY."
        raise InputError(
            f"No public holidays are known for {code!r}. {hint}", code="bad_setting", field=key, choices=choices
        )
    return country, region


@cache
def holidays_in(code: str, year: int) -> Mapping[Day, str]:
    """With their names."""
    import holidays

    country, region = place(code)
    options: dict[str, Any] = {"include_sundays": False} if country in ("SE", "SWE") else {}
    calendar = getattr(holidays, country)
    # Sweden's eves, for one, are days off in law without being public holidays.
    if "de_facto" in calendar.supported_categories:
        options["categories"] = ("public", "de_facto")
    return {day.toordinal(): name for day, name in calendar(subdiv=region, years=year, **options).items()}


def coming_year(code: str, today: Day) -> dict[Day, str]:
    first = to_date(today)
    end = date(first.year + 1, first.month, 1).toordinal() + first.day - 1
    both = {**holidays_in(code, first.year), **holidays_in(code, first.year + 1)}
    return {day: both[day] for day in sorted(both) if today <= day < end}


def gaps(code: str, today: Day) -> list[Notice]:
    """What a company that relies on this code alone would miss."""
    country, region = place(code)
    days = coming_year(code, today).keys()
    regions = [] if region else [f"{country}-{name}" for name in _regions(country) or ()]
    with_more = [name for name in regions if coming_year(name, today).keys() - days]
    if regions and with_more == regions:
        text = f"{country} needs a region: each has holidays that {country} alone leaves open."
        return [Notice(f"{text} Choose one of: {_some(regions)}.", "region_needed", "holidays", tuple(regions))]
    if not days:
        text = f"No public holidays are known for {code} in the coming year. List your days off in closed_days."
        return [Notice(text, "no_holidays", "closed_days")]
    if with_more:
        text = f"Some regions have holidays that {country} alone leaves open. If yours is one, name it:"
        return [Notice(f"{text} {_some(with_more)}.", "regional_holidays", "holidays", tuple(with_more))]
    return []


def _some(names: list[str]) -> str:
    more = len(names) - _MOST_REGIONS_NAMED
    return ", ".join(names[:_MOST_REGIONS_NAMED]) + (f" and {more} more" if more > 0 else "")
