"""Finding the notebooks, and running their cells in this process."""

import json
import linecache
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
LECTURES, SOLUTIONS, EXERCISES = (
    sorted((ROOT / folder).glob("*.ipynb")) for folder in ("lectures", "solutions", "exercises")
)


def cells_of(path):
    return json.loads(path.read_bytes())["cells"]


def sources(path, kind="code"):
    return ["".join(cell["source"]) for cell in cells_of(path) if cell["cell_type"] == kind]


def run(source, namespace):
    name = f"<cell {hash(source)}>"
    linecache.cache[name] = (len(source), None, source.splitlines(keepends=True), name)
    exec(compile(source, name, "exec"), namespace)
