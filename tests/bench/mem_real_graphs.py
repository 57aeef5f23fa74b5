"""The mem index on real human graphs, beside bwa on their haplotypes."""

import random
from pathlib import Path

import answers
import graphs
import peers
import sequences
from measure import Pathdex, medians, run, table

GRAPHS = ("sequences/DRB1-3123.gfa.gz", "sequences/micb-kir3dl1.gfa.gz",
          "sequences/chr20_200kb.hprc-v2.gfa.xz", "gbz/MHC_4.expected.gfa.gz")
READS = 100_000


def measure_graph(pathdex: Pathdex, rng: random.Random, rounds: int, gfa: Path) -> tuple[str, ...]:
    work, labels = pathdex.work, graphs.labels_of(gfa)
    haplotypes = list(graphs.haplotypes(gfa, labels))
    fasta = sequences.write_fasta(work / "haplotypes.fa", haplotypes)
    reads = sequences.write_fasta(work / "reads.fa",
                                  sequences.reads_of_all(rng, haplotypes, READS, 150, 0.005))
    ours, theirs = work / "reads.gaf", work / "reads.fastmap"
    run(["bwa", "index", fasta], theirs)
    index, _ = pathdex.timed_build("mem", gfa)
    with pathdex.serve(index) as daemon:
        bwa, own = medians(
            rounds,
            lambda: run(["bwa", "fastmap", "-l19", fasta, reads], theirs),
            lambda: daemon.query(["mem", index.stem, reads, "--mode", "smem"], ours),
        )
    peers.require_covered(peers.gaf_rows(ours), theirs, reads, fasta)
    rows = answers.require_spelled(rng, ours, reads, labels)
    letters = sum(map(len, labels.values()))
    return (gfa.name.split(".")[0], f"{letters:,}", f"{len(haplotypes):,}",
            f"{pathdex.fact(index, 'memory_bytes') / letters:.2f}", f"{rows:,}", f"{bwa:.2f}",
            f"{own:.3f}", f"{own / bwa:.3f}")


def mem_real_graphs(pathdex: Pathdex, rng: random.Random, rounds: int) -> None:
    files = [file for name in GRAPHS if (file := pathdex.real(name))] or [graphs.variation_graph(
        rng, pathdex.work / "invented.gfa", sequences.repetitive_genome(rng, 200_000), 20)]
    table(f"SMEMs of {READS:,} reads of 150 letters, 0.5% errors",
          ("graph", "letters", "haplotypes", "loaded, bytes a letter", "rows",
           "`bwa fastmap`, CPU seconds", "`pathdex mem --mode smem`", "ratio"),
          *(measure_graph(pathdex, rng, min(rounds, 3), gfa) for gfa in files))
