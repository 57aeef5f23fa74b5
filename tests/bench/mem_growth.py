"""How the time for a read grows with the genome, and with the copies of its repeats."""

import random
from dataclasses import dataclass
from pathlib import Path

import answers
import pangenomes
import peers
import sequences
from measure import Daemon, Pathdex, Usage, medians, run, table

SMALL, LARGE = 25_000_000, 250_000_000
READS, LENGTH = 100_000, 150


@dataclass
class Case:
    fasta: Path
    genome: dict[str, str]
    reads: Path
    error_free: set[str]
    index: Path
    built: Usage
    gaf: Path

    def query(self, daemon: Daemon) -> float:
        return daemon.query(["mem", self.index.stem, self.reads, "--mode", "smem"], self.gaf)


def prepare(pathdex: Pathdex, rng: random.Random, name: str, letters: int) -> Case:
    work = pathdex.work
    fasta = pangenomes.write_genome(pathdex, rng, work / f"{name}.fa", letters)
    genome = sequences.read_fasta(fasta)
    clean = list(sequences.reads_of_all(rng, genome.values(), READS, LENGTH, 0))
    reads = [sequences.with_errors(rng, read, 0.01) for read in clean]
    index, built = pathdex.timed_build("mem", fasta)
    return Case(fasta, genome, sequences.write_fasta(work / f"{name}.reads.fa", reads, "r"),
                {f"r{i}" for i, read in enumerate(reads) if read == clean[i]},
                index.replace(work / f"{name}.pdx"), built, work / f"{name}.gaf")


def checked_rows(rng: random.Random, case: Case) -> int:
    """What can be checked without a peer."""
    whole = {name for name, start, end, _, _ in peers.gaf_rows(case.gaf) if end - start == LENGTH}
    if lost := case.error_free - whole:
        raise SystemExit(f"{len(lost)} reads without errors have no whole match: {min(lost)}")
    return answers.require_spelled(rng, case.gaf, case.reads, case.genome)


def mem_growth(pathdex: Pathdex, rng: random.Random, rounds: int) -> None:
    small, large = prepare(pathdex, rng, "small", SMALL), prepare(pathdex, rng, "large", LARGE)
    with pathdex.serve(small.index) as on_small, pathdex.serve(large.index) as on_large:
        times = medians(rounds, lambda: small.query(on_small), lambda: large.query(on_large))
    theirs = pathdex.work / "reads.fastmap"
    run(["bwa", "index", small.fasta], theirs)
    run(["bwa", "fastmap", "-l19", "-w1000000", small.fasta, small.reads], theirs)
    answers.require_smems_of_bwa(small.gaf, theirs, small.reads, small.genome)
    lines = []
    for case, seconds in zip((small, large), times):
        letters = sum(map(len, case.genome.values()))
        lines.append((pangenomes.source_name(pathdex), f"{letters:,}",
                      f"{case.built.peak_bytes / letters:.2f}",
                      f"{pathdex.fact(case.index, 'memory_bytes') / letters:.2f}",
                      f"{checked_rows(rng, case) / READS:.2f}", f"{seconds * 1e6 / READS:.2f}",
                      f"{seconds / times[0]:.2f}"))
        case.index.unlink()
        case.fasta.unlink()
    table(f"SMEMs of {READS:,} reads on invented genomes",
          ("genome", "letters", "build's peak, bytes a letter", "loaded, bytes a letter",
           "rows a read", "CPU µs a read", "against the first"), *lines)
