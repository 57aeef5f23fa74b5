"""Reads and invents sequence graphs in GFA, with links that do not overlap."""

import random
import re
from collections.abc import Iterator
from pathlib import Path

from sequences import open_text, random_dna, reverse_complement, with_errors

STEP = re.compile("([<>])([^<>]+)")


def labels_of(gfa: Path) -> dict[str, str]:
    with open_text(gfa) as file:
        segments = (line.rstrip("\n").split("\t") for line in file if line[0] == "S")
        return {fields[1]: fields[2].upper() for fields in segments}


def spell(labels: dict[str, str], walk: str) -> str:
    """The letters of a walk like `>1<2`."""
    return "".join(labels[node] if sign == ">" else reverse_complement(labels[node])
                   for sign, node in STEP.findall(walk))


def haplotypes(gfa: Path, labels: dict[str, str]) -> Iterator[str]:
    """The letters of each P and W line."""
    with open_text(gfa) as file:
        for fields in (line.rstrip("\n").split("\t") for line in file if line[0] in "PW"):
            if fields[0] == "W":
                yield spell(labels, fields[6])
            else:
                steps = ("><"[step[-1] == "-"] + step[:-1] for step in fields[2].split(","))
                yield spell(labels, "".join(steps))


def variation_graph(rng: random.Random, gfa: Path, reference: str, others: int) -> Path:
    """Writes a bubble about every 130 letters, four in five of them SNPs and the rest insertions.

    The first W line spells the reference, and `others` follow. An eighth of them take each allele.
    """
    bubbles, at, node = [], 0, 1
    with gfa.open("w") as out:
        out.write("H\tVN:Z:1.1\n")
        site = 0
        while (site := site + rng.randrange(2, 259)) < len(reference) - 1:
            letter = reference[site]
            if letter not in "ACGT":
                continue
            allele = (with_errors(rng, letter, 1) if rng.random() < 0.8
                      else letter + random_dna(rng, rng.randrange(1, 8)))
            out.write(f"S\t{node}\t{reference[at:site]}\n")
            for branch, label in ((node + 1, letter), (node + 2, allele)):
                out.write(f"S\t{branch}\t{label}\nL\t{node}\t+\t{branch}\t+\t0M\n"
                          f"L\t{branch}\t+\t{node + 3}\t+\t0M\n")
            carriers = rng.getrandbits(others) & rng.getrandbits(others) & rng.getrandbits(others)
            bubbles.append(((f">{node}>{node + 1}", f">{node}>{node + 2}"), carriers << 1))
            at, node = site + 1, node + 3
        out.write(f"S\t{node}\t{reference[at:]}\n")
        for walk in range(others + 1):
            steps = "".join([ways[carriers >> walk & 1] for ways, carriers in bubbles])
            out.write(f"W\ts{walk}\t0\tchr\t*\t*\t{steps}>{node}\n")
    return gfa
