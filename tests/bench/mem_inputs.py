"""The mem index on alignments, haplotypes and long queries."""

import lzma
import random
from pathlib import Path

import peers
import plot
import sequences
from measure import Pathdex, medians, run, table, usage_of


def strains(pathdex: Pathdex, rng: random.Random) -> tuple[str, list[str]]:
    """What they are, and their aligned rows."""
    if not (real := pathdex.real("sequences/sc2_100.msa.fa.xz")):
        return "100 invented viral genomes", sequences.viral_alignment(rng, 100, 30_000)
    records = lzma.decompress(real.read_bytes()).decode().split(">")[1:]
    return "100 SARS-CoV-2 genomes", ["".join(each.splitlines()[1:]).upper() for each in records]


def write_both(work: Path, rows: list[str]) -> tuple[Path, Path]:
    """The alignment, and the genomes without gaps."""
    genomes = (row.replace("-", "") for row in rows)
    return (sequences.write_fasta(work / "aligned.fa", rows),
            sequences.write_fasta(work / "genomes.fa", genomes))


def write_reads(work: Path, rng: random.Random, rows: list[str], count: int) -> Path:
    """Of 100 letters from the forward strand, with two positions drawn anew."""
    reads = []
    for genome in rng.choices([row.replace("-", "") for row in rows], k=count):
        start = rng.randrange(len(genome) - 99)
        letters = list(genome[start:start + 100])
        for at in rng.sample(range(100), 2):
            letters[at] = rng.choice("ACGT")
        reads.append("".join(letters))
    return sequences.write_fasta(work / "queries.fa", reads)


def mem_graph(pathdex: Pathdex, rng: random.Random, rounds: int) -> None:
    """The graph has more walks than the genomes, so each SMEM of bwa's must lie in a match."""
    title, rows = strains(pathdex, rng)
    work = pathdex.work
    aligned, genomes = write_both(work, rows)
    queries = write_reads(work, rng, rows, 100_000)
    graphs = {"from `--msa`": aligned}
    if founders := pathdex.real("sequences/sc2_100.xgfa.xz"):
        graphs["from founderblockgraph"] = founders
    ours, theirs, lines = work / "reads.gaf", work / "reads.fastmap", []
    run(["bwa", "index", genomes], theirs)
    for name, graph in graphs.items():
        index, _ = pathdex.timed_build("mem", graph)
        with pathdex.serve(index) as daemon:
            bwa, own = medians(
                rounds,
                lambda: run(["bwa", "fastmap", "-l12", genomes, queries], theirs),
                lambda: daemon.query(["mem", index.stem, queries, "-l", 12], ours),
            )
        matches = peers.gaf_rows(ours)
        peers.require_covered(matches, theirs, queries, genomes)
        lines.append((name, f"{len(matches):,}", f"{bwa:.3f}", f"{own:.3f}", f"{own / bwa:.3f}"))
    table(f"100,000 reads on the graph of {title}",
          ("graph", "rows", "`bwa fastmap -l12`, CPU seconds", "`pathdex mem -l 12`", "ratio"),
          *lines)


def mem_alignment(pathdex: Pathdex, rng: random.Random, rounds: int) -> None:
    title, rows = strains(pathdex, rng)
    aligned, genomes = write_both(pathdex.work, rows)

    def build(objective: str) -> float:
        return pathdex.timed_build("mem", aligned, "--objective", objective)[1].seconds

    bwa, *own = medians(
        rounds,
        lambda: usage_of(["bwa", "index", genomes], pathdex.work / "out").seconds,
        lambda: build("length"),
        lambda: build("height"),
    )
    facts = ("blocks", "nodes", "longest_label", "height", "exempt_labels")
    lines: list[tuple[object, ...]] = [("`bwa index`", f"{bwa:.2f}", "1", *[""] * len(facts))]
    for objective, seconds in zip(("length", "height"), own):
        index, _ = pathdex.timed_build("mem", aligned, "--objective", objective)
        lines.append((f"`--objective {objective}`", f"{seconds:.2f}", f"{seconds / bwa:.2f}",
                      *(f"{pathdex.fact(index, fact):,}" for fact in facts)))
    table(f"From the alignment of {title} to an index",
          ("command", "seconds", "against bwa", *(fact.replace("_", " ") for fact in facts)),
          *lines)


def count_of(pathdex: Pathdex, index: Path, queries: Path, *words: object) -> int:
    output = pathdex.work / "counts.tsv"
    run([pathdex.programs / "pathdex", "mem", index, queries, "--count", *words], output)
    return sum(int(line.split("\t")[1]) for line in output.read_text().splitlines())


def mem_strains(pathdex: Pathdex, rng: random.Random, rounds: int) -> None:
    """The experiment of the MEM paper."""
    title, rows = strains(pathdex, rng)
    work = pathdex.work
    queries = write_reads(work, rng, rows[:20], 1000)
    sizes, words = range(20, 101, 20), ("-l", 12, "--strand", "forward")
    text, graph = [], []
    for size in sizes:
        aligned, genomes = write_both(work, rows[:size])
        text.append(count_of(pathdex, pathdex.build(genomes), queries, *words))
        run(["mummer", "-maxmatch", "-n", "-l", 12, genomes, queries], work / "text.mums")
        theirs = sum(line[0] != ">" for line in (work / "text.mums").read_text().splitlines())
        if theirs != text[-1]:
            raise SystemExit(f"{size} strains: pathdex counts {text[-1]} and MUMmer {theirs}")
        index, _ = pathdex.timed_build("mem", aligned, "--msa")
        graph.append(count_of(pathdex, index, queries, *words))
    table(f"MEMs of 1,000 reads on the first of {title}",
          ("strains", "text MEMs", "graph MEMs", "ratio"),
          *((n, f"{a:,}", f"{b:,}", f"{a / b:.1f}") for n, a, b in zip(sizes, text, graph)))
    plot.log_plot(work / "mem-strains.svg", "MEMs of 1,000 reads, at least 12 letters long",
                  "strains", sizes, {"on the genomes": text, "on their graph": graph})


def mem_haplotypes(pathdex: Pathdex, rng: random.Random, rounds: int) -> None:
    title, rows = strains(pathdex, rng)
    lines = []
    for copies in (1, 4, 16):
        aligned, _ = write_both(pathdex.work, rows * copies)
        index, _ = pathdex.timed_build("mem", aligned, "--msa")
        lines.append((f"{len(rows) * copies:,}", f"{pathdex.fact(index, 'memory_bytes'):,}"))
    table(f"The index of copies of {title}", ("haplotypes", "loaded, bytes"), *lines)


def mem_long_queries(pathdex: Pathdex, rng: random.Random, rounds: int) -> None:
    work, lines = pathdex.work, []
    for blocks in (1000, 4000, 16_000):
        walk = sequences.founder_graph(rng, work / "rich.gfa", blocks, 8)
        query = sequences.write_fasta(work / "query.fa", [walk])
        index = pathdex.build(work / "rich.gfa")
        with pathdex.serve(index) as daemon:
            def seconds(*words: str) -> float:
                return daemon.query(["mem", "rich", query, *words], work / "out")

            times = medians(rounds, lambda: seconds("--count"),
                            lambda: seconds("--count", "--mode", "maximal"),
                            lambda: seconds("--mode", "smem"))
        lines.append((f"{len(walk):,}", f"{count_of(pathdex, index, query):,}",
                      *(f"{each * 1e3:.0f}" for each in times)))
    table("A whole walk through a graph of height 8",
          ("query letters", "MEMs", "`--count`, ms", "the same for `maximal`", "`smem`"), *lines)
