"""Checks that C files include only what their folder may. Usage: includes.py [ROOT]"""
import sys
from collections.abc import Iterator
from pathlib import Path

from c_text import c_files, included

KIND = "index/KIND"  # any folder of index that has no row of its own
INDEX = ["index/base", "index/store", "index/formats", KIND, "index"]

# What each part may include besides itself. A file's part is its nearest folder that has a row.
MAY_INCLUDE: dict[str, list[str]] = {
    "index/base": [],
    "index/store": ["index/base"],
    "index/formats": ["index/base"],
    KIND: ["index/base", "index/store", "index/formats"],
    # index.c opens a file of any kind, so it knows them all.
    "index": INDEX,
    "protocol": ["index/base"],
    "server": ["protocol", *INDEX],
    # The headers of protocol are written in the types of base.
    "clients/lib": ["protocol", "index/base"],
    # The example has only the installed header, as its readers do.
    "clients/lib/example": [],
    # There is one C client, and the commands use it.
    "clients/cli": ["protocol", *INDEX, "clients/lib"],
    # These two are subcommands of the same program. They share its sessions and flags, and read
    # query files through the one input layer. The shell names an index file as the daemon does.
    "clients/shell": ["protocol", "index/base", "index/formats", "index", "clients/cli"],
    # It reads its jobs as the shell reads a line, and drives the client's links itself.
    "clients/bench": ["protocol", "index/base", "index/formats", "clients/cli", "clients/shell",
                      "clients/lib"],
}
TOPS = sorted({part.split("/")[0] for part in MAY_INCLUDE})


def part_of(file: Path) -> tuple[str, Path]:
    """The file's row in the table, if any, and the folder that the row stands for."""
    for folder in file.parents:
        if str(folder) in MAY_INCLUDE:
            return str(folder), folder
        if folder.parent == Path("index"):
            return KIND, folder
    return "", file.parent


def is_private(file: Path) -> bool:
    """A kind shows only KIND/KIND.h, and a family of formats hides what its readers share."""
    part, folder = part_of(file)
    if part == KIND:
        return file != folder / f"{folder.name}.h"
    return part == "index/formats" and file.name == "reader.h"


def objection(file: Path, header: Path) -> str:
    part, folder = part_of(file)
    other, other_folder = part_of(header)
    if folder != other_folder and other not in MAY_INCLUDE[part]:
        return f"{folder} may not include {header}"
    owner = other_folder if other == KIND else header.parent
    if is_private(header) and owner not in file.parents:
        return f"{header} is private to {owner}"
    if is_private(header) and file.suffix == ".h" and not is_private(file) and other == KIND:
        return f"a public header may not include the private {header}"
    return ""


def faults(root: Path) -> Iterator[str]:
    files = c_files(root, TOPS)
    if not files:
        yield f"{root}: no C files in {', '.join(TOPS)}"
    for file in files:
        if not part_of(file)[0]:
            yield f"{file}: its folder has no row in tests/lint/includes.py"
            continue
        for number, header in included(root, file):
            if reason := objection(file, header):
                yield f"{file}:{number}: {reason}"


if __name__ == "__main__":
    sys.exit("\n".join(faults(Path(sys.argv[1] if sys.argv[1:] else "."))) or None)
