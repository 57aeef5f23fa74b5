"""The lcp index beside Labeled-Graph-LCP, its own smaller builds, and random memory reads."""

import gzip
import random
import re
import shutil
from collections.abc import Iterator
from pathlib import Path

import sequences
from measure import Pathdex, medians, table, usage_of

Edge = tuple[int, int, int]  # tail, head, character code
K = 31


def answer(pathdex: Pathdex, *words: object) -> list[str]:
    usage_of([pathdex.programs / "pathdex", "lcp", *words], pathdex.work / "answer")
    return (pathdex.work / "answer").read_text().splitlines()


def invented_dfa(rng: random.Random) -> bytes:
    """The de Bruijn graph of random DNA, with the one source S1 that the other tool needs."""
    text = "$" * 8 + sequences.random_dna(rng, 62_500)
    ids: dict[str, int] = {}
    walk = [ids.setdefault(text[at:at + 8], len(ids) + 1) for at in range(len(text) - 7)]
    edges = sorted(set(zip(walk, walk[1:], map(ord, text[8:]))))
    lines = "".join(f"\tS{tail} -> S{head} [ label = {code} ];\n" for tail, head, code in edges)
    return f"strict digraph {{\n{lines}}}\n".encode()


def lcp_build(pathdex: Pathdex, rng: random.Random, rounds: int) -> None:
    real = pathdex.real("graphs/randWheelerDFA.dot.gz")
    source = pathdex.work.resolve() / "dfa.dot"
    source.write_bytes(gzip.decompress(real.read_bytes()) if real else invented_dfa(rng))
    title = f"Building lcp on {'randWheelerDFA' if real else 'an invented Wheeler DFA'}"
    index, _ = pathdex.timed_build("lcp", source)

    def ours() -> float:
        return pathdex.timed_build("lcp", source)[1].seconds

    first, second = shutil.which("preprocessing"), shutil.which("compute-LCP")
    if not first or not second:
        table(title, ("program", "seconds"),
              ("`pathdex build lcp`", f"{medians(rounds, ours)[0]:.3f}"),
              ("Labeled-Graph-LCP", "not in PATH"))
        return
    # Its first step runs a script by a path from the top of its checkout.
    rank = ["env", "-C", Path(first).resolve().parent.parent, first, "-o", source.with_suffix(""),
            source]
    compare = [second, "--interval-stabbing", source.with_suffix(".infsup.dot")]
    output = pathdex.work / "peer.out"
    usage_of(rank, output)
    usage_of([second, "--print-LCP", *compare[1:]], output)
    theirs = re.findall(r"^\d+ : (\d+)$", output.read_text(), re.M)
    if answer(pathdex, "array", index, "--reduced") != theirs[1:]:
        raise SystemExit("the reduced array is not that of Labeled-Graph-LCP")
    whole, ranking, comparing = medians(rounds, ours, lambda: usage_of(rank, output).seconds,
                                        lambda: usage_of(compare, output).seconds)
    times = {"Labeled-Graph-LCP, step 1": ranking, "Labeled-Graph-LCP, step 2": comparing,
             "Labeled-Graph-LCP, both": ranking + comparing, "`pathdex build lcp`": whole}
    table(title, ("program", "seconds", "against pathdex"),
          *((name, f"{each:.3f}", f"{each / whole:.1f}") for name, each in times.items()))


def broom(size: int) -> Iterator[Edge]:
    """The paper's Figure 3: a loop, a path of one letter, and at its end as many other letters."""
    yield 0, 0, ord("a")
    for i in range(size):
        yield i, i + 1, ord("b")
        yield size, size + 1 + i, ord("c") + i


def marked_cycle(size: int) -> Iterator[Edge]:
    return ((i, (i + 1) % size, ord("a" if i else "b")) for i in range(size))


