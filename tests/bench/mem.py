"""The mem index beside bwa and MUMmer."""

import random
from collections.abc import Iterator
from pathlib import Path

import peers
import sequences
from measure import Pathdex, medians, run, table


def reference(work: Path) -> tuple[str, Path]:
    genome = sequences.strain("MG1655-K12")
    return genome, sequences.write_fasta(work / "k12.fa", [genome], "k12_")


def mem_reads(pathdex: Pathdex, rng: random.Random, rounds: int) -> None:
    work = pathdex.work
    genome, fasta = reference(work)
    queries = work / "reads.fa"
    sequences.write_fasta(queries, sequences.reads(rng, genome, 100_000, 150, 0.01))
    ours, theirs = work / "reads.gaf", work / "reads.fastmap"
    fastmap = ["bwa", "fastmap", "-l19", "-w1000", fasta, queries]
    run(["bwa", "index", fasta], theirs)
    index = pathdex.build(fasta)
    with pathdex.serve(index) as daemon:
        loading, resident = daemon.cpu_seconds(), daemon.resident_bytes()
        run(fastmap, theirs)
        daemon.query(["mem", "k12", queries, "--mode", "smem"], ours)
        smems = peers.gaf_rows(ours)
        peers.require_equal(smems, peers.fastmap_rows(theirs), "bwa")
        bwa, smem, every = medians(
            rounds,
            lambda: run(fastmap, theirs),
            lambda: daemon.query(["mem", "k12", queries, "--mode", "smem"], ours),
            lambda: daemon.query(["mem", "k12", queries], ours),
        )
    mummer = run(["mummer", "-maxmatch", "-n", "-b", "-l", 19, fasta, queries], theirs)
    peers.require_equal(peers.gaf_rows(ours), peers.mummer_rows(theirs, 150), "MUMmer")
    mems = len(peers.gaf_rows(ours))
    table(
        "E. coli K-12, 100,000 reads of 150 letters, 1% errors",
        ("command", "rows", "CPU seconds", "against bwa"),
        ("`bwa fastmap -l19 -w1000`", f"{len(smems):,}", f"{bwa:.3f}", "1"),
        ("`pathdex mem --mode smem`", f"{len(smems):,}", f"{smem:.3f}", f"{smem / bwa:.3f}"),
        ("`pathdex mem`", f"{mems:,}", f"{every:.3f}", f"{every / bwa:.3f}"),
        ("`mummer -maxmatch -n -b -l 19`, once", f"{mems:,}", f"{mummer:.3f}",
         f"{mummer / bwa:.3f}"),
        ("starting the daemon, once", "", f"{loading:.3f}", f"{loading / bwa:.3f}"),
    )
    table(
        "Size of the E. coli K-12 index",
        ("what", "bytes a base"),
        ("file", f"{pathdex.fact(index, 'file_bytes') / len(genome):.1f}"),
        ("loaded index", f"{pathdex.fact(index, 'memory_bytes') / len(genome):.1f}"),
        ("the whole daemon, resident", f"{resident / len(genome):.1f}"),
    )


def mem_genomes(pathdex: Pathdex, rng: random.Random, rounds: int) -> None:
    work = pathdex.work
    _, fasta = reference(work)
    strain = sequences.strain("DH1")
    query = sequences.write_fasta(work / "dh1.fa", [strain])
    ours, theirs = work / "dh1.gaf", work / "dh1.mums"
    mummer = ["mummer", "-maxmatch", "-n", "-b", "-l", "19", fasta, query]
    with pathdex.serve(pathdex.build(fasta)) as daemon:
        peer, own = medians(
            min(rounds, 3),
            lambda: run(mummer, theirs),
            lambda: daemon.query(["mem", "k12", query], ours),
        )
    rows = peers.gaf_rows(ours)
    peers.require_equal(rows, peers.mummer_rows(theirs, len(strain)), "MUMmer")
    table(
        "E. coli DH1 against K-12, both strands",
        ("command", "rows", "CPU seconds"),
        ("`mummer -maxmatch -n -b -l 19`, with its indexing", f"{len(rows):,}", f"{peer:.3f}"),
        ("`pathdex mem`", f"{len(rows):,}", f"{own:.3f}"),
    )


def growth(pathdex: Pathdex, rounds: int, title: str, cases: Iterator[tuple[Path, str]]) -> None:
    """Each case is an input and a query. Linear time shows as a last column that does not rise."""
    work, rows = pathdex.work, []
    for source, query in cases:
        words = ["mem", source.stem, sequences.write_fasta(work / "query.fa", [query])]
        with pathdex.serve(pathdex.build(source)) as daemon:
            [seconds] = medians(rounds, lambda: daemon.query(words, work / "query.gaf"))
        size = (work / "query.gaf").stat().st_size
        each = seconds * 1e9 / (len(query) + size)
        rows.append((f"{len(query):,}", f"{size:,}", f"{seconds:.3f}", f"{each:.0f}"))
    table(title, ("query letters", "GAF bytes", "CPU seconds", "ns a letter or byte"), *rows)


def mem_scaling(pathdex: Pathdex, rng: random.Random, rounds: int) -> None:
    def tandems(unit: str) -> Iterator[tuple[Path, str]]:
        for copies in (30_000, 120_000, 480_000):
            source = sequences.write_fasta(pathdex.work / "tandem.fa", ["GATTACA" * copies])
            yield source, unit * copies

    def tall_graphs() -> Iterator[tuple[Path, str]]:
        for blocks in (100, 400, 1600):
            walk = sequences.founder_graph(rng, pathdex.work / "tall.gfa", blocks, 100)
            yield pathdex.work / "tall.gfa", sequences.with_errors(rng, walk * 10, 0.01)

    growth(pathdex, rounds, "A tandem repeat against itself", tandems("GATTACA"))
    growth(pathdex, rounds, "The same on the reverse strand", tandems("TGTAATC"))
    growth(pathdex, rounds, "Ten walks through a graph of height 100, 1% errors", tall_graphs())
