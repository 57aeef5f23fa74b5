"""The join index beside breadth-first search, and the size of the explicit join graph."""

import math
import random
from collections.abc import Iterable, Sequence
from pathlib import Path

from measure import Pathdex, table, usage_of

Arcs = list[tuple[int, int]]

REAL_PAIRS = {
    "Debian Depends, size": ("debian12.depends.tsv.xz", "debian12.by_size.order.xz"),
    "GO is_a, part_of": ("go2022.is_a.tsv.xz", "go2022.part_of.tsv.xz"),
    "GO 2013, 2022": ("go2013.is_a.tsv.xz", "go2022.is_a.tsv.xz"),
    "Campo Grande, twice": ("campo-grande.planar.tsv.xz", "campo-grande.tsv.xz"),
}


def write(pathdex: Pathdex, name: str, arcs: Iterable[tuple[int, int]]) -> Path:
    file = pathdex.work / f"{name}.tsv"
    file.write_text("".join(f"{a}\t{b}\n" for a, b in arcs))
    return file


def path_through(order: Sequence[int]) -> Arcs:
    return list(zip(order, order[1:]))


def deep_tree(order: Sequence[int], rng: random.Random, turned: float = 0) -> Arcs:
    """Each vertex hangs below one of the eight before it, so the depth grows with the size."""
    arcs = ((order[rng.randrange(max(0, k - 8), k)], order[k]) for k in range(1, len(order)))
    return [(b, a) if rng.random() < turned else (a, b) for a, b in arcs]


def braid(order: Sequence[int], rng: random.Random) -> Arcs:
    """A DAG that four paths cover."""
    along = list(zip(order, order[4:]))
    return along + [(order[k], order[k + rng.randint(1, 40)]) for k in range(0, len(order) - 40, 9)]


def shuffled(count: int, rng: random.Random) -> list[int]:
    return rng.sample(range(count), count)


def time_pair(pathdex: Pathdex, rounds: int, files: Sequence[Path], drawn: str) -> list[str]:
    ns = pathdex.probe_medians(rounds, "join", drawn, pathdex.work / "join.pdx", *files)
    return [f"{ns['index_hits']:,.1f}", f"{ns['index'] / 1000:,.2f}",
            f"{ns['search'] / 1000:,.2f}", f"{ns['search'] / ns['index']:,.1f}"]


TIMES = ("answers", "µs", "two searches, µs", "times as fast")


def invented_dag(pathdex: Pathdex, rng: random.Random) -> Path:
    return write(pathdex, "invented", ((k, rng.randrange(k)) for k in range(1, 6000) for _ in "ab"))


def citations(pathdex: Pathdex, rng: random.Random) -> Path:
    return pathdex.real("graphs/arXiv.metis.xz") or invented_dag(pathdex, rng)


def join_queries(pathdex: Pathdex, rng: random.Random, rounds: int) -> None:
    invented, graph = invented_dag(pathdex, rng), citations(pathdex, rng)
    index, usage = pathdex.timed_build("join", graph)
    ns = pathdex.probe_medians(rounds, "join", "reach", index, graph)
    table("join.reach in process, on random pairs",
          ("graph", "build, s", "ns", "a search, ns", "times as fast"),
          (graph.name, f"{usage.seconds:.2f}", f"{ns['index']:.1f}", f"{ns['search']:,.0f}",
           f"{ns['search'] / ns['index']:,.0f}"))
    pairs = {name: [file for each in names if (file := pathdex.real(f"graphs/{each}"))]
             for name, names in REAL_PAIRS.items()}
    pairs = {name: files for name, files in pairs.items() if len(files) == 2} or {
        "an invented DAG, a ranking":
            [invented, write(pathdex, "ranking", path_through(shuffled(6000, rng)))]}
    rows = []
    for name, files in pairs.items():
        pathdex.timed_build("join", files[0], files[1])
        rows += [(name, drawn, *time_pair(pathdex, rounds, files, drawn))
                 for drawn in ("random", "largest")]
    table("join.predecessors in process", ("graphs", "vertices", *TIMES), *rows)


def join_trees(pathdex: Pathdex, rng: random.Random, rounds: int) -> None:
    rows = []
    for count in (10_000, 100_000, 1_000_000):
        order = shuffled(count, rng)
        first = write(pathdex, "first", deep_tree(order, rng))
        for name, other in (("opposed", order[::-1]), ("unrelated", shuffled(count, rng))):
            second = write(pathdex, "second", deep_tree(other, rng))
            _, usage = pathdex.timed_build("join", first, second)
            rows.append((f"{count:,}", name, f"{usage.seconds:.2f}", usage.peak_bytes >> 20,
                         *time_pair(pathdex, rounds, (first, second), "random")))
    table("join.predecessors on two deep out-trees",
          ("vertices", "orders", "build, s", "peak, MiB", *TIMES), *rows)


def explicit_size(pathdex: Pathdex, first: Arcs, second: Arcs, count: int) -> int:
    """Vertices plus arcs."""
    index, _ = pathdex.timed_build(
        "join", write(pathdex, "first", first), write(pathdex, "second", second))
    output = pathdex.work / "graph.tsv"
    usage_of([pathdex.programs / "pathdex", "export", "join-graph", index], output)
    ends = output.read_text().split()
    return len(ends) // 2 + count + len({end for end in ends if end.startswith("_")})


