"""A table with one row an interval: its faults, and its end, length or date."""

import numpy as np

from ..._checks import Array, DataError, positive
from ..fault_data import FaultData
from .columns import Column, Options, Table
from .dated import PERIODS, count_by_period, dated_ends, days_of, last_day
from .headers import unit_of
from .values import is_number


def read_intervals(
    table: Table, options: Options, time: Column | None, faults: list[Column], dated: bool
) -> FaultData:
    spare = [c for c in table.columns if c.holds == "numbers" and c is not time and c not in faults]
    spare = [c for c in spare if c.role != "index" and not c.numbers_rows]
    if not faults and options.kind and spare and len(spare) <= 1 + (time is None):
        faults = [spare.pop()]
    if not faults:
        raise DataError(
            f"Cannot tell which of {table.names()} holds the faults. Name it with faults=, or say "
            "what the file is with kind=. Time must run down the rows."
        )
    if time is None and options.time is None:
        for column in spare:
            if column is table.columns[0] or column.role == "" and len(spare) == 1:
                raise column.slip(
                    0, f"may be a time. Pass time={column}, or time=False if it is not."
                )
    order = _in_time_order(table, options, time, dated) if time else np.zeros(0)
    counts, source = _new_faults(table, faults, options.kind)
    if (
        not time
        and not options.kind
        and np.count_nonzero(counts) > 4
        and 2 * counts[-1] == counts.sum()
    ):
        raise faults[0].slip(-1, 'is the sum of the rows above. Remove it, or pass kind="counts".')
    metrics = {
        c.name: c
        for c in spare
        if c.role not in ("indicator", "period") and all(map(is_number, set(c.cells)))
    }
    if time and dated and options.every:
        days = order.astype(np.int64)
        data = count_by_period(table, days, counts, options.every, options.end, options.dayfirst)
        clock = f"added up per {options.every} by {time}"
    else:
        ends, unit, clock, end = _interval_ends(table, options, time, order, dated)
        if end > ends[-1]:  # nothing is known of the metrics in the quiet spell
            ends, counts, metrics = np.append(ends, end), np.append(counts, 0), {}
        if ends[0] == 0 and counts[0]:
            raise faults[0].slip(0, "is counted at time 0. Pass time=False to number the rows.")
        values = {name: column.numbers() for name, column in metrics.items()}
        data = FaultData.from_counts(counts, ends, values, unit=unit)
        table.used += metrics.values()
        clock += f", metrics {table.names(list(metrics.values()))}" * bool(metrics)
    table.used += [time] if time else []
    table.notes.insert(0, f"{len(data)} intervals, {source}, {clock}.")
    return data


def _in_time_order(table: Table, options: Options, time: Column, dated: bool) -> Array:
    """The time column's values, after turning round a table that has the newest row first."""
    values = days_of(time, options.dayfirst).astype(float) if dated else time.numbers()
    may_be_lengths = "lengths" in (options.kind, time.role)
    enough = 2 if dated or time.role == "period" else 5
    if len(values) >= enough and (np.diff(values) < 0).all() and not may_be_lengths:
        table.reverse()
        return values[::-1]
    return values


def _new_faults(table: Table, columns: list[Column], kind: str | None) -> tuple[Array, str]:
    column, *others = columns
    if len(others) > 1 or (others and others[0].role == column.role != "faults"):
        raise DataError(f"{table.names(columns)} could each hold the faults. Choose with faults=.")
    values = column.numbers(whole=True)
    column.require((values >= 0) & (values % 1 == 0), "is not a whole number, 0 or more.")
    if kind in ("counts", "cumulative"):
        running = kind == "cumulative"
    elif column.role in ("counts", "cumulative"):
        running = column.role == "cumulative"
    elif others:
        running = not np.array_equal(np.cumsum(values), others[0].numbers(whole=True))
    else:
        summed = column.total and column.total[1] == f"{values.sum():.0f}"
        running = not summed and column.accumulates(values, 'kind="cumulative"', 'kind="counts"')
    counts = np.diff(values, prepend=0) if running else values
    for other in others:
        agree = other.numbers(whole=True) == (counts if running else np.cumsum(counts))
        other.require(agree, f"does not match {column}. Correct it, or choose one with faults=.")
    column.require(counts >= 0, "is below the running total above it. Correct it, or see kind=.")
    if column.total and column.total[1].isdecimal() and not running:
        row, total = column.total
        if float(total) != counts.sum():
            raise DataError(
                f"Row {row}, column {column}: the total is {total}, but the rows add up to "
                f"{counts.sum():.0f}. Correct the slip, or remove that row."
            )
    table.used += columns
    return counts, f"{'running totals' if running else 'counts per interval'} from {column}"


def _interval_ends(
    table: Table, options: Options, time: Column | None, values: Array, dated: bool
) -> tuple[Array, str, str, float]:
    """The times that end the intervals, their unit, how they were read, and the end of it all."""
    if time and dated:
        days, origin, period = dated_ends(time, values.astype(np.int64))
        last = last_day(table, int(days[-1]), options.end, options.dayfirst)
        if period == "day" and np.ptp(np.diff(days, prepend=origin)):
            table.notes.append("Each date ends an interval, which takes in any unlisted days.")
        ends, end = (days - origin) / PERIODS[period], (last - origin) / PERIODS[period]
        return ends, f"{period}s", f"dates from {time}", end
    if time is None:
        ends, unit, clock = (
            np.arange(1.0, len(table.row_numbers) + 1),
            "periods",
            "rows numbered from 1",
        )
    else:
        ends, clock = _numeric_ends(time, values, options)
        unit = unit_of(f"{time.name} {time.cells[0]}")
    end = ends[-1] if options.end is None else positive("end", options.end)
    if end < ends[-1]:
        raise DataError(f"end is {end:g}, but the file runs to {ends[-1]:g}. To cut it, use until.")
    return ends, unit, clock, end


def _numeric_ends(time: Column, values: Array, options: Options) -> tuple[Array, str]:
    steps = np.diff(values)
    time.require(values >= 0, "is negative. Correct it.")
    shuffled = np.array_equal(np.sort(values), values.min() + np.arange(len(values)))
    mostly_rising = (steps > 0).sum() >= 0.7 * len(steps) or (steps.any() and (steps >= 0).all())
    if (
        options.kind == "lengths"
        or time.role == "lengths"
        or not (time.role == "period" or shuffled or mostly_rising)
    ):
        time.require(values > 0, "is no length for an interval. Correct it.")
        return np.cumsum(values), f"interval lengths from {time}"
    time.require(
        np.append(True, steps > 0),
        'does not come after the time above. Correct it, or pass kind="lengths" if these are the '
        "intervals' lengths.",
    )
    regular = len(steps) > 1 and np.allclose(steps, steps[0])
    late_start = len(steps) > 0 and values[0] > (1.5 if regular else 20) * steps.max()
    if late_start and options.time is None:
        raise time.slip(
            0,
            f"makes the first interval far longer than the rest. Pass time={time} if it really "
            "was, or time=False if these are only labels.",
        )
    return values, f"times from {time}"
