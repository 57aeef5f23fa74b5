"""Names the C functions and macros that nothing uses. Usage: unused.py [ROOT]

The compiler sees only the static functions of one file, and the linker no inline function or
macro. So this counts words, and relies on clang-format to start each declaration in column 1.
"""
import re
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

TOPS = ["index", "protocol", "server", "clients", "tests"]
# Its functions are for other people's programs.
PUBLIC = Path("clients/lib/pathdex.h")
# The C library, libFuzzer and the linker call these.
ENTRIES = re.compile(r"main$|LLVMFuzzer|__")

NOT_CODE = re.compile(r"""/\*.*?\*/|//[^\n]*|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'""", re.DOTALL)
# The first name in lower case before a parenthesis, past any attribute or macro.
FUNCTION = re.compile(r"^(?!typedef\b)(?=\w)(?:[\w *]|\b[A-Z_]+\([\d, ]*\))*?\b([a-z]\w*)\(",
                      re.MULTILINE)
# One that stands just before a library's header is a setting of that library.
MACRO = re.compile(r"^#define (\w+)\b(?!.*\n#include <)", re.MULTILINE)


def code_of(file: Path) -> str:
    """Without comments and literals, but with every line in its place."""
    return NOT_CODE.sub(lambda found: " " + "\n " * found[0].count("\n"),
                        file.read_text(errors="replace"))


def faults(root: Path) -> Iterator[str]:
    uses: Counter[str] = Counter()
    places: dict[str, str] = {}
    for path in sorted(path for top in TOPS for path in (root / top).rglob("*.[ch]")):
        file, code = path.relative_to(root), code_of(path)
        uses.update(re.findall(r"\w+", code))
        for found in [*FUNCTION.finditer(code), *MACRO.finditer(code)]:
            if file != PUBLIC and not ENTRIES.match(found[1]):
                uses[found[1]] -= 1
                line = code.count("\n", 0, found.start()) + 1
                places.setdefault(found[1], f"{file}:{line}")
    if not places:
        yield f"{root}: no C functions in {', '.join(TOPS)}"
    for name, place in places.items():
        if uses[name] == 0:
            yield f"{place}: nothing uses {name}"


if __name__ == "__main__":
    sys.exit("\n".join(faults(Path(sys.argv[1] if sys.argv[1:] else "."))) or None)