def join_explicit(pathdex: Pathdex, rng: random.Random, rounds: int) -> None:
    sizes: dict[tuple[str, str], list[str]] = {}
    logs = (10, 13, 16)
    for log in logs:
        count = 1 << log
        one, other = list(range(count)), shuffled(count, rng)
        mirrored = [int(f"{k:0{log}b}"[::-1], 2) for k in one]
        cases = {
            ("bit reversal", "n log n"): (path_through(one), path_through(mirrored), log),
            ("two random paths", "n log n"): (path_through(one), path_through(other), log),
            ("tree and path", "n log n"): (deep_tree(one, rng), path_through(other), log),
            ("two trees", "n log² n"): (deep_tree(one, rng), deep_tree(other, rng), log * log),
            ("two unoriented trees", "n log² n"):
                (deep_tree(one, rng, 0.01), deep_tree(other, rng, 0.01), log * log),
            ("DAG and path", "4 n log n"): (braid(one, rng), path_through(other), 4 * log),
            ("two DAGs", "16 n log n"): (braid(one, rng), braid(other, rng), 16 * log),
        }
        for key, (first, second, factor) in cases.items():
            size = explicit_size(pathdex, first, second, count)
            sizes.setdefault(key, []).append(f"{size:,} ({size / count / factor:.2f})")
    table("Vertices plus arcs of the explicit join graph, and their ratio to the bound",
          ("graphs", "bound", *(f"n = {1 << log:,}" for log in logs)),
          *((*key, *row) for key, row in sizes.items()))


def grid(side: int, rng: random.Random, kept: float) -> Arcs:
    """Arcs to the right and down."""
    arcs = [(v, v + 1) for v in range(side * side) if (v + 1) % side]
    arcs += [(v, v + side) for v in range(side * side - side)]
    return sorted(arc for arc in arcs if rng.random() < kept)


def subsets(count: int) -> Arcs:
    """The first numbers, each above those that lack one of its bits."""
    return [(v ^ 1 << bit, v) for v in range(count) for bit in range(20) if v >> bit & 1]


def join_planar(pathdex: Pathdex, rng: random.Random, rounds: int) -> None:
    bridges = [(v, v + 1002) for v in rng.sample(range(240_000), 20)]
    cases = (("500 by 500, 80%", grid(500, rng, 0.8)),
             ("the same with 20 bridges", grid(500, rng, 0.8) + bridges),
             ("1,000 by 1,000, 80%", grid(1000, rng, 0.8)),
             ("500 by 500, whole", grid(500, rng, 1)), ("subsets of 16", subsets(1 << 16)))
    rows = []
    for name, arcs in cases:
        graph = write(pathdex, "first", arcs)
        index, usage = pathdex.timed_build("join", graph)
        ns = pathdex.probe_medians(rounds, "join", "reach", index, graph)
        rows.append((name, pathdex.facts(index)["graphs"][0]["predecessors"],
                     f"{usage.seconds:.1f}", usage.peak_bytes >> 20, f"{ns['index']:.0f}",
                     f"{ns['search']:,.0f}", f"{ns['search'] / ns['index']:,.0f}"))
    table("join.reach in process, on random pairs",
          ("graph", "method", "build, s", "peak, MiB", "ns", "a search, ns", "times as fast"),
          *rows)
    count, rows_of_pairs = 200 * 200, []
    first = write(pathdex, "first", grid(200, rng, 0.8))
    others = {"a random path": path_through(shuffled(count, rng)),
              "a deep tree": deep_tree(shuffled(count, rng), rng),
              "a DAG of 4 paths": braid(shuffled(count, rng), rng),
              "a grid turned round": [(b, a) for a, b in grid(200, rng, 0.8)]}
    for name, arcs in others.items():
        second = write(pathdex, "second", arcs)
        index, _ = pathdex.timed_build("join", first, second, "--method", "planar,auto")
        rows_of_pairs.append((name, pathdex.fact(index, "memory_bytes") >> 20,
                              *time_pair(pathdex, rounds, (first, second), "random")))
    table("join.predecessors on a 200 by 200 grid, 80%", ("with", "MiB", *TIMES), *rows_of_pairs)


def join_sizes(pathdex: Pathdex, rng: random.Random, rounds: int) -> None:
    sizes: dict[tuple[str, str], list[str]] = {}
    sides = (70, 222)
    for side in sides:
        count, log = side * side, math.log2(side * side)
        planar, whole = grid(side, rng, 0.8), grid(side, rng, 1)
        for method, arcs, bound, factor in (("planar", planar, "n log n", log),
                                            ("planar-st", whole, "n", 1),
                                            ("lattice", subsets(count), "n √n", side)):
            graph = write(pathdex, "first", arcs)
            index, _ = pathdex.timed_build("join", graph, "--method", method)
            size = pathdex.fact(index, "memory_bytes")
            sizes.setdefault((f"`{method}`, bytes", bound), []).append(
                f"{size:,} ({size / count / factor:.2f})")
        order = shuffled(count, rng)
        for name, other, bound, factor in (
                ("a path", path_through(order), "n log² n", log**2),
                ("a grid", [(order[a], order[b]) for a, b in whole], "n log³ n", log**3),
                ("a DAG of 4 paths", braid(order, rng), "4 n log² n", 4 * log**2)):
            size = explicit_size(pathdex, planar, other, count)
            sizes.setdefault((f"explicit graph of a grid and {name}", bound), []).append(
                f"{size:,} ({size / count / factor:.2f})")
    table("Sizes, and their ratio to the bound",
          ("what", "bound", *(f"n = {side * side:,}" for side in sides)),
          *((*key, *row) for key, row in sizes.items()))
