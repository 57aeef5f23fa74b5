"""The two programs for the tests in Python, from the folder $PATHDEX_BIN. None outlives a test."""
import os
import shutil
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BIN = ROOT / os.environ.get("PATHDEX_BIN", "build")
PATIENCE = 120  # seconds; only so that a hang ends

DEMO_BUILDS = {
    "gene": ("mem", "gene.xgfa"),
    "plasmids": ("mem", "plasmids.fa"),
    "banana": ("st", "banana.txt"),
    "glycans": ("paths", "glycans.tsv"),
    "fruit": ("join", "taste.order", "price.order"),
    "laugh": ("lcp", "laugh.tsv"),
}
WITH_SNP = "GTACCTGAAGCTTCAGTCATAGCGGATCCAATG"

for variable in ("SERVER", "TOKEN", "TOKEN_FILE", "TLS_CA"):
    os.environ.pop("PATHDEX_" + variable, None)


def await_that(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.005)


class Daemon:
    """pathdexd on a free loopback port, or where `listen` says."""

    def __init__(self, case, arguments, listen):
        handle, log = tempfile.mkstemp(".log", dir=case.folder)
        with open(handle, "wb") as errors:
            self.process = subprocess.Popen([BIN / "pathdexd", "--listen", listen, *arguments],
                                            cwd=case.folder, stdin=subprocess.DEVNULL,
                                            stderr=errors)
        case.addCleanup(self.kill)
        said = Path(log).read_text
        await_that(lambda: "pathdexd: ready" in said() or self.process.poll() is not None)
        assert self.process.poll() is None, said()
        self.address = said().split("listening on ")[1].split()[0].removeprefix("tls://")
        self.host, _, port = self.address.rpartition(":")
        self.port = int(port) if port.isdigit() else None

    def kill(self):
        self.process.kill()
        self.process.wait()


class Case(unittest.TestCase):
    """Each test has a folder of its own, which starts with the demo's inputs."""

    maxDiff = None

    def setUp(self):
        self.folder = Path(tempfile.mkdtemp(prefix="pathdex-test-"))
        self.addCleanup(shutil.rmtree, self.folder)
        shutil.copytree(ROOT / "docs/demo", self.folder, dirs_exist_ok=True)

    def write(self, name, content):
        (self.folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return name

    def start(self, *command, given=b"", env=None):
        return subprocess.run(command, cwd=self.folder, input=given, capture_output=True,
                              timeout=PATIENCE, env={**os.environ, **(env or {})})

    def output(self, *command, **options):
        ended = self.start(*command, **options)
        self.assertEqual(ended.returncode, 0, ended.stderr.decode(errors="replace"))
        return ended.stdout.decode()

    def pathdex(self, *arguments, **options):
        return self.output(BIN / "pathdex", *arguments, **options)

    def assert_refused(self, arguments, part, status=1):
        """It must say `part`, and print nothing."""
        ended = self.start(BIN / "pathdex", *arguments)
        self.assertIn(part, ended.stderr.decode())
        self.assertEqual((ended.returncode, ended.stdout), (status, b""))

    def build(self, name, *arguments):
        """Builds NAME.pdx: without arguments, as the demo does."""
        self.pathdex("build", *(arguments or DEMO_BUILDS[name]), "-o", name + ".pdx")
        return name + ".pdx"

    def serve(self, *arguments, listen="127.0.0.1:0"):
        return Daemon(self, arguments, listen)

    def serve_demo(self):
        return self.serve(*map(self.build, DEMO_BUILDS))
