"""Reading a user's file: bytes to cells, cells to columns, columns to FaultData."""

import warnings
from dataclasses import replace
from datetime import date
from os import PathLike
from typing import IO

from ..._checks import DataError
from ..fault_data import FaultData
from .cells import load_bytes, sheets_of
from .columns import Options
from .dated import PERIODS
from .forms import KINDS, interpret
from .layout import choose_table


def read(
    file: str | PathLike[str] | bytes | IO[bytes],
    *,
    sheet: str | None = None,
    kind: str | None = None,
    time: str | bool | None = None,
    faults: str | None = None,
    every: str | None = None,
    end: float | str | date | None = None,
    dayfirst: bool | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    types: str | list[str] | None = None,
) -> FaultData:
    """Read counts, running totals, failure times or a tracker's export, from a path or bytes.

    The file may be CSV, TSV, aligned text, JSON or xlsx. The result's `notes` say how it was read.
    Where a file could mean two things, a DataError names the option that settles it:

    sheet      the sheet of a workbook
    kind       "counts", "cumulative", "lengths", "failure_times", "gaps" or "tracker"
    time       the column of times or dates; False numbers the rows 1, 2, …
    faults     the column of faults
    every      count dated rows by "day", "week" or "month"
    end        the time or date when observation ended, if later than the last row
    dayfirst   True if 01/04/2026 is 1 April, False if it is 4 January
    encoding   such as "cp932"
    decimal    "." or ","
    types      the tracker's types or labels that count as faults, or "all"

    >>> data = st.read(b"day,new bugs\\n1,9\\n2,7\\n3,4\\nTotal,20")
    >>> data.notes[0]
    '3 intervals, counts per interval from "new bugs", times from "day".'
    """
    for option, value, allowed in (
        ("kind", kind, KINDS),
        ("every", every, tuple(PERIODS)),
        ("decimal", decimal, (".", ",")),
        ("dayfirst", dayfirst, (True, False)),
    ):
        if value is not None and value not in allowed:
            raise DataError(f"{option} is {value!r}. Use {' or '.join(map(repr, allowed))}.")
    name, content = load_bytes(file)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="openpyxl")  # it lists the styling that it skips
        table = choose_table(sheets_of(content, encoding), sheet, decimal, named=(time, faults))
    data = interpret(table, Options(kind, time, faults, every, end, dayfirst, types))
    return replace(data, name=name, notes=(*data.notes, *table.all_notes()))