def fibonacci_cycle(size: int) -> Iterator[Edge]:
    word, shorter = "ab", "a"
    while len(word) < size:
        word, shorter = word + shorter, word
    return ((i, (i + 1) % size, ord(word[i])) for i in range(size))


def lcp_growth(pathdex: Pathdex, rng: random.Random, rounds: int) -> None:
    families = {"Figure 3": broom, "cycle of a, one b": marked_cycle,
                "cycle of a Fibonacci word": fibonacci_cycle}
    sizes, rows = (100_000, 1_000_000), []
    for name, edges in families.items():
        sources = [pathdex.work / f"family{size}.tsv" for size in sizes]
        for size, source in zip(sizes, sources):
            source.write_text("".join(f"{u}\t{v}\t{code}\n" for u, v, code in edges(size)))

        def build(source: Path) -> float:
            return pathdex.timed_build("lcp", source, "--labels", "codes")[1].cpu_seconds

        small, large = medians(rounds, lambda: build(sources[0]), lambda: build(sources[1]))
        longest = pathdex.fact(pathdex.work / "lcp.pdx", "longest_finite_lcp")
        rows.append((name, f"{longest:,}", f"{small:.3f}", f"{large:.3f}", f"{large / small:.1f}"))
    header = ("graph", "longest value", *(f"n = {size:,}, s" for size in sizes), "ratio")
    table("Building lcp at ten times the size, in CPU time", header, *rows)


def check_lengths(pathdex: Pathdex, index: Path, genome: str, patterns: list[str]) -> None:
    """Up to K + 1 letters, a piece labels a walk exactly if the genome holds it."""
    for pattern, line in zip(patterns, answer(pathdex, "ms", index, *patterns), strict=True):
        lengths = [int(word) for word in line.split("\t")[1].split()]
        for end in range(1, len(pattern) + 1, 13):
            start = end - min(lengths[end - 1], K + 1)
            can_grow = start > 0 and end - start <= K and pattern[start - 1:end] in genome
            if can_grow or pattern[start:end] not in genome:
                raise SystemExit(f"the length at {end - 1} of {pattern} is wrong")


def lcp_genome(pathdex: Pathdex, rng: random.Random, rounds: int) -> None:
    genome = sequences.strain("MG1655-K12")
    source = sequences.write_fasta(pathdex.work / "text.fa", [genome])
    index, usage = pathdex.timed_build("lcp", source, "--de-bruijn", K)
    table(f"The de Bruijn graph of E. coli K-12, k = {K}",
          ("nodes", "build, s", "peak, MiB", "loaded, MiB", "file, MiB"),
          (f"{pathdex.fact(index, 'nodes'):,}", f"{usage.seconds:.1f}", usage.peak_bytes >> 20,
           pathdex.fact(index, "memory_bytes") >> 20, index.stat().st_size >> 20))

    def reads(rate: float) -> list[str]:
        starts = (rng.randrange(len(genome) - 150) for _ in range(10_000))
        return [sequences.with_errors(rng, genome[at:at + 150], rate) for at in starts]

    workloads = {"a letter of reads with 1% errors": reads(0.01),
                 "a letter of reads with 10% errors": reads(0.1),
                 "a letter of random DNA": [sequences.random_dna(rng, 150) for _ in range(10_000)]}
    files = [pathdex.work / f"patterns{i}.txt" for i in range(len(workloads))]
    for file, patterns in zip(files, workloads.values()):
        file.write_text("\n".join(patterns))
        check_lengths(pathdex, index, genome, patterns[:10])
    figures = pathdex.probe_medians(rounds, "lcp", index, *files)
    costs = {"a random read that waits for the one before": figures["dependent_read"],
             **{what: figures[f"letter_{i}"] for i, what in enumerate(workloads)},
             "`lcp.between` of a random pair": figures["between"]}
    table("Queries on it", ("what", "ns", "in waiting reads"),
          *((what, f"{ns:.0f}", f"{ns / figures['dependent_read']:.2f}")
            for what, ns in costs.items()))
