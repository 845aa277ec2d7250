"""Step 3: columns become FaultData. Where two readings are possible, ask; never guess."""

from dataclasses import dataclass, replace

import numpy as np

from ..._checks import Array, DataError, positive
from ..fault_data import FaultData
from .columns import Column, Table
from .dated import (
    PERIODS,
    count_by_period,
    dated_ends,
    days_of,
    last_day,
    read_tracker,
    require_rising,
)
from .headers import unit_of, words
from .values import day_part, is_number

KINDS = ("counts", "cumulative", "lengths", "failure_times", "gaps", "tracker")
FAULT_ROLES = ("counts", "cumulative", "faults")


@dataclass(frozen=True)
class Options:
    kind: str | None
    time: str | bool | None
    faults: str | None
    every: str | None
    end: object
    dayfirst: bool | None
    types: str | list[str] | None


def interpret(table: Table, options: Options) -> FaultData:
    time, faults = _time_column(table, options), _fault_columns(table, options)
    dated = time is not None and _is_dated(time)
    kind = options.kind or _guess_kind(table, options, time, faults, dated)
    if kind == "tracker":
        if time is None:
            raise DataError(f"Name the column of creation dates with time=, from {table.names()}.")
        data = read_tracker(
            table, time, options.every, options.end, options.dayfirst, options.types
        )
    else:
        _refuse_two_tables(table)
        if options.types or (options.every and not dated):
            raise DataError(
                "types= needs a tracker's export, and every= needs dates. Leave it out."
            )
        if kind in ("failure_times", "gaps", "failures"):
            data = _failures(table, options, time, kind)
        else:
            data = _intervals(table, options, time, faults, dated)
    return replace(data, notes=(table.notes.pop(0),))


def _time_column(table: Table, options: Options) -> Column | None:
    if options.time is not None:
        return table.named("time", options.time) if options.time is not False else None
    clocks = table.having("period", "time", "lengths", "failure_times", "")
    dates = [c for c in table.having("created") if _is_dated(c)]
    if not dates and len(dates := [c for c in clocks if _is_dated(c)]) > 1:
        raise DataError(f"{table.names(dates)} all hold dates. Choose one with time=.")
    roles = ("failure_times", "gaps", "lengths", "period", "time")
    numbers = [c for c in table.having(*roles) if c.holds == "numbers"]
    # A column that only numbers the rows gives way to one that measures time.
    measured = [c for c in numbers if c.role != "time" or words(c.name) in ("t", "time")]
    return next(iter(dates + [c for c in measured if not _counts_rows(c)] + numbers), None)


def _is_dated(column: Column) -> bool:
    first = next(filter(None, column.cells), "")
    says_date = column.role == "created" or any(w in words(column.name) for w in ("date", "日付"))
    return column.holds == "dates" or (says_date and len(first.partition(".")[0]) in (5, 8))


def _counts_rows(column: Column) -> bool:
    return all(cell == str(n) for n, cell in enumerate(column.cells, 1))


def _fault_columns(table: Table, options: Options) -> list[Column]:
    if options.faults is not None:
        return [table.named("faults", options.faults)]
    columns = table.having(*FAULT_ROLES, "created")
    return [c for c in columns if c.holds == "numbers" and not _is_dated(c)]


def _guess_kind(
    table: Table, options: Options, time: Column | None, faults: list[Column], dated: bool
) -> str:
    unknown = [c for c in table.having("", "effort", "other") if c.holds == "numbers"]
    blank = any(c.role in FAULT_ROLES and c.holds == "nothing" for c in table.columns)
    if options.faults or time is None:
        return "intervals"
    if dated:
        described = any(c.role in ("type", "labels", "summary") for c in table.columns)
        if faults:
            return "tracker" if described and time.role == "created" else "intervals"
        listed = not (unknown or blank) and len(set(map(day_part, time.cells))) < len(time.cells)
        return "tracker" if described or time.role == "created" or listed else "intervals"
    if time.role in ("gaps", "failure_times"):
        return "failures"
    if any(column.numbers().any() for column in table.having("indicator")):
        if any(column.numbers().any() for column in faults):
            raise DataError("The file mixes counts with failure times. Choose one with kind=.")
        return "failures"
    if time.role == "time" and not _counts_rows(time):
        numbered = len(faults) == 1 and _counts_rows(faults[0]) and len(time.cells) > 4
        even = len(set(np.diff(time.numbers()).round(9))) < 2  # a clock, with its faults missing
        if not even and (numbered or not (faults or unknown or blank)):
            return "failures"
    return "intervals"


def _refuse_two_tables(table: Table) -> None:
    names = [c.name for c in table.columns if c.name and c.holds in ("numbers", "dates")]
    if len(set(names)) < len(names):
        twice = next(name for name in names if names.count(name) > 1)
        raise DataError(
            f'The column "{twice}" appears twice, as if two tables stood side by side. '
            "Put one under the other, or rename a column."
        )


def _rises(column: Column, values: Array, if_rising: str, otherwise: str) -> bool:
    """Whether values that could be running sums or separate amounts are running sums."""
    steps = np.diff(values)
    ups, downs = int((steps > 0).sum()), int((steps < 0).sum())
    ask = f"Pass {if_rising} if the values accumulate, or {otherwise} if each stands alone."
    if downs == 0 and ups > 0 and (len(values) > 4 or values[0] == 0 < ups - 1):
        return True
    if downs == 0 and values.any():
        raise column.slip(
            0, f"starts a column that never falls, but is too short or flat to judge. {ask}"
        )
    if ups > downs and (downs == 1 or 3 * downs <= ups):
        i = int(np.argmax(steps < 0)) + 1
        raise column.slip(
            i,
            f"falls from {values[i - 1]:g}, in a column that mostly rises. Correct the slip, or "
            f"pass {otherwise} if each value stands alone.",
        )
    return False


