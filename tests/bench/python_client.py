"""The Python client beside the command, on the same reads and the same daemon."""

import random
import sys
from pathlib import Path

import mem
import sequences
from measure import Pathdex, medians, run, table

CLIENT = Path(__file__).resolve().parents[2] / "clients/python"

# The loop of "Streaming reads" in docs/python.md.
STREAM = """
import itertools, sys
sys.path.insert(0, sys.argv[1])
import pathdex

matches = letters = 0
with pathdex.connect(sys.argv[2]) as client, open(sys.argv[4], "rb") as fastq:
    reads = map(bytes.rstrip, itertools.islice(fastq, 1, None, 4))
    for match in client.mem_find(sys.argv[3], reads, mode="smem"):
        matches += 1
        letters += match.query_end - match.query_start
print(matches, letters)
"""


def python_stream(pathdex: Pathdex, rng: random.Random, rounds: int) -> None:
    work = pathdex.work
    genome, fasta = mem.reference(work)
    index, fastq = pathdex.build(fasta), work / "reads.fq"
    fastq.write_text("".join(f"@r{i}\n{read}\n+\n{'I' * len(read)}\n" for i, read
                             in enumerate(sequences.reads(rng, genome, 100_000, 150, 0.01))))
    gaf, sums = work / "reads.gaf", work / "sums.txt"
    with pathdex.serve("--threads", 2, index) as daemon:
        def script() -> float:
            before = daemon.cpu_seconds()
            seconds = run([sys.executable, "-c", STREAM, CLIENT, daemon.address, index.stem, fastq],
                          sums)
            return seconds + daemon.cpu_seconds() - before

        command, python = medians(
            rounds, lambda: daemon.query(["mem", index.stem, fastq, "--mode", "smem"], gaf), script)
    rows = [line.split("\t") for line in gaf.read_text().splitlines()]
    expected = [len(rows), sum(int(row[3]) - int(row[2]) for row in rows)]
    if list(map(int, sums.read_text().split())) != expected:
        raise SystemExit(f"the command finds {expected}, and Python {sums.read_text()}")
    table("CPU seconds for the SMEMs of 100,000 reads",
          ("SMEMs", "`pathdex mem`", "Python", "ratio"),
          (f"{len(rows):,}", f"{command:.2f}", f"{python:.2f}", f"{python / command:.2f}"))
