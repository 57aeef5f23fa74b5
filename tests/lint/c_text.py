"""Reads C files as text. It relies on clang-format to start each declaration in column 1."""
import os
import re
from collections.abc import Iterator
from pathlib import Path

INCLUDE = re.compile(r'\s*#\s*include\s*["<]([^">]+)[">]')
NOT_CODE = re.compile(r"""/\*.*?\*/|//[^\n]*|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'""", re.DOTALL)
# The first name in lower case before a parenthesis, past any attribute or macro.
FUNCTION = re.compile(r"^(?!typedef\b)(?=\w)(?:[\w *]|\b[A-Z_]+\([\d, ]*\))*?\b([a-z]\w*)\(",
                      re.MULTILINE)


def c_files(root: Path, tops: list[str]) -> list[Path]:
    """The sources and headers below those folders, as paths from the root."""
    return sorted(path.relative_to(root) for top in tops for path in (root / top).rglob("*.[ch]"))


def code_of(file: Path) -> str:
    """Without comments and literals, but with every line in its place."""
    return NOT_CODE.sub(lambda found: " " + "\n " * found[0].count("\n"),
                        file.read_text(errors="replace"))


def included(root: Path, file: Path) -> Iterator[tuple[int, Path]]:
    """Its includes of the project's own files, however they are spelt, with their lines."""
    for number, line in enumerate((root / file).read_text(errors="replace").split("\n"), 1):
        if found := INCLUDE.match(line):
            for path in (root / file.parent / found[1], root / found[1]):
                if path.is_file():
                    yield number, Path(os.path.relpath(path, root))
                    break
