"""What the tests of VCF and GBZ share: an index's graph, and its haplotypes by brute force."""
import os
import random

import pathdex
from programs import BIN, Case

COMPLEMENTS = str.maketrans("ACGTN", "TGCAN")


def other_strand(dna):
    return dna.translate(COMPLEMENTS)[::-1]


def flipped(step):
    return "<>"[step[0] == "<"] + step[1:]


def holds(path, steps):
    return any(path[at:at + len(steps)] == way for at in range(len(path))
               for way in (steps, [flipped(step) for step in reversed(steps)]))


class Graph:
    def __init__(self, gfa):
        lines = [line.split("\t") for line in gfa.splitlines()]
        self.labels = {">" + line[1]: line[2] for line in lines if line[0] == "S"}
        self.labels |= {flipped(step): other_strand(text) for step, text in self.labels.items()}
        self.links = {("<>"[line[2] == "+"] + line[1], "<>"[line[4] == "+"] + line[3])
                      for line in lines if line[0] == "L"}
        self.links |= {(flipped(head), flipped(tail)) for tail, head in self.links}
        self.paths = {line[1]: ["<>"[step[-1] == "+"] + step[:-1] for step in line[2].split(",")]
                      for line in lines if line[0] == "P"}

    def spell(self, steps):
        return "".join(map(self.labels.get, steps))

    def spelled(self):
        return {name: self.spell(steps) for name, steps in self.paths.items()}


class GraphCase(Case):
    def setUp(self):
        super().setUp()
        self.rng = random.Random(os.environ.get("PATHDEX_SEED", "1") + self.id())

    def dna(self, length):
        return "".join(self.rng.choices("ACGT", k=length))

    def built(self, *arguments, given=b""):
        """The graph of x.pdx, and the notes of its build."""
        ended = self.start(BIN / "pathdex", "build", "mem", *arguments, "-o", "x.pdx", given=given)
        self.assertEqual(ended.returncode, 0, ended.stderr.decode())
        return Graph(self.pathdex("export", "gfa", "x.pdx")), ended.stderr.decode()

    def open(self):
        return pathdex.open_files(self.folder / "x.pdx", program=BIN / "pathdexd")

    def check_haplotypes(self, graph):
        """Every path is a walk, and pieces of paths are found in just those that hold them."""
        asked = []
        for steps in graph.paths.values():
            self.assertLessEqual(set(zip(steps, steps[1:])), graph.links)
        for steps in self.rng.choices(list(graph.paths.values()), k=40):
            start = self.rng.choice([0, len(steps) - 1, self.rng.randrange(len(steps))])
            piece = steps[start:start + self.rng.randint(1, 8)]
            asked += [piece, [flipped(step) for step in reversed(piece)]]
        with self.open() as client:
            answers = client.call("mem.haplotypes", "x", ["".join(steps) for steps in asked])
        for steps, names in zip(asked, answers, strict=True):
            self.assertEqual(names, [name for name, path in graph.paths.items()
                                     if holds(path, steps)], steps)
