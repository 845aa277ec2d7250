"""Worked solutions. Each is written once, in solutions/, and read from there.

In a solution notebook the code that a student should write stands between the two comments
below, and the cell after it, tagged "solution", explains it.
"""

import ast
import json
import re
import textwrap

from .._material import MATERIAL

SOLUTION = re.compile(r"^( *)# Solution\n(.*?)\n *# End of solution$", re.MULTILINE | re.DOTALL)


def worked_solution(set_name: str, question: str) -> tuple[str, str]:
    """A question's code and its explanation."""
    notebook = min((MATERIAL / "solutions").glob(f"{set_name}_*.ipynb"))
    sources = ["".join(cell["source"]) for cell in json.loads(notebook.read_bytes())["cells"]]
    return next(
        (SOLUTION.sub(r"\2", code), why)
        for code, why in zip(sources, sources[1:])
        if f'quiz["{question}"]' in code and SOLUTION.search(code)
    )


def blanked(source: str) -> str:
    """A cell with each solution replaced by `name = ...` or `return ...`, as its last line was."""

    def blank(match: re.Match[str]) -> str:
        last = ast.parse(textwrap.dedent(match[2])).body[-1]
        start = f"{ast.unparse(last.targets[0])} =" if isinstance(last, ast.Assign) else "return"
        return f"{match[1]}{start} ..."

    return SOLUTION.sub(blank, source)
