"""The mem index on every bacterium of ragout-examples, beside bwa."""

import random
from pathlib import Path

import answers
import sequences
from measure import Pathdex, medians, run, table

READS = 100_000


def measure_genome(pathdex: Pathdex, rng: random.Random, rounds: int,
                   source: Path) -> tuple[str, ...]:
    work = pathdex.work
    fasta = sequences.write_fasta(work / "bacterium.fa", sequences.read_fasta(source).values(), "c")
    genome = sequences.read_fasta(fasta)
    reads = sequences.write_fasta(
        work / "reads.fa", sequences.reads_of_all(rng, genome.values(), READS, 150, 0.01))
    smems, mems, theirs = work / "smems.gaf", work / "reads.gaf", work / "reads.fastmap"
    run(["bwa", "index", fasta], theirs)
    index = pathdex.build(fasta)
    with pathdex.serve(index) as daemon:
        daemon.query(["mem", index.stem, reads, "--mode", "smem"], smems)
        bwa, own = medians(
            rounds,
            lambda: run(["bwa", "fastmap", "-l19", "-w1000", fasta, reads], theirs),
            lambda: daemon.query(["mem", index.stem, reads], mems),
        )
    answers.require_smems_of_bwa(smems, theirs, reads, genome)
    rows = answers.require_spelled(rng, mems, reads, genome)
    if lost := set(smems.read_text().splitlines()) - set(mems.read_text().splitlines()):
        raise SystemExit(f"{len(lost)} SMEMs are not among the MEMs: {min(lost)}")
    letters = sum(map(len, genome.values()))
    genus, species = source.parts[-3].split(".")
    return (f"{genus}. {species.lower()} {source.name.removesuffix('.fasta.gz')}", f"{letters:,}",
            f"{pathdex.fact(index, 'memory_bytes') / letters:.2f}", f"{rows:,}", f"{bwa:.2f}",
            f"{own:.3f}", f"{own / bwa:.3f}")


def mem_bacteria(pathdex: Pathdex, rng: random.Random, rounds: int) -> None:
    """Two rounds, since nearly all the time is bwa's and there are sixteen genomes."""
    table(f"All MEMs of {READS:,} reads of 150 letters, 1% errors",
          ("genome", "letters", "loaded, bytes a letter", "rows", "`bwa fastmap`, CPU seconds",
           "`pathdex mem`", "ratio"),
          *(measure_genome(pathdex, rng, min(rounds, 2), source)
            for source in sorted(sequences.BACTERIA.glob("*/references/*.fasta.gz"))))
