"""The mem index from the forms in which pangenomes are published: VCF and GBZ."""

import functools
import json
import random
import statistics
from pathlib import Path

import gbz_writer
import mem_human
import pangenomes
import sequences
from measure import Pathdex, Usage, medians, run, table


def human_x(pathdex: Pathdex, with_gfa: bool) -> Path:
    """The FASTA, beside which the simulator has written its variants and reads."""
    [reference] = sequences.read_fasta(mem_human.CHROMOSOME).values()
    fasta = sequences.write_fasta(pathdex.work / "x.fa", [reference], "chr")
    pangenomes.simulate(pathdex, pathdex.work / "out", "vary", fasta, fasta.with_suffix(""),
                        *[pangenomes.HAPLOTYPES] * with_gfa)
    return fasta


def build_as(pathdex: Pathdex, name: str, source: Path, *words: object) -> tuple[Path, Usage]:
    index, used = pathdex.timed_build("mem", source, *words)
    return index.replace(pathdex.work / f"{name}.pdx"), used


def mem_vcf(pathdex: Pathdex, rng: random.Random, rounds: int) -> None:
    if not pathdex.simulator:
        print("\nmem_vcf is left out, since it needs SIMULATOR.")
        return
    fasta = human_x(pathdex, with_gfa=True)
    built = {"gfa": build_as(pathdex, "gfa", fasta.with_suffix(".gfa")),
             "vcf": build_as(pathdex, "vcf", fasta, "--vcf", fasta.with_suffix(".vcf"))}
    reads = fasta.with_suffix(".short.fa")
    with pathdex.serve(*(index for index, _ in built.values())) as daemon:
        times = medians(rounds, *(
            functools.partial(daemon.query, ["mem", name, reads, "--mode", "smem"],
                              pathdex.work / f"{name}.gaf") for name in built))
    pieces = [{tuple(line.split("\t")[:4]) for line in (pathdex.work / f"{name}.gaf").open()}
              for name in built]
    if pieces[0] != pieces[1]:
        raise SystemExit("the reads have other SMEMs on the VCF's graph than on the GFA")
    table("The graph of human X, from its GFA and from its VCF",
          ("input", "nodes", "build, CPU s", "peak, MB", "loaded, MB", "SMEMs, CPU s"),
          *((name.upper(), f"{pathdex.fact(index, 'nodes'):,}", f"{used.cpu_seconds:.1f}",
             f"{used.peak_bytes / 1e6:.0f}", f"{pathdex.fact(index, 'memory_bytes') / 1e6:.0f}",
             f"{seconds:.2f}") for (name, (index, used)), seconds in zip(built.items(), times)))
    fasta.with_suffix(".gfa").unlink()


def bubbles(rng: random.Random, sites: int) -> tuple[dict[int, str], list[list[int]]]:
    """A SNP every 130 letters, on a range of haplotypes in an order that drifts."""
    labels: dict[int, str] = {}
    paths: list[list[int]] = [[] for _ in range(pangenomes.HAPLOTYPES)]
    for node in range(1, 3 * sites, 3):
        labels |= zip(range(node, node + 3), (sequences.random_dna(rng, 129), "A", "G"))
        paths.insert(rng.randrange(len(paths)), paths.pop(rng.randrange(len(paths))))
        carriers = int(len(paths) ** rng.random())
        for number, path in enumerate(paths):
            path += [2 * node, 2 * (node + 1 + (number < carriers))]
    return labels, paths


def mem_gbz(pathdex: Pathdex, rng: random.Random, rounds: int) -> None:
    labels, paths = bubbles(rng, 20_000)
    gbwt = gbz_writer.gbwt_of(paths)
    files = {copies: pathdex.work / f"copies{copies}.gbz" for copies in (1, 16, 256)}
    for copies, file in files.items():
        file.write_bytes(gbz_writer.gbz(labels, gbwt, copies=copies))

    def seconds(file: Path) -> float:
        return pathdex.timed_build("mem", file)[1].cpu_seconds

    times = medians(rounds, *(functools.partial(seconds, file) for file in files.values()))
    lines = []
    for (copies, file), cpu in zip(files.items(), times):
        index, used = pathdex.timed_build("mem", file)
        lines.append((f"{pathdex.fact(index, 'haplotypes'):,}",
                      f"{copies * sum(map(len, paths)):,}",
                      f"{cpu:.2f}", f"{cpu / times[0]:.2f}", f"{used.peak_bytes / 1e6:.0f}",
                      f"{pathdex.fact(index, 'memory_bytes') / 1e6:.1f}"))
    table("A GBZ with each haplotype once, 16 times and 256 times",
          ("haplotypes", "steps", "build, CPU s", "against the first", "peak, MB", "loaded, MB"),
          *lines)


