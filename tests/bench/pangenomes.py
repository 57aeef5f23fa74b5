"""Large invented inputs: from the simulator if there is one, and otherwise from simpler models."""

import itertools
import os
import random
import shlex
from dataclasses import dataclass
from pathlib import Path

import graphs
import sequences
from measure import Pathdex, run

HAPLOTYPES = 90


@dataclass
class Pangenome:
    gfa: Path
    labels: dict[str, str]
    short_reads: list[str]
    hifi_reads: list[str]


def source_name(pathdex: Pathdex) -> str:
    """For the tables, which must say where their inputs came from."""
    return "simulator" if pathdex.simulator else "simple model"


def simulate(pathdex: Pathdex, output: Path, command: str, *words: object) -> None:
    program = pathdex.work.resolve() / "simulate"
    compiler = shlex.split(os.environ.get("CC", "cc"))
    run([*compiler, "-O2", pathdex.simulator, "-lm", "-o", program], pathdex.work / "out")
    run([program, command, pathdex.seed, *words], output)


def write_genome(pathdex: Pathdex, rng: random.Random, fasta: Path, letters: int) -> Path:
    """About that many letters, with repeats like a human's."""
    if not pathdex.simulator:
        return sequences.write_fasta(fasta, [sequences.repetitive_genome(rng, letters)], "chr")
    simulate(pathdex, fasta, "invent", letters)
    return fasta


def around(pathdex: Pathdex, rng: random.Random, fasta: Path, short: int, hifi: int) -> Pangenome:
    """A graph around a reference of one record, and at most so many reads of its haplotypes."""
    prefix = pathdex.work / "pangenome"
    gfa = prefix.with_suffix(".gfa")
    if pathdex.simulator:
        def first(kind: str, count: int) -> list[str]:
            return list(sequences.read_fasta(prefix.with_suffix(f".{kind}.fa")).values())[:count]

        simulate(pathdex, pathdex.work / "out", "vary", fasta, prefix, HAPLOTYPES)
        return Pangenome(gfa, graphs.labels_of(gfa), first("short", short), first("hifi", hifi))
    [reference] = sequences.read_fasta(fasta).values()
    labels = graphs.labels_of(graphs.variation_graph(rng, gfa, reference, HAPLOTYPES))
    donors = list(itertools.islice(graphs.haplotypes(gfa, labels), 1, 5))
    return Pangenome(gfa, labels, list(sequences.reads_of_all(rng, donors, short, 150, 0.005)),
                     list(sequences.reads_of_all(rng, donors, hifi, 15_000, 0.003)))
