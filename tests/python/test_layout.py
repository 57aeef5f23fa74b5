"""The folders stay small, and the manual names the folders and files that are there."""
import re
import unittest
from collections import Counter

from programs import ROOT

PRODUCT = ["index", "protocol", "server", "clients"]
FILES = [path.relative_to(ROOT) for top in [*PRODUCT, "tests", "conf", "docs"]
         for path in (ROOT / top).rglob("*") if "__pycache__" not in path.parts]
PAGES = ["docs/architecture.md", "docs/CONTRIBUTING.md", "docs/faults.md", "docs/file-format.md"]
SOURCE_PATH = re.compile(rf"[\w/]+\.(c|h|py)|({'|'.join(PRODUCT)}|tests)/[\w/.]+")


def quoted_in(page):
    return re.findall(r"`([^`\n]+)`", (ROOT / page).read_text())


class Layout(unittest.TestCase):
    def test_no_folder_has_over_25_sources(self):
        [(folder, sources)] = Counter(f.parent for f in FILES if f.suffix == ".c").most_common(1)
        self.assertLessEqual(sources, 25, f"split {folder} by job")

    def test_the_architecture_has_every_folder(self):
        folders = {str(f.parent) for f in FILES if f.suffix == ".c" and f.parts[0] in PRODUCT}
        folders |= {f"tests/{f.parts[1]}" for f in FILES if f.parts[0] == "tests" and f.parts[2:]}
        self.assertEqual(folders - set(quoted_in("docs/architecture.md")), set())

    def test_every_source_that_the_manual_names_is_there(self):
        for page in PAGES:
            named = [name for name in quoted_in(page)
                     if SOURCE_PATH.fullmatch(name) and "KIND" not in name]
            self.assertTrue(named, page)
            self.assertEqual([name for name in named
                              if not any(f"/{f}".endswith(f"/{name}") for f in FILES)], [], page)
