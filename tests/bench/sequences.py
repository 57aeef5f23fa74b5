"""Seeded inputs for the benchmarks."""

import gzip
import lzma
import random
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TextIO

BACTERIA = Path("/usr/share/doc/ragout/examples")
COMPLEMENT = str.maketrans("ACGT", "TGCA")


def open_text(path: Path) -> TextIO:
    if path.suffix == ".gz":
        return gzip.open(path, "rt")
    return lzma.open(path, "rt") if path.suffix == ".xz" else path.open()


def read_fasta(path: Path) -> dict[str, str]:
    """The letters of each record in upper case, by the first word of its header."""
    with open_text(path) as file:
        records = (each.partition("\n") for each in file.read()[1:].split("\n>"))
    return {header.split()[0]: "".join(lines.split()).upper() for header, _, lines in records}


def strain(name: str) -> str:
    """An E. coli genome of Debian's ragout-examples."""
    return "".join(read_fasta(BACTERIA / f"E.Coli/references/{name}.fasta.gz").values())


def write_fasta(path: Path, sequences: Iterable[str], prefix: str = "r") -> Path:
    path.write_text("".join(f">{prefix}{i}\n{text}\n" for i, text in enumerate(sequences)))
    return path


def reverse_complement(text: str) -> str:
    return text.translate(COMPLEMENT)[::-1]


def random_dna(rng: random.Random, length: int) -> str:
    return "".join(rng.choices("ACGT", k=length))


def with_errors(rng: random.Random, text: str, rate: float) -> str:
    """Each letter becomes another with that probability."""
    return "".join(
        rng.choice("ACGT".replace(letter, "")) if rng.random() < rate else letter for letter in text
    )


def reads(rng: random.Random, genome: str, count: int, length: int, rate: float) -> Iterator[str]:
    for _ in range(count):
        start = rng.randrange(len(genome) - length + 1)
        read = with_errors(rng, genome[start:start + length], rate)
        yield reverse_complement(read) if rng.random() < 0.5 else read


def reads_of_all(rng: random.Random, texts: Iterable[str], count: int, length: int,
                 rate: float) -> Iterator[str]:
    """Drawn evenly from the places of all the texts that have only ACGT."""
    runs = [run for text in texts for run in re.findall("[ACGT]+", text) if len(run) >= length]
    for run in rng.choices(runs, [len(run) - length + 1 for run in runs], k=count):
        yield from reads(rng, run, 1, length, rate)


def founder_graph(rng: random.Random, path: Path, blocks: int, height: int) -> str:
    """Writes a GFA of `height` variants a block, two or three links a node. Returns a walk."""
    lines, walk, node = [], [], 0
    for block in range(blocks):
        base = random_dna(rng, 24)
        variants: set[str] = set()
        while len(variants) < height:
            variants.add(with_errors(rng, base, 0.1))
        labels = sorted(variants)
        lines += [f"S\t{block}.{i}\t{label}\n" for i, label in enumerate(labels)]
        walk.append(labels[node])
        if block + 1 < blocks:
            links = {(i, i) for i in range(height)}
            links |= {(rng.randrange(height), rng.randrange(height)) for _ in range(2 * height)}
            lines += [f"L\t{block}.{a}\t+\t{block + 1}.{b}\t+\t0M\n" for a, b in sorted(links)]
            node = rng.choice(sorted(b for a, b in links if a == node))
    path.write_text("".join(lines))
    return "".join(walk)


def diverged(rng: random.Random, text: bytes, rate: float) -> bytes:
    """A copy with that share of its letters changed, on either strand."""
    copy = bytearray(text)
    for at in rng.sample(range(len(copy)), int(rate * len(copy))):
        copy[at] = rng.choice(b"ACGT".replace(copy[at:at + 1], b""))
    return reverse_complement(copy.decode()).encode() if rng.random() < 0.5 else bytes(copy)


def repetitive_genome(rng: random.Random, length: int) -> str:
    """Random letters among repeats of the kinds that a mammal has.

    About a tenth is copies of one element of 300 letters and a tenth pieces of one of 6,000, each
    5 to 15% from its source. About 3% is duplications of 20,000 letters, 1% from their source.
    """
    bases = bytes(b"ACGT"[byte % 4] for byte in range(256))
    short, long = (rng.randbytes(size).translate(bases) for size in (300, 6000))
    genome = bytearray()
    while len(genome) < length:
        genome += rng.randbytes(rng.randrange(4000)).translate(bases)
        draw = rng.random()
        if draw < 0.85:
            genome += diverged(rng, short, rng.uniform(0.05, 0.15))
        elif draw < 0.97:
            genome += diverged(rng, long[-rng.randrange(200, 4000):], rng.uniform(0.05, 0.15))
        elif draw < 0.974:
            start = rng.randrange(len(genome) + 1)
            genome += diverged(rng, bytes(genome[start:start + 20_000]), 0.01)
    return genome[:length].decode()


def viral_alignment(rng: random.Random, strains: int, length: int) -> list[str]:
    """Rows with ragged ends, each a few changes from an earlier one."""
    rows = [random_dna(rng, length)]
    while len(rows) < strains:
        row = with_errors(rng, rng.choice(rows), 3 / length)
        at, size = rng.randrange(length - 30), rng.choice([0] * 9 + [rng.randrange(30)])
        rows.append(row[:at] + "-" * size + row[at + size:])
    return [("-" * (cut := rng.randrange(60)) + row[cut:-rng.randrange(1, 90)]).ljust(length, "-")
            for row in rows]
