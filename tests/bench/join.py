"""The join index beside breadth-first search, and the size of the explicit join graph."""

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


def join_queries(pathdex: Pathdex, rng: random.Random, rounds: int) -> None:
    invented = write(pathdex, "invented",
                     ((k, rng.randrange(k)) for k in range(1, 6000) for _ in "ab"))
    graph = pathdex.real("graphs/arXiv.metis.xz") or invented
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
            index, _ = pathdex.timed_build(
                "join", write(pathdex, "first", first), write(pathdex, "second", second))
            output = pathdex.work / "graph.tsv"
            usage_of([pathdex.programs / "pathdex", "export", "join-graph", index], output)
            ends = output.read_text().split()
            size = len(ends) // 2 + count + len({end for end in ends if end.startswith("_")})
            sizes.setdefault(key, []).append(f"{size:,} ({size / count / factor:.2f})")
    table("Vertices plus arcs of the explicit join graph, and their ratio to the bound",
          ("graphs", "bound", *(f"n = {1 << log:,}" for log in logs)),
          *((*key, *row) for key, row in sizes.items()))
