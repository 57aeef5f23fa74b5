"""The check for circles in `make lint` finds those of includes and of calls, and no others."""
import sys

from programs import ROOT, Case


class Circles(Case):
    def check(self, files):
        (self.folder / "index").mkdir(exist_ok=True)
        for name, text in files.items():
            self.write(f"index/{name}", text)
        ended = self.start(sys.executable, "-B", ROOT / "tests/lint/circles.py")
        return ended.returncode, ended.stderr.decode()

    def assert_circle(self, files, units):
        status, said = self.check(files)
        self.assertEqual(status, 1)
        self.assertEqual(set(said.strip().split(": ")[1].split(", ")),
                         {f"index/{unit}" for unit in units})

    def test_files_that_share_a_header_and_call_one_way_pass(self):
        self.assertEqual(self.check({
            "internal.h": "int low(void);\nint high(void);\n",
            "low.c": '#include "index/internal.h"\n/* Not high(). */\n'
                     "static int own(void) {\n}\nint low(void) {\n    return own();\n}\n",
            "high.c": '#include "index/internal.h"\n'
                      "static int own(void) {\n}\nint high(void) {\n    return low() + own();\n}\n",
        }), (0, ""))

    def test_calls_in_both_directions_fail(self):
        self.assert_circle({"a.c": "int a(void) {\n    return b();\n}\n",
                            "b.c": "int b(void) {\n    return a();\n}\n"}, "ab")

    def test_a_circle_through_a_table_and_a_header_fails(self):
        self.assert_circle({"a.c": "int a(void) {\n    return table[0];\n}\n", "a.h": "",
                            "b.c": '#include "index/c.h"\nconst int table[N] = {1};\n',
                            "c.h": '#include "index/a.h"\n'}, "abc")

    def test_a_tree_without_sources_fails(self):
        self.assertIn("no C files", self.check({})[1])
