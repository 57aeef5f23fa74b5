"""The check for dead code in `make lint` names what nothing uses, and only that."""
import sys

from programs import ROOT, Case

HEADER = """#ifndef A_H
#define A_H
#define TWICE(x) (2 * (x))
typedef void handler(int);
const char *
name_of(int id);
static inline int half(int x) {
    return x / 2;
}
void PDX_PRINTF(1, 2) say(const char *format, ...);
#endif
"""
SOURCE = """#define LIBRARY_SETTING
#include <library.h>
const char *name_of(int id) {
    return "half(TWICE) /*"; /* say("it") */
}
int main(void) {
    %s;
}
"""


class Unused(Case):
    def check(self, body: str) -> tuple[int, list[str]]:
        for name, text in [("index/a.h", HEADER), ("server/a.c", SOURCE % body),
                           ("clients/lib/pathdex.h", "void pdx_client_close(void);\n"),
                           ("clients/lib/a.c", "void pdx_client_close(void) {\n}\n")]:
            (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
            self.write(name, text)
        ended = self.start(sys.executable, "-B", ROOT / "tests/lint/unused.py")
        return ended.returncode, ended.stderr.decode().splitlines()

    def test_unused_functions_and_macros_are_named(self) -> None:
        self.assertEqual(self.check("return 0"), (1, ["index/a.h:6: nothing uses name_of",
                                                      "index/a.h:7: nothing uses half",
                                                      "index/a.h:10: nothing uses say",
                                                      "index/a.h:3: nothing uses TWICE"]))

    def test_unused_is_not_what_is_called_or_pointed_to(self) -> None:
        self.assertEqual(self.check("""say("%c%p", '"', name_of, half(TWICE(1)))"""), (0, []))