def draw_reads(rng: random.Random, source: Path, count: int, output: Path) -> int:
    """At most so many, in a random order. Returns how many."""
    with source.open() as lines:
        total = sum(1 for _ in lines) // 2
    wanted = set(rng.sample(range(total), min(count, total)))
    with source.open() as lines:
        reads = [name + text for number, (name, text) in enumerate(zip(lines, lines))
                 if number in wanted]
    rng.shuffle(reads)
    output.write_text("".join(reads))
    return len(reads)


def require_found_at_origin(reads: Path, gaf: Path) -> int:
    """A name is NUMBER!CHROMOSOME!START!END!STRAND!ERRORS. Returns the reads without errors."""
    lost = {line[1:-1] for line in reads.open() if line.endswith("!0\n")}
    count = len(lost)
    for line in gaf.open():
        name, length, start, end, *rest = line.rstrip("\n").split("\t")
        if name not in lost or (start, end) != ("0", length):
            continue
        _, chromosome, begin, stop, strand, _ = name.split("!")
        positions = [each.split(",") for tag in rest[8:] for each in tag[5:].split(";")]
        lies_in_insertion = not positions and int(stop) - int(begin) <= 1
        if lies_in_insertion or any(
                (on, sign) == (chromosome, strand) and int(begin) <= int(at) < int(stop)
                for on, at, sign, _ in positions):
            lost.remove(name)
    if lost or count == 0:
        raise SystemExit(f"{len(lost)} of {count} reads without errors do not match whole where "
                         f"they came from, such as {sorted(lost)[:3]}")
    return count


def mem_whole_genome(pathdex: Pathdex, rng: random.Random, rounds: int) -> None:
    """The inputs take minutes to make, so they are kept for the next run."""
    if not pathdex.simulator:
        raise SystemExit("the whole genome needs SIMULATOR")
    work = pathdex.work
    genome, whole = work / f"genome{pathdex.seed}.fa", work / f"genome{pathdex.seed}.done"
    if not whole.exists():
        pangenomes.write_genome(pathdex, rng, genome, 3_100_000_000)
        pangenomes.simulate(pathdex, work / "out", "vary", genome, genome.with_suffix(""))
        whole.touch()
    lines, first = [], 0.0
    for name, fasta in (("human X", human_x(pathdex, with_gfa=False)), ("whole genome", genome)):
        index, used = build_as(pathdex, "graph", fasta, "--vcf", fasta.with_suffix(".vcf"))
        reads, gaf = work / "reads.fa", work / "reads.gaf"
        count = draw_reads(rng, fasta.with_suffix(".short.fa"), 1_000_000, reads)
        words = ["mem", "graph", reads, "--mode", "smem"]
        with pathdex.serve(index) as daemon:
            run([daemon.client, "call", "info", "graph", "--server", daemon.address], work / "info")
            runs = [daemon.usage_of(words, gaf) for _ in range(min(rounds, 3))]
            located = daemon.query([*words, "--positions"], gaf)
            resident = daemon.resident_bytes()
        facts = json.loads((work / "info").read_text())
        cpu = statistics.median(each.cpu_seconds for each in runs) / count
        first = first or cpu
        lines.append((
            name, f"{facts['letters']:,}", f"{facts['nodes']:,}", f"{facts['haplotypes']:,}",
            f"{used.seconds / 60:.1f}", f"{used.cpu_seconds / 60:.1f}",
            f"{used.peak_bytes / 2**30:.1f}", f"{facts['file_bytes'] / 1e9:.2f}",
            f"{facts['memory_bytes'] / 1e9:.2f}", f"{resident / 1e9:.2f}",
            f"{daemon.seconds_to_ready:.1f}", f"{count:,}",
            f"{require_found_at_origin(reads, gaf):,}", f"{sum(1 for _ in gaf.open()) / count:.1f}",
            f"{count / statistics.median(each.seconds for each in runs):,.0f}", f"{cpu * 1e6:.1f}",
            f"{cpu / first:.2f}", f"{located / count * 1e6:.1f}"))
    headings = ("graph", "letters", "nodes", "paths", "build, minutes", "build, CPU minutes",
                "build's peak, GiB", "file, GB", "loaded, GB", "the daemon, resident, GB",
                "ready after, seconds", "reads", "of them without errors, all found",
                "rows a read", "reads a second", "CPU µs a read", "against human X",
                "CPU µs a read with `--positions`")
    table("A whole human genome with 90 haplotypes", *zip(headings, *lines))
