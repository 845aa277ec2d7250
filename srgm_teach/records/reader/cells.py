"""Step 1: a file's bytes become numbered rows of text."""

import codecs
import csv
import io
import json
import re
import zipfile
from collections import Counter, deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any

from ..._checks import DataError
from .columns import MOST_ROWS
from .headers import role_of
from .values import is_value

MOST_BYTES = 50_000_000
Row = tuple[int, list[str]]


@dataclass(frozen=True)
class Sheet:
    rows: Callable[[], Iterator[Row]]
    delimiter: str = ","  # a comma also stands for "numbers are written with a decimal point"
    name: str = ""
    note: str = ""


def load_bytes(file: Any) -> tuple[str, bytes]:
    name = Path(str(getattr(file, "name", "") or "your file")).name
    try:
        if isinstance(file, bytes | bytearray | memoryview):
            content = bytes(file)
        elif hasattr(file, "read"):
            content = file.read(MOST_BYTES + 1)
        else:
            with Path(file).expanduser().open("rb") as opened:
                name, content = Path(file).name, opened.read(MOST_BYTES + 1)
    except (OSError, TypeError, ValueError) as error:
        reason = getattr(error, "strerror", error)
        raise DataError(f"Cannot open {str(file)[:200]}: {reason}. Check the path.") from None
    if len(content) > MOST_BYTES:
        raise DataError("The file is over 50 MB. Export fewer columns: the date and type will do.")
    return name, content.encode() if isinstance(content, str) else content


def sheets_of(content: bytes, encoding: str | None) -> list[Sheet]:
    if content.startswith(b"PK\x03\x04"):
        return _workbook(content)
    text, note = _decode(content, encoding)
    if re.match(r'\s*(\[\s*[\[{\]]|\[\s*[\d.]+\s*,|\{\s*")', text[:1000]):
        items, note = _parse_json(text)
        return [Sheet(partial(_json_rows, items), note=note)]
    utf8 = text.encode("utf-8", "replace")  # a quarter of the memory that StringIO would take
    start = text[:500_000].encode("utf-8", "replace")
    delimiter = max(["\t", ";", "|", ",", "，", "", "  ", " "], key=partial(_tidiness, start))
    if text.count("\n") > MOST_ROWS:  # skim first, so that a refusal is quick
        deque(within_limit(_text_rows(utf8, delimiter)), maxlen=0)
    return [Sheet(partial(_text_rows, utf8, delimiter), delimiter, note=note)]


def within_limit(rows: Iterator[Row]) -> Iterator[Row]:
    for row in rows:
        if row[0] > MOST_ROWS + 100:
            raise DataError("The file has over a million rows. Count them by day first.")
        yield row


def _decode(content: bytes, encoding: str | None) -> tuple[str, str]:
    if encoding:
        names = [encoding]
    elif content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        names = ["utf-16"]
    elif content[:200].count(0) > len(content[:200]) / 5:
        names = [
            "utf-16-le" if content[1:200:2].count(0) > content[:200:2].count(0) else "utf-16-be"
        ]
    else:
        names = ["utf-8", "cp1252", "cp932", "euc-jp"]
    readings = {}
    for name in names:
        try:
            readings[name] = content.decode(name).removeprefix("\ufeff").rstrip("\x1a")
        except (ValueError, LookupError):
            continue
        if name == "utf-8":
            break
    name = max(readings, key=lambda name: _japaneseness(readings[name]), default="")
    if not name or readings[name].count("\0") > len(content) / 500:
        raise DataError(
            f"The file is not text in {', '.join(names)}. Name its encoding with encoding=, or "
            "save it as CSV or xlsx (old .xls files cannot be read)."
        )
    return readings[name], "" if name == "utf-8" else f"Read as {name} text."


def _japaneseness(text: str) -> int:
    """Runs of Japanese count for a decoding. Half-width kana, the mark of a wrong one, against."""
    sample = text[:200_000]
    runs = re.findall(r"[\u3000-\u30ff\u4e00-\u9fff\uff01-\uff5e]{2,}|[\uff10-\uff19]", sample)
    return 2 * sum(map(len, runs)) - len(re.findall(r"[\uff61-\uff9f\ue000-\uf8ff]", sample))


def _text_rows(utf8: bytes, delimiter: str) -> Iterator[Row]:
    lines = io.TextIOWrapper(io.BytesIO(utf8), "utf-8", newline="")
    if not delimiter.strip(" "):
        return enumerate((_split_aligned(line.strip(), delimiter) for line in lines), 1)
    return _csv_rows(lines, delimiter)