def _require(column: Column, right: np.ndarray, problem: str) -> None:
    if not right.all():
        raise column.slip(int(np.argmin(right)), problem)


def _failures(table: Table, options: Options, column: Column | None, kind: str) -> FaultData:
    if options.time is None and kind == "gaps":
        column = next(iter(table.having("gaps")), column)
    if options.time is None and column is None:
        others = [c for c in table.columns if c.holds == "numbers" and not _counts_rows(c)]
        column = others[0] if len(others) == 1 else None
    if column is None or column.holds == "dates":
        raise DataError(f"Name the column of times (not dates) with time=, from {table.names()}.")
    values, failed = column.numbers(), np.ones(len(column.cells), bool)
    for marks in table.having("indicator")[:1]:
        _require(marks, np.isin(marks.numbers(), (0, 1)), "must be 1 (a failure) or 0 (none).")
        failed = marks.numbers() == 1
        table.used.append(marks)
    if values[-1] < 0 and kind != "failure_times":  # Musa's way to write the last, quiet spell
        values[-1], failed[-1], kind = -values[-1], False, "gaps"
    _require(column, values >= 0, "is negative. Correct it.")
    if kind == "failures":
        rising = column.role != "gaps" and (
            bool(table.having("gaps"))
            or _rises(column, values, 'kind="failure_times"', 'kind="gaps"')
        )
        kind = "failure_times" if rising else "gaps"
    times = np.cumsum(values) if kind == "gaps" else values
    _require(column, np.diff(times, prepend=0) >= 0, 'falls. Correct it, or pass kind="gaps".')
    for gaps in table.having("gaps") if kind != "gaps" and options.time is None else ():
        agree = np.isclose(
            gaps.numbers(), np.diff(times, prepend=0), rtol=0.01, atol=1e-4 * times[-1]
        )
        _require(gaps, agree, f"does not match {column}. Correct it, or choose one with time=.")
        table.used.append(gaps)
    table.used.append(column)
    what = "gaps between failures" if kind == "gaps" else "times"
    table.notes.insert(0, f"{failed.sum()} failure times, from the {what} in {column}.")
    if options.end is None and failed[-1]:
        table.notes.append("Assumed that observation ended at the last failure: see end=.")
    end = times[-1] if options.end is None else positive("end", options.end)
    unit = unit_of(column.name)
    unit = unit_of(table.prose) if unit == "time units" else unit
    return FaultData.from_failure_times(times[failed], end, unit=unit)


def _intervals(
    table: Table, options: Options, time: Column | None, faults: list[Column], dated: bool
) -> FaultData:
    spare = [c for c in table.columns if c.holds == "numbers" and c is not time and c not in faults]
    spare = [c for c in spare if c.role != "index" and not _counts_rows(c)]
    if not faults and options.kind and spare and len(spare) <= 1 + (time is None):
        faults = [spare.pop()]
    if not faults:
        raise DataError(
            f"Cannot tell which of {table.names()} holds the faults. Name it with faults=, or say "
            f"what the file is with kind= ({', '.join(KINDS)})."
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
        require_rising(time, days)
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
    _require(column, (values >= 0) & (values % 1 == 0), "is not a whole number, 0 or more.")
    if kind in ("counts", "cumulative"):
        running = kind == "cumulative"
    elif column.role in ("counts", "cumulative"):
        running = column.role == "cumulative"
    elif others:
        running = not np.array_equal(np.cumsum(values), others[0].numbers(whole=True))
    else:
        summed = column.total and column.total[1] == f"{values.sum():.0f}"
        running = not summed and _rises(column, values, 'kind="cumulative"', 'kind="counts"')
    counts = np.diff(values, prepend=0) if running else values
    for other in others:
        agree = other.numbers(whole=True) == (counts if running else np.cumsum(counts))
        _require(other, agree, f"does not match {column}. Correct it, or choose one with faults=.")
    _require(column, counts >= 0, "is below the running total above it. Correct it, or see kind=.")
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
    _require(time, values >= 0, "is negative. Correct it.")
    shuffled = np.array_equal(np.sort(values), values.min() + np.arange(len(values)))
    mostly_rising = (steps > 0).sum() >= 0.7 * len(steps) or (steps.any() and (steps >= 0).all())
    if (
        options.kind == "lengths"
        or time.role == "lengths"
        or not (time.role == "period" or shuffled or mostly_rising)
    ):
        _require(time, values > 0, "is no length for an interval. Correct it.")
        return np.cumsum(values), f"interval lengths from {time}"
    _require(
        time,
        np.append(True, steps > 0),
        'does not come after the time above. Correct it, or pass kind="lengths" if these are the '
        "intervals' lengths.",
    )
    regular = len(steps) > 1 and np.allclose(steps, steps[0])
    if regular and values[0] > 1.5 * steps[0] and options.time is None:
        raise time.slip(
            0,
            f"starts steps of {steps[0]:g}. Pass time={time} if the first interval is really that "
            "long, or time=False if these are only labels.",
        )
    return values, f"times from {time}"
