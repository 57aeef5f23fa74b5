"""Seeded inputs for the benchmarks."""

import gzip
import random
from collections.abc import Iterable, Iterator
from pathlib import Path

STRAINS = Path("/usr/share/doc/ragout/examples/E.Coli/references")
COMPLEMENT = str.maketrans("ACGT", "TGCA")


def strain(name: str) -> str:
    """An E. coli genome of Debian's ragout-examples."""
    with gzip.open(STRAINS / f"{name}.fasta.gz", "rt") as file:
        return "".join(line.strip() for line in file if not line.startswith(">")).upper()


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
