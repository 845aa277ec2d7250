"""The spellings of one number or date."""

import re
import unicodedata
from datetime import date, datetime, timedelta
from functools import lru_cache

from dateutil import parser

GROUPED = r"[1-9]\d{0,2}(?:[%s '’]\d{3})+"
NUMBER = {
    ".": re.compile(rf"[-+]?((\d+|{GROUPED % ','})(\.\d*)?|\.\d+)([eE][-+]?\d+)?", re.ASCII),
    ",": re.compile(rf"[-+]?(\d+|{GROUPED % '.'})(,\d+)?([eE][-+]?\d+)?", re.ASCII),
}
LABEL = re.compile(
    r"(?i)(?:day|week|wk|w|month|sprint|period|hour|第) ?(\d+)\D?|(\d+)(?:[日週月]目)"
)
CLOCK = re.compile(
    r"(?i)(?:T|,? (?:at |午前|午後)?)\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)?"
    r"(?: ?(?:[ap]\.?m\.?|午前|午後))?(?: ?(?-i:Z|[A-Z]{3,4})\b)?(?: ?[-+]\d\d:?\d\d)?|\(.{1,3}\)"
)
DIGITS = re.compile(r"(\d{1,4}) ?[-/.年] ?(\d{1,2})(?: ?[-/.月] ?(\d{1,4})日?|月)?", re.ASCII)
YEAR_MONTH = re.compile(r"(19|20)\d\d\.?(0[1-9]|1[0-2])", re.ASCII)
MONTH = re.compile(r"(?i)(?<![a-z])(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}\b")


def tidy(cell: str) -> str:
    """Without padding, and with full-width characters made plain."""
    if cell.isascii():
        return cell.strip()
    return unicodedata.normalize("NFKC", cell).replace("\u200b", "").replace("−", "-").strip()


def to_number(text: str, decimal: str) -> float | None:
    if len(text) > 40 or not NUMBER[decimal].fullmatch(text):
        return None
    value = float(re.sub(r"[ '’,]" if decimal == "." else r"[ '’.]", "", text).replace(",", "."))
    return value if abs(value) < 1e18 else None


def is_number(text: str) -> bool:
    return to_number(text, ".") is not None or to_number(text, ",") is not None


def day_part(text: str) -> str:
    return CLOCK.sub("", text[:80]).strip()


def is_date(text: str) -> bool:
    day = day_part(text)
    if is_number(day):
        return False
    if DIGITS.fullmatch(day) or re.fullmatch(r"\d{4}-W\d\d|\d+月\d+日", day):
        return True
    return bool(MONTH.search(day)) and to_date(day + " 2000" * (len(day) < 7), "dmy") is not None


@lru_cache(4096)
def is_value(cell: str) -> bool:
    text = tidy(cell[:100])
    return is_number(text) or bool(LABEL.fullmatch(text)) or is_date(text)


def to_date(day: str, order: str) -> date | None:
    """`order`, such as "dmy", is used only where the text itself leaves the order open."""
    try:
        if re.fullmatch(r"\d{4}-W\d\d|(19|20)\d{6}", day):
            return date.fromisoformat(day)
        if YEAR_MONTH.fullmatch(day):
            return date(int(day[:4]), int(day[-2:]), 1)
        if re.fullmatch(r"[3-6]\d{4}(\.\d+)?", day):  # a spreadsheet's day number
            return date(1899, 12, 30) + timedelta(int(float(day)))
        if match := DIGITS.fullmatch(day):
            texts = dict(zip("ymd" if len(match[1]) == 4 else order, match.groups()))
            if len(texts["y"] or "") not in ((2, 4) if match[3] else (4,)):
                return None
            year = int(texts["y"])
            year += 0 if year > 99 else 2000 if year < 70 else 1900
            return date(year, int(texts["m"]), int(texts["d"] or 1))
        if MONTH.search(day):
            # Two different defaults give the same date only if the text has its own year.
            first, second = (
                parser.parse(day, default=datetime(year, 1, 1), dayfirst=True, ignoretz=True).date()
                for year in (2000, 2004)
            )
            return first if first == second else None
    except (ValueError, OverflowError, TypeError, ArithmeticError):
        pass
    return None
