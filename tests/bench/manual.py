"""Puts the tables and plots of a benchmark into its section of the manual."""

import re
import shutil
from pathlib import Path

TABLE = re.compile(r"^(?:\|.*\n)+", re.M)


def rewrite(page: Path, name: str, tables: list[str], work: Path) -> None:
    """The section is the one whose heading names the benchmark. Its tables go in order."""
    text = page.read_text()
    section = re.search(rf"^### .*\(`{name}`\)\n(?:(?!##).*\n)*", text, re.M)
    if not section or len(TABLE.findall(section[0])) != len(tables):
        raise SystemExit(f"{page} needs a section for `{name}` with {len(tables)} tables")
    fresh = iter(tables)
    body = TABLE.sub(lambda _: next(fresh), section[0])
    page.write_text(text[:section.start()] + body + text[section.end():])
    for image in re.findall(r"\]\(images/([\w.-]+)\)", body):
        shutil.copyfile(work / image, page.parent / "images" / image)
