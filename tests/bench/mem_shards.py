"""What shards save in memory, and cost in time."""

import random
from pathlib import Path

import peers
import sequences
from measure import Pathdex, medians, run, table

CHROMOSOMES, LETTERS = 8, 4_000_000


def measure_shards(pathdex: Pathdex, fasta: Path, reads: Path, shards: int,
                   rounds: int) -> tuple[int, int, float, float]:
    """The highest peak, the largest index, and the CPU seconds of all queries and of gathering."""
    parts = [pathdex.work / f"{shard + 1}.part" for shard in range(shards)]
    peak, loaded, querying = 0, 0, 0.0
    for shard, part in enumerate(parts):
        index, built = pathdex.timed_build("mem", fasta, "--shard", f"{shard + 1}/{shards}")
        peak = max(peak, built.peak_bytes)
        loaded = max(loaded, pathdex.fact(index, "memory_bytes"))
        words = ["mem", index.stem, reads, "--mode", "smem", "--partial", "1/1"]
        with pathdex.serve(index) as daemon:
            querying += medians(rounds, lambda: daemon.query(words, part))[0]
    gather = [pathdex.programs / "pathdex", "gather", *parts]
    [gathering] = medians(rounds, lambda: run(gather, pathdex.work / "gathered.gaf"))
    return peak, loaded, querying, gathering


def mem_shards(pathdex: Pathdex, rng: random.Random, rounds: int) -> None:
    work, genome = pathdex.work, sequences.repetitive_genome(rng, CHROMOSOMES * LETTERS)
    fasta = sequences.write_fasta(
        work / "shards.fa", (genome[at:at + LETTERS] for at in range(0, len(genome), LETTERS)))
    reads = sequences.write_fasta(work / "reads.fa",
                                  sequences.reads(rng, genome, 100_000, 150, 0.01))
    whole = work / "whole.gaf"
    run([pathdex.programs / "pathdex", "mem", pathdex.build(fasta), reads, "--mode", "smem"], whole)
    rows = []
    for shards in (1, 2, 4, 8):
        peak, loaded, querying, gathering = measure_shards(pathdex, fasta, reads, shards,
                                                           min(rounds, 3))
        peers.require_equal(peers.gaf_rows(work / "gathered.gaf"), peers.gaf_rows(whole),
                            "one index")
        rows.append((shards, peak >> 20, loaded >> 20, f"{querying:.2f}", f"{gathering:.2f}"))
    table("The SMEMs of 100,000 reads on 32,000,000 letters in shards",
          ("shards", "peak of a build, MiB", "one loaded, MiB", "all queries, CPU s",
           "`gather`, CPU s"), *rows)
