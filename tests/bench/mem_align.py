"""pathdex align on graphs, beside bwa mem and minimap2 on their references."""

import json
import random
import re
import sys
from collections.abc import Iterator
from pathlib import Path

import graphs
import pangenomes
import sequences
from measure import Daemon, Pathdex, Usage, medians, run, table, usage_of
from mem_human import CHROMOSOME

LONG_READS = (("hifi", "HiFi", "map-hifi"), ("ont", "ONT", "map-ont"))


def judged(pathdex: Pathdex, judge: Path, *files: Path) -> tuple[str, ...]:
    """The judge also checks each CIGAR of a GAF against the graph, and fails if one is false."""
    run([sys.executable, judge, *files], pathdex.work / "out")
    shares = json.loads((pathdex.work / "out").read_text())
    return (f"{shares['right']:.2%}", f"{shares['sure']:.2%}",
            f"{10_000 * shares['sure_wrong']:.1f}",
            f"{shares['tight']:.2%}" if "tight" in shares else "")


def race(daemon: Daemon, rounds: int, peer: list[object], theirs: Path, words: list[object],
         ours: Path) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The CPU seconds, the share of the peer's and the memory, of the peer and of pathdex."""
    used: list[Usage] = []

    def run_peer() -> float:
        used.append(usage_of(peer, theirs))
        return used[-1].cpu_seconds

    other, own = medians(min(rounds, 3), run_peer, lambda: daemon.query(["align", *words], ours))
    return ((f"{other:.2f}", "1", f"{used[-1].peak_bytes / 1e6:.0f}"),
            (f"{own:.2f}", f"{own / other:.3f}", f"{daemon.resident_bytes() / 1e6:.0f}"))


def mem_align(pathdex: Pathdex, rng: random.Random, rounds: int) -> None:
    judge = pathdex.simulator and pathdex.simulator.with_name("score")
    if not judge or not judge.exists():
        print("mem_align needs SIMULATOR, and the program `score` beside it")
        return
    work, prefix = pathdex.work, pathdex.work / "pangenome"
    [reference] = sequences.read_fasta(CHROMOSOME).values()
    fasta = sequences.write_fasta(work / "human.fa", [reference], "chr")
    pangenomes.simulate(pathdex, work / "out", "vary", fasta, prefix, pangenomes.HAPLOTYPES)
    gfa, ours = prefix.with_suffix(".gfa"), work / "aligned.gaf"
    run(["bwa", "index", fasta], work / "out")
    peers: list[tuple[str, str, str, list[object]]] = [
        ("short", "short", "`bwa mem`", ["bwa", "mem", fasta])]
    for kind, title, preset in LONG_READS:
        run(["minimap2", "-x", preset, "-d", work / f"{kind}.mmi", fasta], work / "out")
        peers.append((kind, title, f"`minimap2 -cx {preset}`",
                      ["minimap2", "-t1", "-cx", preset, work / f"{kind}.mmi"]))
    index, rows = pathdex.build(gfa), []
    with pathdex.serve(index) as daemon:
        for kind, title, name, peer in peers:
            reads = prefix.with_suffix(f".{kind}.fa")
            theirs = work / ("aligned.sam" if kind == "short" else "aligned.paf")
            other, own = race(daemon, rounds, [*peer, reads], theirs, [index.stem, reads], ours)
            title = f"{len(sequences.read_fasta(reads)):,} {title}"
            rows += [(title, name, *other, *judged(pathdex, judge, reads, theirs)),
                     (title, "`pathdex align`", *own, *judged(pathdex, judge, reads, ours, gfa))]
    table("Aligning reads on the graph of X",
          ("reads", "aligner", "CPU seconds", "against the peer", "memory, MB", "right", "sure",
           "sure and wrong, of 10,000", "tight"), *rows)
    for large in (*work.glob("pangenome.*"), *work.glob("*.mmi")):
        large.unlink()


def primary_rows(path: Path) -> Iterator[tuple[str, range, int]]:
    """Of SAM, PAF or GAF: the read, its aligned letters, and their edits."""
    for line in path.read_text().splitlines():
        fields, edits = line.split("\t"), re.search(r"\tNM:i:(\d+)", line)
        if edits and path.suffix != ".sam" and "tp:A:S" not in fields:
            yield fields[0], range(int(fields[2]), int(fields[3])), int(edits[1])
        elif edits and path.suffix == ".sam" and not int(fields[1]) & 256:
            cigar = re.findall(r"(\d+)(.)", fields[5])
            length, clip = cigar[-1 if int(fields[1]) & 16 else 0]
            start = int(length) if clip in "SH" else 0
            size = sum(int(length) for length, code in cigar if code in "MI")
            yield fields[0], range(start, start + size), int(edits[1])


def totals(path: Path) -> tuple[str, ...]:
    """The reads that align, their letters in some alignment, and the edits."""
    letters: dict[str, set[int]] = {}
    edits = 0
    for name, aligned, count in primary_rows(path):
        letters.setdefault(name, set()).update(aligned)
        edits += count
    return f"{len(letters):,}", f"{sum(map(len, letters.values())):,}", f"{edits:,}"


def numbered_reads(fastq: Path, fasta: Path) -> Path:
    """Mates share their names. The FASTQ has four lines a read."""
    with sequences.open_text(fastq) as file:
        return sequences.write_fasta(fasta, file.read().splitlines()[1::4])


def mem_align_real(pathdex: Pathdex, rng: random.Random, rounds: int) -> None:
    gfa, short, phage, noisy = (pathdex.real(f"sequences/{name}.gz") for name in (
        "micb-kir3dl1.gfa", "micb-kir3dl1_HG003.fq", "lambda_ref.fa", "lambda_ont.fq"))
    if not (gfa and short and phage and noisy):
        print("mem_align_real needs the real inputs of DATA")
        return
    work, labels = pathdex.work, graphs.labels_of(gfa)
    with sequences.open_text(gfa) as file:
        walks = [line.split()[6] for line in file if line.startswith("W\tGRCh38\t")]
    fasta = sequences.write_fasta(work / "paths.fa", (graphs.spell(labels, each) for each in walks))
    run(["bwa", "index", fasta], work / "out")
    cases: tuple[tuple[str, Path, Path, str, list[object], str], ...] = (
        ("HG003 on micb-kir3dl1", gfa, numbered_reads(short, work / "reads.fa"),
         "`bwa mem`, on GRCh38's paths", ["bwa", "mem", fasta], "aligned.sam"),
        ("Nanopore reads of lambda", phage, noisy,
         "`minimap2 -cx map-ont`", ["minimap2", "-t1", "-cx", "map-ont", phage], "aligned.paf"))
    rows, ours = [], work / "aligned.gaf"
    for title, source, reads, name, peer, output in cases:
        index, _ = pathdex.timed_build("mem", source)
        with pathdex.serve(index) as daemon:
            other, own = race(daemon, rounds, [*peer, reads], work / output, [index.stem, reads],
                              ours)
        rows += [(title, name, *other, *totals(work / output)),
                 (title, "`pathdex align`", *own, *totals(ours))]
    table("Aligning real reads", ("reads", "aligner", "CPU seconds", "against the peer",
                                  "memory, MB", "reads aligned", "letters aligned", "edits"), *rows)
