"""The worst case of the mem index, and the size of the suffix tree that bounds it."""

import functools
import random
from pathlib import Path

import hard_graphs
import mem_inputs
import sequences
from measure import Pathdex, medians, run, table

SIZE = 1000
SETTINGS = [(mode, length) for mode in ("all", "maximal", "smem") for length in (12, 100, 1000)]


def words_for(index: Path, query: Path, mode: str, length: int) -> list[object]:
    """The output of the other modes grows faster than the input, so their rows are counted."""
    return ["mem", index, query, "--mode", mode, "-l", length, *["--count"] * (mode != "smem")]


def write_case(pathdex: Pathdex, name: str, case: hard_graphs.Case) -> tuple[Path, Path]:
    """Its index and its query."""
    source = pathdex.work / f"{name}.gfa"
    source.write_text(case.graph)
    return pathdex.build(source), sequences.write_fasta(pathdex.work / f"{name}.fa", [case.query])


def require_equal_to_seeds(pathdex: Pathdex, family: str, index: Path, query: Path) -> None:
    plain, _ = pathdex.timed_build("mem", index.with_suffix(".gfa"), "--no-suffix-tree")
    ours, theirs = pathdex.work / "tree.out", pathdex.work / "seeds.out"
    for setting in SETTINGS:
        run([pathdex.programs / "pathdex", *words_for(index, query, *setting)], ours)
        run([pathdex.programs / "pathdex", *words_for(plain, query, *setting)], theirs)
        if ours.read_bytes() != theirs.read_bytes():
            raise SystemExit(f"{family}, {setting}: the suffix tree and the seeds disagree")


def mem_worst_case(pathdex: Pathdex, rng: random.Random, rounds: int) -> None:
    lines = []
    for family, make in hard_graphs.FAMILIES.items():
        cases = [make(random.Random(pathdex.seed), size) for size in (SIZE, 10 * SIZE)]
        small, large = (write_case(pathdex, *each) for each in zip(("small", "large"), cases))
        require_equal_to_seeds(pathdex, family, *small)
        with pathdex.serve(small[0], large[0]) as daemon:
            times = [medians(min(rounds, 3), *(
                functools.partial(daemon.query, words_for(Path(index.stem), query, *setting),
                                  pathdex.work / "out") for index, query in (small, large)))
                     for setting in SETTINGS]
        ratios = [f"{after / before:.1f}" for before, after in times]
        lines.append((family, f"{len(cases[1].query):,}",
                      f"{pathdex.fact(large[0], 'memory_bytes') / 2**20:.0f}",
                      f"{max(after for _, after in times):.2f}",
                      *(", ".join(ratios[first:first + 3]) for first in (0, 3, 6))))
    table("The time for ten times the input, at min_length 12, 100 and 1,000",
          ("family", "query letters", "loaded, MiB", "slowest, CPU s", "`all`", "`maximal`",
           "`smem`"), *lines)


def founder_inputs(pathdex: Pathdex, rng: random.Random) -> dict[str, list[object]]:
    """The words that build each."""
    inputs: dict[str, list[object]] = {}
    for name, suffix in (("sc2_100", ""), ("sc2_americas218", ".ignN"), ("ebola100", ""),
                         ("zika86", "")):
        if aligned := pathdex.real(f"sequences/{name}.msa.fa.xz"):
            inputs[f"{name}, `--msa`"] = [aligned, "--msa"]
        if founders := pathdex.real(f"sequences/{name}{suffix}.xgfa.xz"):
            inputs[f"{name}, founderblockgraph"] = [founders]
    if inputs:
        return inputs
    title, rows = mem_inputs.strains(pathdex, rng)
    return {title: [mem_inputs.write_both(pathdex.work, rows)[0], "--msa"]}


def mem_suffix_tree(pathdex: Pathdex, rng: random.Random, rounds: int) -> None:
    lines = []
    for name, (source, *flags) in founder_inputs(pathdex, rng).items():
        facts = pathdex.facts(pathdex.timed_build("mem", Path(str(source)), *flags)[0])
        bound = facts["letters"] * facts["height"] ** 2
        lines.append((name, f"{facts['letters']:,}", facts["height"], f"{bound:,}",
                      f"{facts['t3_length']:,}", f"{facts['t3_length'] / bound:.3f}",
                      f"{facts['suffix_tree_bytes'] / 2**20:.1f}",
                      f"{facts['memory_bytes'] / 2**20:.1f}"))
    table("The size of T3' and of its suffix trees",
          ("graph", "n", "H", "nH²", "T3'", "T3' / nH²", "trees, MiB", "whole index, MiB"), *lines)
