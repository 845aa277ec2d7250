"""The srgm-teach command."""

import argparse
import io
import sys
from pathlib import Path

from ._checks import DataError
from ._table import show_value
from .course.working_copy import refresh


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
        print(f"srgm-teach: {show_value(error)}", file=sys.stderr)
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
    return parser


def _init(options: argparse.Namespace) -> None:
    for line in refresh(options.dir).lines():
        print(line)
    print(f"Your working copy is in {options.dir.resolve()}. Begin with welcome.ipynb.", flush=True)


def _lab(options: argparse.Namespace) -> None:
    from .course.lab import open_lab

    _init(options)
    open_lab(options.dir, options.jupyter)
