"""The student's own copy of the course. Refreshing it never overwrites their work.

A manifest in the copy records the SHA-256 of each file as it was last handed out:
{"format": 1, "files": {"lectures/01_coverage.ipynb": "…"}}.
"""

import hashlib
import json
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path

from .._checks import DataError
from .._material import MATERIAL

MANIFEST = ".srgm-teach.json"
FORMAT = 1
PARTS = ("welcome.ipynb", "lectures/*.ipynb", "exercises/*.ipynb", "solutions/*.ipynb")
EXTRAS = ("data/*.*", "docs/*.*")


@dataclass
class Changes:
    added: list[str] = field(default_factory=list)
    updated: list[str] = field(default_factory=list)
    beside: dict[str, str] = field(default_factory=dict)

    def lines(self) -> Iterator[str]:
        if self.added:
            yield f"Added {self.added[0] if len(self.added) == 1 else f'{len(self.added)} files'}."
        for name in self.updated:
            yield f"Updated {name}."
        for name, newer in self.beside.items():
            yield f"Kept your {name}. The course has a newer version, saved beside it as {newer}."


def refresh(folder: Path, source: Path = MATERIAL) -> Changes:
    """Add missing files, update untouched ones, and put newer versions beside edited ones."""
    if folder.resolve() == source.resolve():
        raise DataError("That folder holds the course's originals. Name another, like my-course.")
    if folder.exists() and not folder.is_dir():
        raise DataError(f"{folder} is a file. Name a folder for the working copy.")
    handed_out, changes = _read_manifest(folder / MANIFEST), Changes()
    for original in sorted(path for part in PARTS + EXTRAS for path in source.glob(part)):
        name, content = original.relative_to(source).as_posix(), original.read_bytes()
        copy, latest = folder / name, _digest(content)
        present = _digest(copy.read_bytes()) if copy.is_file() else None
        if not copy.exists():
            _write(copy, content)
            changes.added.append(name)
        elif latest in (present, handed_out.get(name)):
            pass
        elif present is not None and present == handed_out.get(name):
            _write(copy, content)
            changes.updated.append(name)
        else:
            changes.beside[name] = _write_beside(copy, content).name
        handed_out[name] = latest
    _write(
        folder / MANIFEST, json.dumps({"format": FORMAT, "files": handed_out}, indent=1).encode()
    )
    return changes


def _read_manifest(path: Path) -> dict[str, str]:
    try:
        manifest = json.loads(path.read_bytes())
        newer, files = manifest["format"] > FORMAT, dict(manifest.get("files", {}))
    except (FileNotFoundError, ValueError, KeyError, TypeError):
        return {}  # with no record, every file that differs counts as the student's own
    if newer:
        raise DataError("A newer srgm-teach made this working copy. Update the course first.")
    return files


def _write_beside(copy: Path, content: bytes) -> Path:
    names = (copy.with_stem(f"{copy.stem}.new{n if n > 1 else ''}") for n in count(1))
    newer = next(path for path in names if not path.exists() or path.read_bytes() == content)
    _write(newer, content)
    return newer


def _write(path: Path, content: bytes) -> None:
    """All or nothing: half a file would later be mistaken for the student's work."""
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.partial")
    partial.write_bytes(content)
    partial.replace(path)


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
