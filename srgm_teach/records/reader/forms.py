"""Step 3: which form the columns have. Where two readings are possible, ask; never guess."""

from dataclasses import replace

import numpy as np

from ..._checks import DataError
from ..fault_data import FaultData
from .columns import Column, Options, Table
from .failures import read_failures
from .headers import words
from .intervals import read_intervals
from .tracker import read_tracker
from .values import YEAR_MONTH, day_part

KINDS = ("counts", "cumulative", "lengths", "failure_times", "gaps", "tracker")
FAULT_ROLES = ("counts", "cumulative", "faults")


def interpret(table: Table, options: Options) -> FaultData:
    time, faults = _time_column(table, options), _fault_columns(table, options)
    dated = time is not None and _is_dated(time)
    kind = options.kind or _guess_kind(table, options, time, faults, dated)
    if kind == "tracker":
        data = read_tracker(table, options, time)
    else:
        _refuse_two_tables(table)
        if options.types or (options.every and not dated):
            raise DataError(
                "types= needs a tracker's export, and every= needs dates. Leave it out."
            )
        if kind in ("failure_times", "gaps", "failures"):
            data = read_failures(table, options, time, kind)
        else:
            data = read_intervals(table, options, time, faults, dated)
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
    return next(iter(dates + [c for c in measured if not c.numbers_rows] + numbers), None)


def _is_dated(column: Column) -> bool:
    first = next(filter(None, column.cells), "")
    says_date = column.role == "created" or any(w in words(column.name) for w in ("date", "日付"))
    if says_date and len(first.partition(".")[0]) in (5, 8):  # 46090, or 20260309
        return True
    months = column.role == "period" and all(map(YEAR_MONTH.fullmatch, column.cells))
    return months or column.holds == "dates"


def _fault_columns(table: Table, options: Options) -> list[Column]:
    if options.faults is not None:
        return [table.named("faults", options.faults)]
    columns = table.having(*FAULT_ROLES, "created")
    return [c for c in columns if c.holds == "numbers" and not _is_dated(c) and not _holds_ids(c)]


def _holds_ids(column: Column) -> bool:
    """A column such as "Bug" that goes up by exactly one a row names the faults."""
    if column.role != "faults" or len(column.cells) < 4 or not column.cells[0].isdecimal():
        return False
    return all(cell == str(n) for n, cell in enumerate(column.cells, int(column.cells[0][:18])))


def _guess_kind(
    table: Table, options: Options, time: Column | None, faults: list[Column], dated: bool
) -> str:
    unknown = [c for c in table.having("", "effort", "other") if c.holds == "numbers"]
    blank = any(c.role in FAULT_ROLES and c.holds == "nothing" for c in table.columns)
    roles = {column.role for column in table.columns}
    described = bool(roles & {"type", "labels", "summary"})
    if options.faults:
        return "intervals"
    if time is None:
        return "tracker" if described and not faults else "intervals"
    if dated and faults:
        is_export = described and time.role == "created" and roles & {"type", "index"}
        return "tracker" if is_export else "intervals"
    if dated:
        repeats = len(set(map(day_part, time.cells))) < len(time.cells)
        listed = (repeats or any(map(_holds_ids, table.columns))) and not (unknown or blank)
        return "tracker" if described or time.role == "created" or listed else "intervals"
    if time.role in ("gaps", "failure_times"):
        return "failures"
    if any(column.numbers().any() for column in table.having("indicator")):
        if any(column.numbers().any() for column in faults):
            raise DataError("The file mixes counts with failure times. Choose one with kind=.")
        return "failures"
    if time.role == "time" and not time.numbers_rows:
        even = len(set(np.diff(time.numbers()).round(9))) < 2  # a clock, with its faults missing
        if not even and not (faults or unknown or blank):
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