def _split_aligned(line: str, gap: str) -> list[str]:
    if gap != "  ":
        return line.split() if gap else [line]
    parts = re.split(r"\s{2,}|\t", line)
    return [c for p in parts for c in (p.split() if re.fullmatch(r"[-\d., ]+", p) else [p])]


def _csv_rows(lines: Iterable[str], delimiter: str) -> Iterator[Row]:
    csv.field_size_limit(MOST_BYTES)
    number = 0
    try:
        reader = csv.reader(lines, delimiter=delimiter, strict=True, skipinitialspace=True)
        for number, cells in enumerate(reader, 1):
            yield number, cells
    except csv.Error:
        raise DataError(
            f'Row {number + 1} has a quotation mark (") out of place. Mend it.'
        ) from None


def _tidiness(start: bytes, delimiter: str) -> int:
    """How well a delimiter cuts the first rows into equally many values, under a known header."""
    by_width: Counter[int] = Counter()
    headed = set()
    with suppress(DataError):  # judge it by the rows before the slip
        for _, cells in islice(_text_rows(start, delimiter), 60):
            filled = [cell for cell in cells[:200] if cell.strip()]
            values = sum(map(is_value, filled))
            if values and (len(cells) > 1 or not delimiter):
                by_width[len(cells)] += 100 + 100 * values // len(filled)
            elif sum(role_of(cell) != "" for cell in filled) > 1:
                headed.add(len(cells))
    return max((score * (1 + (n in headed)) for n, score in by_width.items()), default=0)


def _parse_json(text: str) -> tuple[list[Any], str]:
    """The reports in one or more pages, and a warning if the pages say that there are more."""
    items, promised, at = [], 0, 0
    while start := re.compile(r"\S").search(text, at):
        try:
            page, at = json.JSONDecoder().raw_decode(text, start.start())
        except (ValueError, RecursionError) as error:
            raise DataError(f"The JSON cannot be read ({error}). Export it again.") from None
        if isinstance(page, dict):  # an API wraps its list: {"total": 40, "issues": [...]}
            total = page.get("total_count", page.get("total"))
            promised = total if isinstance(total, int) else promised
            lists = [value for value in page.values() if isinstance(value, list) and value]
            page = lists[0] if len(lists) == 1 else None
        if not isinstance(page, list) or not all(isinstance(item, dict) for item in page):
            raise DataError('The JSON must be a list of reports, like [{"created": "2026-03-09"}].')
        items += [i | i["fields"] if isinstance(i.get("fields"), dict) else i for i in page]
    warning = f"Warning: the file holds only {len(items)} of {promised} reports. Export every page."
    return items, warning if promised > len(items) else ""


def _json_rows(items: list[dict[str, Any]]) -> Iterator[Row]:
    def text(value: Any) -> str:
        if isinstance(value, dict):
            return str(value.get("name", "yes"))
        if isinstance(value, list):
            return ", ".join(str(v.get("name", "") if isinstance(v, dict) else v) for v in value)
        return "" if value is None else str(value)

    names = list(dict.fromkeys(key for item in items for key in item))
    if len(names) > 2000:
        raise DataError("The JSON's items have over 2,000 different fields. Export fewer.")
    yield 0, names
    for number, item in enumerate(items, 1):
        yield number, [text(item.get(name)) for name in names]


def _workbook(content: bytes) -> list[Sheet]:
    import openpyxl  # slow to load, and most files are text

    def rows(sheet: Any) -> Iterator[Row]:
        sheet.reset_dimensions()  # some programs record a wrong size
        try:
            for number, cells in enumerate(sheet.iter_rows(values_only=True), 1):
                yield number, ["" if cell is None else str(cell) for cell in cells[:2000]]
        except Exception as error:
            raise damaged from error

    damaged = DataError("The workbook is damaged, or is not xlsx. Save it again as xlsx or CSV.")
    try:
        unpacked = sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(content)).infolist())
        if unpacked <= MOST_BYTES:
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            return [Sheet(partial(rows, sheet), name=sheet.title) for sheet in book.worksheets]
    except Exception as error:  # a damaged archive can raise almost anything
        raise damaged from error
    raise DataError("The workbook is over 50 MB once unpacked. Save the one sheet as CSV.")
