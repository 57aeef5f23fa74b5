"""The mem index on real human sequence and a pangenome around it, beside bwa."""

import random
from pathlib import Path

import answers
import pangenomes
import peers
import sequences
from measure import Daemon, Pathdex, Usage, medians, run, table, usage_of

CHROMOSOME = Path("/usr/share/doc/smalt/test/data/hs37chrXtrunc.fa.gz")
SHORT_READS, HIFI_READS = 100_000, 1000


def build_row(name: str, letters: int, used: Usage, bwa: Usage, *sizes: int) -> tuple[str, ...]:
    return (name, f"{letters:,}", f"{used.cpu_seconds:.1f}", f"{used.seconds:.1f}",
            f"{used.cpu_seconds / bwa.cpu_seconds:.3f}",
            *(f"{size / letters:.2f}" if size else "" for size in (used.peak_bytes, *sizes)))


def mem_human(pathdex: Pathdex, rng: random.Random, rounds: int) -> None:
    work, source = pathdex.work, pangenomes.source_name(pathdex)
    [reference] = sequences.read_fasta(CHROMOSOME).values()
    fasta = sequences.write_fasta(work / "human.fa", [reference], "chr")
    graph = pangenomes.around(pathdex, rng, fasta, SHORT_READS, HIFI_READS)
    short = sequences.write_fasta(work / "short.fa", graph.short_reads)
    hifi = sequences.write_fasta(work / "hifi.fa", graph.hifi_reads)
    nothing = sequences.write_fasta(work / "nothing.fa", ["ACGT"])

    def build(name: str, file: Path) -> tuple[Path, Usage]:
        index, used = pathdex.timed_build("mem", file)
        return index.replace(work / f"{name}.pdx"), used

    def fastmap(reads: Path) -> float:
        return run(["bwa", "fastmap", "-l19", "-w1000000", fasta, reads],
                   reads.with_suffix(".fastmap"))

    def smems(daemon: Daemon, index: Path, reads: Path) -> float:
        return daemon.query(["mem", index.stem, reads, "--mode", "smem"],
                            reads.with_suffix(f".{index.stem}.gaf"))

    def checked_on_graph(reads: Path) -> int:
        gaf = reads.with_suffix(".graph.gaf")
        peers.require_covered(peers.gaf_rows(gaf), reads.with_suffix(".fastmap"), reads, fasta)
        return answers.require_spelled(rng, gaf, reads, graph.labels)

    bwa_built = usage_of(["bwa", "index", fasta], work / "out")
    bwa_bytes = sum(Path(f"{fasta}.{part}").stat().st_size for part in ("bwt", "sa", "pac"))
    graph_index, graph_built = build("graph", graph.gfa)
    plain_index, plain_built = build("plain", fasta)
    with pathdex.serve(graph_index) as on_graph, pathdex.serve(plain_index) as on_plain:
        graph_resident, plain_resident = on_graph.resident_bytes(), on_plain.resident_bytes()
        loading, bwa_short, plain_short, graph_short, bwa_hifi, graph_hifi = medians(
            min(rounds, 3),
            lambda: fastmap(nothing),
            lambda: fastmap(short),
            lambda: smems(on_plain, plain_index, short),
            lambda: smems(on_graph, graph_index, short),
            lambda: fastmap(hifi),
            lambda: smems(on_graph, graph_index, hifi),
        )
    plain_rows = answers.require_smems_of_bwa(
        work / "short.plain.gaf", work / "short.fastmap", short, {"chr0": reference})
    short_rows, hifi_rows = checked_on_graph(short), checked_on_graph(hifi)
    table(
        "Building on human X",
        ("index", "letters", "CPU seconds", "elapsed", "against bwa", "peak, bytes a letter",
         "loaded", "resident"),
        build_row("`bwa index`, reference", len(reference), bwa_built, bwa_built, bwa_bytes, 0),
        build_row("pathdex, reference", len(reference), plain_built, bwa_built,
                  pathdex.fact(plain_index, "memory_bytes"), plain_resident),
        build_row(f"pathdex, graph ({source})", sum(map(len, graph.labels.values())), graph_built,
                  bwa_built, pathdex.fact(graph_index, "memory_bytes"), graph_resident),
    )
    few, long = f"{len(graph.short_reads):,} short", f"{len(graph.hifi_reads):,} HiFi"
    lines = (
        (few, "`bwa fastmap`, reference", "", bwa_short, bwa_short),
        (few, "of which loading its index", "", loading, bwa_short),
        (few, "pathdex, reference", f"{plain_rows:,}", plain_short, bwa_short),
        (few, "pathdex, graph", f"{short_rows:,}", graph_short, bwa_short),
        (long, "`bwa fastmap`, reference", "", bwa_hifi, bwa_hifi),
        (long, "pathdex, graph", f"{hifi_rows:,}", graph_hifi, bwa_hifi),
    )
    table("SMEMs on human X", ("reads", "search", "rows", "CPU seconds", "against bwa"),
          *((f"{reads} ({source})", search, rows, f"{seconds:.2f}", f"{seconds / bwa:.3f}")
            for reads, search, rows, seconds, bwa in lines))
    for large in (graph_index, plain_index, *work.glob("pangenome.*")):
        large.unlink()
