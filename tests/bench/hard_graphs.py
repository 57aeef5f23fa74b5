"""Graphs and queries that are made to be slow. Each family grows in proportion to its `size`."""

import itertools
import random
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from sequences import random_dna

Links = Callable[[int, int], Iterable[tuple[int, int]]]


@dataclass
class Case:
    graph: str
    query: str


def all_links(before: int, after: int) -> Iterable[tuple[int, int]]:
    return itertools.product(range(before), range(after))


def parallel_links(before: int, after: int) -> Iterable[tuple[int, int]]:
    return zip(range(before), range(after))


def gfa(blocks: list[list[str]], links: Links) -> str:
    """`links` gives the pairs of nodes that join two neighbouring blocks of those heights."""
    lines = []
    for number, labels in enumerate(blocks):
        lines += [f"S\t{number}.{i}\t{label}\n" for i, label in enumerate(labels)]
        if number > 0:
            lines += [f"L\t{number - 1}.{a}\t+\t{number}.{b}\t+\t0M\n"
                      for a, b in links(len(blocks[number - 1]), len(labels))]
    return "".join(lines)


def xgfa(blocks: list[list[str]], links: Links = all_links) -> str:
    columns = list(itertools.accumulate((max(map(len, each)) for each in blocks), initial=1))
    return (f"M\t{max(map(len, blocks))}\t{columns[-1] - 1}\n"
            + "\t".join(["X", *map(str, columns[:-1])]) + "\n"
            + "\t".join(["B", *(str(len(each)) for each in blocks)]) + "\n" + gfa(blocks, links))


def around(rng: random.Random, core: str, blocks: int, height: int = 2) -> list[list[str]]:
    """Each label is the core between two random ends of 14 letters."""
    return [[random_dna(rng, 14) + core + random_dna(rng, 14) for _ in range(height)]
            for _ in range(blocks)]


def any_walk(rng: random.Random, blocks: list[list[str]]) -> str:
    return "".join(map(rng.choice, blocks))


def shared_core(rng: random.Random, size: int) -> Case:
    blocks = around(rng, random_dna(rng, 40), size)
    return Case(xgfa(blocks), any_walk(rng, blocks))


def two_rows(rng: random.Random, size: int) -> Case:
    blocks = around(rng, random_dna(rng, 40), size)
    return Case(xgfa(blocks, parallel_links), "".join(each[0] for each in blocks))


def chain(rng: random.Random, size: int) -> Case:
    text = "GATTACA" * 14 * size
    return Case(gfa([[text[at:at + 32]] for at in range(0, len(text), 32)], all_links), text)


def founder_chain(rng: random.Random, size: int) -> Case:
    text = "GATTACA" * 14 * size
    return Case(xgfa([[text[at:at + 32]] for at in range(0, len(text), 32)]), text)


def near_misses(rng: random.Random, size: int) -> Case:
    """Matches of 999 letters along a walk, and of 90 or so with every node."""
    blocks = around(rng, random_dna(rng, 90), size // 4)
    walk = any_walk(rng, blocks)
    return Case(xgfa(blocks), "N".join(walk[at:at + 999] for at in range(0, len(walk), 1000)))


def microsatellites(rng: random.Random, size: int) -> Case:
    blocks = around(rng, "AC" * 30, size // 4)
    return Case(xgfa(blocks), any_walk(rng, blocks))


def long_labels(rng: random.Random, size: int) -> Case:
    blocks = around(rng, "A" * 5 * size, 4)
    return Case(xgfa(blocks), any_walk(rng, blocks))


def tall(rng: random.Random, size: int) -> Case:
    """The height grows, and the query has a walk through every row."""
    def two_links(before: int, after: int) -> Iterable[tuple[int, int]]:
        return ((row, (row + shift) % after) for row in range(before) for shift in (0, 1))

    blocks = around(rng, random_dna(rng, 40), 20, size // 40)
    return Case(xgfa(blocks, two_links), "".join(map("".join, zip(*blocks))))


def nested_labels(rng: random.Random, size: int) -> Case:
    """The labels of a block are prefixes of each other."""
    blocks = [[label[:-cut] for cut in (1, 4, 7)]
              for [label] in around(rng, random_dna(rng, 40), size // 8, 1)]
    return Case(xgfa(blocks), any_walk(rng, blocks))


def repeated_labels(rng: random.Random, size: int) -> Case:
    """Every tenth block also has a label of one letter, and the next has one with an N."""
    core = random_dna(rng, 40)
    blocks = around(rng, core, size // 4)
    for number in range(0, len(blocks) - 1, 10):
        blocks[number].append("T")
        blocks[number + 1].append(random_dna(rng, 20) + "NNNN")
    return Case(xgfa(blocks), any_walk(rng, blocks))


FAMILIES = {
    "a shared core": shared_core,
    "the same in two unlinked rows": two_rows,
    "`GATTACA` as a chain": chain,
    "the same as a founder graph": founder_chain,
    "near misses": near_misses,
    "microsatellites": microsatellites,
    "long labels": long_labels,
    "a growing height": tall,
    "nested labels": nested_labels,
    "repeated labels": repeated_labels,
}
