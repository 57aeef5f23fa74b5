"""Names the C functions and macros that nothing uses. Usage: unused.py [ROOT]

The compiler sees only the static functions of one file, and the linker no inline function or
macro. So this counts words.
"""
import re
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from c_text import FUNCTION, c_files, code_of

TOPS = ["index", "protocol", "server", "clients", "tests"]
# Its functions are for other people's programs.
PUBLIC = Path("clients/lib/pathdex.h")
# The C library, libFuzzer and the linker call these.
ENTRIES = re.compile(r"main$|LLVMFuzzer|__")

# One that stands just before a library's header is a setting of that library.
MACRO = re.compile(r"^#define (\w+)\b(?!.*\n#include <)", re.MULTILINE)


def faults(root: Path) -> Iterator[str]:
    uses: Counter[str] = Counter()
    places: dict[str, str] = {}
    for file in c_files(root, TOPS):
        code = code_of(root / file)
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
