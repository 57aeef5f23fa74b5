"""The check of includes in `make lint` passes the allowed ones and names each wrong one."""
import sys

from programs import ROOT, Case

HEADERS = ["index/base/text.h", "index/store/store.h", "index/formats/io/lines.h",
           "index/formats/digraphs/reader.h", "index/mem/mem.h", "index/mem/internal.h",
           "index/st/st.h", "index/index.h", "protocol/frame.h", "server/state.h",
           "clients/lib/client.h", "clients/cli/cli.h", "clients/shell/internal.h",
           "tests/support/test.h"]


class Includes(Case):
    def check(self, file: str, spelling: str) -> tuple[int, str]:
        for name in [*HEADERS, file]:
            (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
            self.write(name, "")
        self.write(file, f"#include <stdio.h>\n#include {spelling}\n")
        ended = self.start(sys.executable, "-B", ROOT / "tests/lint/includes.py")
        (self.folder / file).unlink()
        return ended.returncode, ended.stderr.decode()

    def test_includes_in_the_allowed_direction_pass(self) -> None:
        for file, header in [("index/store/a.c", "index/base/text.h"),
                             ("index/formats/digraphs/a.c", "index/formats/digraphs/reader.h"),
                             ("index/mem/founders/a.c", "index/mem/internal.h"),
                             ("index/newkind/a.c", "index/formats/io/lines.h"),
                             ("index/a.c", "index/st/st.h"),
                             ("server/methods/a.c", "index/mem/mem.h"),
                             ("clients/cli/a.c", "index/mem/mem.h"),
                             ("tests/unit/a.c", "index/mem/internal.h")]:
            self.assertEqual(self.check(file, f'"{header}"'), (0, ""))

    def test_includes_against_it_fail(self) -> None:
        for folder, header in [("index/base", "index/store/store.h"),
                               ("index/store", "index/formats/io/lines.h"),
                               ("index/formats", "index/store/store.h"),
                               ("index/mem", "index/st/st.h"),
                               ("index/mem", "index/index.h"),
                               ("index/newkind", "protocol/frame.h"),
                               ("protocol", "index/index.h"),
                               ("server", "clients/lib/client.h"),
                               ("server", "tests/support/test.h"),
                               ("clients/lib", "index/formats/io/lines.h"),
                               ("clients/lib", "clients/cli/cli.h"),
                               ("clients/cli", "server/state.h"),
                               ("clients/cli", "clients/shell/internal.h"),
                               ("clients/shell", "index/mem/mem.h")]:
            self.assertEqual(self.check(f"{folder}/a.c", f'"{header}"'),
                             (1, f"{folder}/a.c:2: {folder} may not include {header}\n"))

    def test_includes_of_private_headers_fail_however_they_are_spelt(self) -> None:
        for spelling in ['"index/mem/internal.h"', "<index/mem/internal.h>",
                         '"../index/mem/internal.h"']:
            self.assertEqual(self.check("server/a.c", spelling),
                             (1, "server/a.c:2: index/mem/internal.h is private to index/mem\n"))
        self.assertIn("reader.h is private to index/formats/digraphs",
                      self.check("index/st/a.c", '"index/formats/digraphs/reader.h"')[1])
        self.assertIn("a public header may not include the private index/mem/internal.h",
                      self.check("index/mem/mem.h", '"internal.h"')[1])

    def test_includes_from_a_folder_without_a_row_fail(self) -> None:
        self.assertIn("clients/new/a.c: its folder has no row",
                      self.check("clients/new/a.c", '"protocol/frame.h"')[1])
