"""The srgm-teach command."""

import argparse
import io
import json
import re
import sys
from pathlib import Path

from ._checks import DataError
from ._table import Table, show_value
from .course.working_copy import refresh
from .inference.assessment import assess
from .records.bundled import DATA_SETS, load
from .records.reader import KINDS, PERIODS, read

READ_OPTIONS = list(read.__kwdefaults__ or ())


def main(arguments: list[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # an old console cannot print every character
    words = sys.argv[1:] if arguments is None else list(arguments)
    jupyter_options: list[str] = []
    if words[:1] == ["lab"] and not {"-h", "--help"} & set(words):
        ours = 2 if words[1:] and not words[1].startswith("-") else 1
        words, jupyter_options = words[:ours], words[ours:]
    options = _parser().parse_args(words, argparse.Namespace(jupyter=jupyter_options))
    try:
        options.run(options)
    except DataError as error:
        print(f"srgm-teach: {_as_flags(error)}", file=sys.stderr)
        return 1
    except OSError as error:
        print(f"srgm-teach: {error}. Check the path and your rights to it.", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("srgm-teach: stopped.", file=sys.stderr)
        return 130
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("srgm-teach", description="A course on software reliability.")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    for name, run, purpose in (
        ("lab", _lab, "make or refresh a working copy and open JupyterLab; takes its options too"),
        ("init", _init, "make or refresh a working copy without opening it"),
    ):
        command = commands.add_parser(name, help=purpose, description=purpose)
        command.add_argument("dir", nargs="?", type=Path, default=Path("my-course"), metavar="DIR")
        command.set_defaults(run=run)

    purpose = "read a file of faults, and say how many are left and when to release"
    command = commands.add_parser("fit", help=purpose, description=purpose)
    command.set_defaults(run=_fit)
    add = command.add_argument
    add("file", metavar="FILE", help="CSV, TSV, text, JSON or xlsx, or a name such as goel1985")
    add("--json", action="store_true", help="print JSON in place of text")
    add("--html", type=Path, metavar="OUT", help="also write a one-page memo with plots")
    add("--period", type=float, help="the stretch of time for the reliability")
    add = command.add_argument_group("costs, for a release time (give all three)").add_argument
    add("--fix-cost", type=float, help="fixing one fault during testing")
    add("--field-cost", type=float, help="fixing one fault after release")
    add("--time-cost", type=float, help="testing for one unit of time")
    add = command.add_argument_group("reading, where the file leaves it open").add_argument
    add("--sheet", help="the sheet of a workbook")
    add("--kind", choices=KINDS)
    add("--time", metavar="COLUMN", help="the column of times or dates")
    add("--no-time", dest="time", action="store_const", const=False, help="number the rows instead")
    add("--faults", metavar="COLUMN", help="the column of faults")
    add("--every", choices=list(PERIODS), help="how to count dated rows")
    add("--end", type=_number_or_text, help="the time or date when observation ended")
    add("--dayfirst", action=argparse.BooleanOptionalAction, help="whether 01/04 is 1 April")
    add("--encoding", help="such as cp932")
    add("--decimal", choices=[".", ","], metavar="MARK", help="the decimal mark: . or ,")
    add("--types", help="the tracker's types that count, with commas between, or: all")

    purpose = "run and mark a folder of exercise notebooks; their code runs with your rights"
    command = commands.add_parser("grade", help=purpose, description=purpose)
    command.set_defaults(run=_grade)
    add = command.add_argument
    add("dir", type=Path, metavar="DIR")
    add("--out", type=Path, help="the CSV file to write, such as grades.csv")
    add("--timeout", type=float, default=30, metavar="SECONDS", help="for each cell (default 30)")
    return parser


def _number_or_text(text: str) -> float | str:
    try:
        return int(text) if text.isdecimal() else float(text)
    except ValueError:
        return text


def _as_flags(message: object) -> str:
    """The reader's advice, with Python's options respelt for the command line."""
    text = show_value(message).replace("time=False", "--no-time")
    text = text.replace("dayfirst=True or False", "--dayfirst or --no-dayfirst")
    option = rf"\b({'|'.join(READ_OPTIONS)})="
    return re.sub(option, r"--\1", re.sub(option + '"', r'--\1 "', text))


def _fit(options: argparse.Namespace) -> None:
    reading = {name: getattr(options, name) for name in READ_OPTIONS}
    if options.file in DATA_SETS and not Path(options.file).is_file():
        if any(value is not None for value in reading.values()):
            raise DataError(
                f"{options.file} is a bundled data set, so it takes no reading options."
            )
        data = load(options.file)
    elif not Path(options.file).exists() and not Path(options.file).suffix:
        raise DataError(
            f"There is no file {options.file}. The bundled data: {', '.join(DATA_SETS)}."
        )
    else:
        data = read(options.file, **reading)
    if options.html:
        _require_output(options.html, (".html", ".htm"), Path(options.file))
    costs = options.fix_cost, options.field_cost, options.time_cost
    assessment = assess(data, *costs, period=options.period)
    if options.html:
        from .views import memo

        options.html.write_text(memo(assessment), encoding="utf-8")
    if options.json:
        print(json.dumps(assessment.as_dict(), indent=2, allow_nan=False))
        return
    print(Table([], title=data.name, notes=map(_as_flags, data.notes)), end="\n\n")
    print(assessment.comparison._ranking(), assessment, sep="\n\n")
    if options.html:
        print(f"\nWrote {options.html}.")


def _grade(options: argparse.Namespace) -> None:
    from .course.grading import grade, summary, write_csv

    if options.out:
        _require_output(options.out, (".csv",), options.dir)
    results = grade(options.dir, options.timeout)
    try:
        if options.out:
            write_csv(results, options.out)
            print(f"Wrote {options.out}.")
    finally:
        print(*summary(results), sep="\n")


def _require_output(path: Path, suffixes: tuple[str, ...], source: Path) -> None:
    """Fail before the work, and never write over a notebook or the input by a slip of the hand."""
    if path.suffix.lower() not in suffixes or path.resolve() == source.resolve():
        raise DataError(f"Will not write to {path}. Give another name, ending in {suffixes[0]}.")
    if not path.parent.is_dir():
        raise DataError(f"There is no folder {path.parent}. Make it, or write somewhere else.")
    if path.exists():
        path.open("ab").close()  # Excel locks a file that it has open


def _init(options: argparse.Namespace) -> None:
    for line in refresh(options.dir).lines():
        print(line)
    print(f"Your working copy is in {options.dir.resolve()}. Begin with welcome.ipynb.", flush=True)


def _lab(options: argparse.Namespace) -> None:
    from .course.lab import open_lab

    _init(options)
    open_lab(options.dir, options.jupyter)
