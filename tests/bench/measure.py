"""Runs programs and measures what they use."""

import contextlib
import json
import os
import re
import statistics
import subprocess
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Command = Sequence[object]


@dataclass
class Usage:
    seconds: float
    cpu_seconds: float
    peak_bytes: int


def usage_of(command: Command, output: Path) -> Usage:
    """Runs it with its output in a file. Its CPU time includes its children."""
    log, peak = output.with_name("stderr.log"), output.with_name("peak.log")
    # Through time(1), because a child of this process would inherit its peak.
    words = [str(word) for word in ("time", "-f", "%M", "-o", peak, *command)]
    with output.open("wb") as out, log.open("wb") as err:
        start = time.monotonic()
        process = subprocess.Popen(words, stdout=out, stderr=err)
        _, status, used = os.wait4(process.pid, 0)
        seconds = time.monotonic() - start
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode != 0:
        raise SystemExit(f"{command[0]} failed: {log.read_text()[-500:]}")
    return Usage(seconds, used.ru_utime + used.ru_stime, 1024 * int(peak.read_text()))


def run(command: Command, output: Path) -> float:
    return usage_of(command, output).cpu_seconds


printed_tables: list[str] = []


def table(title: str, *rows: tuple[object, ...]) -> None:
    lines = (rows[0], ("---",) * len(rows[0]), *rows[1:])
    printed_tables.append("".join(f"| {' | '.join(map(str, row))} |\n" for row in lines))
    print(f"\n## {title}\n\n{printed_tables[-1]}", end="", flush=True)


def medians(rounds: int, *measures: Callable[[], float]) -> list[float]:
    """The median of each. They take turns, so that a slow minute hits all alike."""
    samples = [[measure() for measure in measures] for _ in range(rounds)]
    return [statistics.median(column) for column in zip(*samples)]


@dataclass
class Daemon:
    pid: int
    address: str
    client: Path
    seconds_to_ready: float

    def cpu_seconds(self) -> float:
        threads = Path(f"/proc/{self.pid}/task").iterdir()
        return sum(int((each / "schedstat").read_text().split()[0]) for each in threads) / 1e9

    def resident_bytes(self) -> int:
        pages = int(Path(f"/proc/{self.pid}/statm").read_text().split()[1])
        return pages * os.sysconf("SC_PAGE_SIZE")

    def usage_of(self, words: Command, output: Path) -> Usage:
        """Runs a client command through TCP. The CPU seconds are those of both sides."""
        before = self.cpu_seconds()
        used = usage_of([self.client, *words, "--server", self.address], output)
        used.cpu_seconds += self.cpu_seconds() - before
        return used

    def query(self, words: Command, output: Path) -> float:
        return self.usage_of(words, output).cpu_seconds


@dataclass
class Pathdex:
    programs: Path
    work: Path
    data: Path | None
    simulator: Path | None
    seed: int

    def real(self, name: str) -> Path | None:
        """A file of the folder of real inputs, if there is one."""
        return self.data / name if self.data and (self.data / name).exists() else None

    def timed_build(self, kind: str, source: Path, *words: object) -> tuple[Path, Usage]:
        index = self.work / f"{kind}.pdx"
        command = [self.programs / "pathdex", "build", kind, source, *words, "-o", index]
        return index, usage_of(command, self.work / "out")

    def probe(self, kind: str, *words: object) -> dict[str, float]:
        """The "name value" lines of a program that measures in its own process."""
        output = self.work / "probe.out"
        usage_of([self.programs / f"{kind}_probe", *words], output)
        lines = map(str.split, output.read_text().splitlines())
        return {name: float(value) for name, value in lines}

    def probe_medians(self, rounds: int, kind: str, *words: object) -> dict[str, float]:
        runs = [self.probe(kind, *words) for _ in range(min(rounds, 3))]
        return {name: statistics.median(each[name] for each in runs) for name in runs[0]}

    def build(self, source: Path) -> Path:
        index = source.with_suffix(".pdx")
        run([self.programs / "pathdex", "build", "mem", source, "-o", index], self.work / "out")
        return index

    def facts(self, index: Path) -> Any:
        run([self.programs / "pathdex", "info", "--json", index], self.work / "out")
        return json.loads((self.work / "out").read_text())

    def fact(self, index: Path, name: str) -> int:
        return int(self.facts(index)[name])

    @contextlib.contextmanager
    def serve(self, *words: object) -> Iterator[Daemon]:
        log = self.work / "daemon.log"
        with log.open("wb") as err:
            command = [str(self.programs / "pathdexd"), "--listen", "127.0.0.1:0"]
            start = time.monotonic()
            process = subprocess.Popen([*command, *map(str, words)], stderr=err)
        try:
            deadline = start + 120
            while not (ready := re.search(r"listening on (\S+).*ready", log.read_text(), re.S)):
                if process.poll() is not None or time.monotonic() > deadline:
                    raise SystemExit(f"pathdexd did not start: {log.read_text()}")
                time.sleep(0.003)
            yield Daemon(process.pid, ready[1], self.programs / "pathdex", time.monotonic() - start)
        finally:
            process.terminate()
            process.wait()
