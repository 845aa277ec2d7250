"""Columns of dates, and the intervals that they make."""

import re
from collections.abc import Sequence
from datetime import date, timedelta
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from ..._checks import Array, DataError
from ..fault_data import FaultData
from .columns import MOST_ROWS, Column, Table
from .headers import STARTING, words
from .values import DIGITS, day_part, tidy, to_date

PERIODS = {"day": 1.0, "week": 7.0, "month": 365.25 / 12}
Days = NDArray[np.int64]  # days since 1 January of the year 1


def days_of(column: Column, dayfirst: bool | None, rows: Sequence[int] | None = None) -> Days:
    """Each cell's date, as it is written: a time of day and a time zone are dropped."""
    rows = range(len(column.cells)) if rows is None else rows
    texts = [day_part(cell) for cell in column.cells]
    if all(re.fullmatch(r"[A-Za-z]{3}-\d\d", text) for text in texts) and all(
        this[:3] != following[:3] for this, following in pairwise(texts)
    ):
        texts = [text.replace("-", " 20") for text in texts]  # Jan-26, Feb-26: Excel's months
    distinct = list(dict.fromkeys(texts[i] for i in rows))
    orders = {None: ["dmy", "mdy", "ymd"], True: ["dmy"], False: ["mdy"]}[dayfirst]
    if dayfirst is None and all("." in text for text in distinct):
        orders = ["dmy", "ymd"]  # nobody writes month.day.year
    if not any(re.match(r"\d\d?\D", text) and DIGITS.fullmatch(text) for text in distinct):
        orders = orders[:1]
    evidence = dict.fromkeys(texts) if len(orders) > 1 else distinct
    readings = [{text: to_date(text, order) for text in evidence} for order in orders]
    misses = [sum(day is None for day in reading.values()) for reading in readings]
    best = [reading for reading, missed in zip(readings, misses) if missed == min(misses)]
    for i in rows:
        if best[0][texts[i]] is None:
            raise column.slip(
                i,
                "is not a whole date with its year, like 2026-03-09. Correct it; or, if each row "
                "is one period, pass time=False.",
            )
    choices = [np.array([(r[texts[i]] or date.min).toordinal() for i in rows]) for r in best]
    if len(best) > 1 and best[-1] is readings[-1] and np.ptp(choices[-1]) >= np.ptp(choices[0]):
        choices.pop()  # year first is rare, so it competes only if it makes a tighter record
    for other in choices[1:]:
        if (other != choices[0]).any():
            k = int(np.argmax(other != choices[0]))
            both = " or ".join(str(date.fromordinal(days[k])) for days in (choices[0], other))
            raise column.slip(
                rows[k], f"may be {both}. Pass dayfirst=True or False, or write the year in full."
            )
    _refuse_a_stray(column, rows, choices[0])
    return choices[0]


def _refuse_a_stray(column: Column, rows: Sequence[int], days: Days) -> None:
    """One mistyped year would add a long quiet spell, and change every estimate."""
    order = np.argsort(days)
    for lone, neighbour in ((order[0], order[1]), (order[-1], order[-2])) if len(days) > 4 else ():
        gap = abs(days[lone] - days[neighbour])
        if gap > 300 and gap > 2 * (np.ptp(days) - gap):
            raise column.slip(
                rows[lone], f"is {gap} days from any other date. Correct or remove it."
            )


def count_by_period(
    table: Table, days: Days, counts: Array, every: str, end: object, dayfirst: bool | None
) -> FaultData:
    """Days and weeks run from the first date; months are the calendar's. The last may be short."""
    first, last = int(days.min()), last_day(table, int(days.max()), end, dayfirst)
    if (last - first) / PERIODS[every] >= MOST_ROWS:
        raise DataError("The dates span over a million intervals. Look for a mistyped year.")
    if every == "month":
        start, stop = (np.datetime64(date.fromordinal(day), "M") for day in (first, last))
        ends = (np.arange(start, stop) + 1).astype("datetime64[D]").astype(int)
        ends = ends + date(1970, 1, 1).toordinal() - first
    else:
        ends = np.arange(PERIODS[every], last - first + 1, PERIODS[every])
    ends = np.append(ends, last - first + 1)
    totals = np.bincount(np.searchsorted(ends, days - first, side="right"), counts, len(ends))
    table.notes.append(f"Time runs from {date.fromordinal(first)} to {date.fromordinal(last)}.")
    return FaultData.from_counts(totals, ends / PERIODS[every], unit=f"{every}s")


def last_day(table: Table, last: int, end: object, dayfirst: bool | None) -> int:
    if end is None:
        table.notes.append(
            "Assumed that observation ended on the last date in the file. If it went on, quietly, "
            "give the true date with end=."
        )
        return last
    orders = {None: ["dmy", "mdy"], True: ["dmy"], False: ["mdy"]}[dayfirst]
    days = {to_date(day_part(tidy(str(end))), order) for order in orders} - {None}
    day = days.pop() if len(days) == 1 else None
    if day is None or day.toordinal() < last:
        raise DataError(
            f"end is {end}, but must be a date like 2026-03-09, no earlier than the file's last, "
            f"{date.fromordinal(last)}. To cut a record short, use data.until."
        )
    return day.toordinal()


def dated_ends(column: Column, days: Days) -> tuple[Days, int, str]:
    """For dated counts: each interval's last day, the day before the first, and the unit."""
    steps = np.diff(days)
    if (steps <= 0).any():
        raise column.slip(
            int(np.argmax(steps <= 0)) + 1,
            'does not come after the date above. Correct it, or pass every="day" to add up the '
            "counts of each date.",
        )
    dates = [date.fromordinal(day) for day in days]
    if len(days) > 1 and all(day.day == 1 for day in dates) and dates[-1].year < 9999:
        month_ends = [(day + timedelta(31)).replace(day=1).toordinal() - 1 for day in dates]
        return np.array(month_ends), days[0] - 1, "month"
    step = int(steps.min()) if len(steps) else 1
    unit = "month" if 28 <= step <= 31 else "week" if step == 7 else "day"
    if STARTING.search(words(column.name)):
        return np.append(days[1:], days[-1] + step) - 1, days[0] - 1, unit
    return days, days[0] - step, unit
