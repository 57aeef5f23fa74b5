"""Names a circle of C files that depend on each other, if there is one. Usage: circles.py [ROOT]

A source file and the header of its name are one unit. A unit depends on the headers that it
includes, and on the source files whose functions and constants it names.
"""
import re
import sys
from collections import defaultdict
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

from c_text import FUNCTION, c_files, code_of, included

TOPS = ["index", "protocol", "server", "clients"]
CONSTANT = re.compile(r"^const [\w *]*?(\w+)(?:\[\w*\])? =", re.MULTILINE)


def exported(code: str) -> set[str]:
    code = re.sub(r"^(static [^;{}\n]*)\n(?=\w)", r"\1 ", code, flags=re.MULTILINE)
    return {found[1] for found in [*FUNCTION.finditer(code), *CONSTANT.finditer(code)]
            if not found[0].startswith("static ")} - {"main"}


def dependencies(root: Path) -> dict[Path, set[Path]]:
    codes = {file: code_of(root / file) for file in c_files(root, TOPS)}
    homes = {name: file.with_suffix("") for file, code in codes.items() if file.suffix == ".c"
             for name in exported(code)}
    needs: dict[Path, set[Path]] = defaultdict(set)
    for file, code in codes.items():
        unit = file.with_suffix("")
        needs[unit].update(header.with_suffix("") for _, header in included(root, file))
        # A header may declare what several sources define, and that is no use of them.
        if file.suffix == ".c":
            needs[unit].update(homes[name] for name in re.findall(r"\w+", code) if name in homes)
    return {unit: others - {unit} for unit, others in needs.items()}


def fault(root: Path) -> str | None:
    needs = dependencies(root)
    if not needs:
        return f"{root}: no C files in {', '.join(TOPS)}"
    try:
        TopologicalSorter({unit: sorted(others) for unit, others in needs.items()}).prepare()
    except CycleError as circle:
        return "each of these needs the next: " + ", ".join(map(str, reversed(circle.args[1])))
    return None


if __name__ == "__main__":
    sys.exit(fault(Path(sys.argv[1] if sys.argv[1:] else ".")))
