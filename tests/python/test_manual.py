"""Runs the examples of the README and of docs/, and follows their links.

A page is one session of bash, in a folder with the demo's inputs and indexes. Unless the page
starts a daemon, one serves those. docs/CONTRIBUTING.md says how to write an example.
"""
import contextlib
import json
import os
import re
import shutil
import signal
import socket
import subprocess
import sys
import unittest

from pages import agrees, anchors_of, blocks_of, examples_of, links_of
from programs import BIN, DEMO_BUILDS, PATIENCE, ROOT, Case

PAGES = {path: path.read_text(encoding="utf-8")
         for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]}
CI_STEPS = set(re.findall(r"^ *timed (.*)", (ROOT / ".ci/run").read_text(), re.MULTILINE))
DIAGRAMS = ("input files -> ", "header | section | ")  # how they begin; they are no examples
STARTS_DAEMON = re.compile(r"^ *pathdexd (?:.*\\\n)*.*&$", re.MULTILINE)

# Where an example names no address, this keeps it off the default port.
PATHDEXD = """#!/bin/sh
case " $* " in
*" --listen "* | *" --stdio "*) exec "{program}" "$@" ;;
*) exec "{program}" --listen 127.0.0.1:7739 "$@" ;;
esac
"""

# In place of the installed library: its sources, which need no other build.
PATHDEX_PC = """Name: pathdex
Description: the client
Version: 0
Requires: {msgpack} openssl libdivsufsort libdivsufsort64 libxxhash
Cflags: -D_GNU_SOURCE -I{root} -I{root}/clients/lib
Libs: {sources}
"""

STEP = """failed=0
{{
{commands}
}} </dev/null >"$RESULTS/{number}.out" 2>"$RESULTS/{number}.err"
echo $((failed | $?)) >"$RESULTS/{number}.status"
"""

# A reader is slower than a daemon's start, and a script is not.
AWAIT_DAEMON = """
until grep -q 'pathdexd: ready' "$RESULTS/{number}.err" || ! kill -0 $!; do sleep 0.01; done
"""


def is_run_by_ci(block):
    return all(line.partition("#")[0].strip() in CI_STEPS for line in block.text.splitlines())


class Examples(Case):
    def setUp(self):
        super().setUp()
        self.ports = {}
        for name in DEMO_BUILDS:
            self.build(name)
        for name in ("build", "conf", "results", "run/pathdex", "var/lib/pathdex"):
            (self.folder / name).mkdir(parents=True)
        for index in self.folder.glob("*.pdx"):
            shutil.copy(index, self.folder / "var/lib/pathdex")
        for name in ("clients", "docs"):
            (self.folder / name).symlink_to(ROOT / name)
        for sample in (ROOT / "conf").iterdir():
            self.write(f"conf/{sample.name}", self.localised(sample.read_text()))
        (self.folder / "build/pathdex").symlink_to(BIN / "pathdex")
        self.write("build/pathdexd", self.localised(PATHDEXD).format(program=BIN / "pathdexd"))
        (self.folder / "build/pathdexd").chmod(0o755)
        has_new_name = self.start("pkg-config", "--exists", "msgpack-c").returncode == 0
        self.write("build/pathdex.pc", PATHDEX_PC.format(
            root=ROOT, msgpack="msgpack-c" if has_new_name else "msgpack",
            sources=" ".join(str(source) for folder in ("clients/lib", "protocol", "index/base")
                             for source in (ROOT / folder).glob("*.c"))))

    def free_port(self, written):
        """It stays bound, so that nothing else gets it, and a server can still listen on it."""
        if written not in self.ports:
            holder = self.enterContext(socket.socket())
            holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            holder.bind(("127.0.0.1", 0))
            self.ports[written] = str(holder.getsockname()[1])
        return self.ports[written]

    def localised(self, text):
        """With every host on loopback, free ports, and the system's folders inside the test's."""
        text = re.sub(r"\b77[3-5]\d\b", lambda port: self.free_port(port[0]), text)
        text = re.sub(r"\w+\.example\.org", "localhost", text).replace("0.0.0.0", "127.0.0.1")
        return re.sub(r"/(var/lib|run)/pathdex", lambda path: f"{self.folder}{path[0]}", text)

    def run_session(self, examples):
        script = "set -o pipefail\ntrap failed=1 ERR\n"
        for number, example in enumerate(examples):
            script += STEP.format(number=number, commands=self.localised(example.commands))
            if STARTS_DAEMON.search(example.commands):
                script += AWAIT_DAEMON.format(number=number)
        environment = {
            **os.environ, "HOME": str(self.folder), "RESULTS": str(self.folder / "results"),
            "PATH": f"{self.folder}/build:{os.environ['PATH']}:/usr/sbin",
            "PATHDEX_SERVER": self.localised("127.0.0.1:7739"),
            "PKG_CONFIG_PATH": str(self.folder / "build"),
            "PYTHON": sys.executable, "PYTHONPATH": str(ROOT / "clients/python")}
        session = subprocess.Popen(["bash", self.write("session.sh", script)], cwd=self.folder,
                                   env=environment, start_new_session=True)
        try:
            session.wait(PATIENCE)
        finally:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(session.pid, signal.SIGKILL)
            session.wait()

    def faults_of(self, page):
        """A message for each block that is not run, and for each example that does not hold."""
        examples, left = examples_of([block for block in blocks_of(page) if not (
            is_run_by_ci(block) or block.text.startswith(DIAGRAMS))])
        faults = [f"line {block.line}: this block is not run, and gives no reason"
                  for block in left]
        if not any(STARTS_DAEMON.search(example.commands) for example in examples):
            self.serve(".", listen=self.localised("127.0.0.1:7739"))
        self.run_session(examples)
        for number, example in enumerate(examples):
            out, err, status = ((self.folder / f"results/{number}.{part}").read_text("utf-8")
                                for part in ("out", "err", "status"))
            shown = self.localised(example.shown or "")
            # Notes may be left out. A failure must be shown, in the program's own words.
            if int(status) == 0:
                holds = example.shown is None or agrees(shown, out) or agrees(shown, err + out)
            else:
                holds = shown.startswith("pathdex") and agrees(shown, err + out)
            if not holds:
                faults.append(f"line {example.line}: {example.commands}\n"
                              f"ended with {int(status)}, and printed:\n{err}{out}")
        return faults

    def test_a_wrong_page_is_found_out(self):
        blocks = [
            ("console", "$ pathdex st locus banana ana\nana 8", True),
            ("console", "$ pathdex st locus banana ana\nana 9", False),
            ("console", "$ pathdex st locus banana ana", False),
            ("console", "$ pathdex st locus gene a\npathdex: wrong_kind: ...", True),
            ("console", "$ pathdex st locus gene a\n...", False),
            ("console", "$ pathdex shell banana\nbanana> locus na\nnode\n----\n8\n...", False),
            ("sh", "pathdex verify gone.pdx | cat\ntrue", False),
            ("sh", "# Not tested: it needs root.\nfalse", True),
            ("sh", "# Not tested:\nfalse", False),
            ("python", "print(1)", False),
            ("ini", "# unused.conf\nthreads = 1", False),
            ("", "pathdex status", False),
        ]
        page, wrong = "", []
        for language, text, holds in blocks:
            if not holds:
                wrong.append(page.count("\n") + 1 + text.startswith("$"))
            page += f"```{language}\n{text}\n```\n\n"
        wrong.append(page.count("\n") + 1)
        faults = self.faults_of(page + "    pathdex status\n")
        self.assertCountEqual([int(re.match(r"line (\d+)", fault)[1]) for fault in faults], wrong)


def add_test_of(path):
    def test(self):
        faults = self.faults_of(PAGES[path])
        self.assertFalse(bool(faults), "".join(f"\n{path.name}, {fault}" for fault in faults))

    setattr(Examples, "test_" + path.stem.lower().replace("-", "_"), test)


for page_path in PAGES:
    if blocks_of(PAGES[page_path]):
        add_test_of(page_path)


class Links(unittest.TestCase):
    def test_every_link_leads_somewhere(self):
        for path, page in PAGES.items():
            for link in links_of(page):
                file, _, anchor = link.partition("#")
                target = (path.parent / file).resolve() if file else path
                with self.subTest(page=path.name, link=link):
                    self.assertTrue(link.startswith("https://") or target.exists())
                    if anchor and target in PAGES:
                        self.assertIn(anchor, anchors_of(PAGES[target]))

    def test_the_readme_has_a_row_for_every_page(self):
        listed = re.findall(r"^\| \[.*?\]\((docs/[^)#]*)\)", PAGES[ROOT / "README.md"], re.M)
        self.assertCountEqual([ROOT / page for page in ["README.md", *listed]], PAGES)


class Reference(Case):
    def test_every_method_is_on_the_pages_that_list_them(self):
        for method in json.loads(self.pathdex("call", "methods", "--server",
                                              self.serve(self.build("laugh")).address)):
            name = method["name"]
            self.assertRegex(PAGES[ROOT / "docs/protocol.md"], rf"`{re.escape(name)}[`(]")
            if "." in name:
                self.assertIn(f"`{name.replace('.', '_')}`", PAGES[ROOT / "docs/python.md"])
