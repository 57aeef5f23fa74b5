"""The paths index beside a list for each label, and beside libxml2's XPath."""

import random
import statistics
from pathlib import Path

from measure import Pathdex, run, table

TAXONOMY = Path("/usr/share/EMBOSS/data/TAXONOMY/nodes.dmp")


def invented_glycans(path: Path, rng: random.Random) -> Path:
    """About as many and as large as SugarBase's, with residues that follow Zipf's law."""
    residues = [f"Hex{k}" for k in range(1000)]
    weights = [(k + 1) ** -1.5 for k in range(1000)]
    with path.open("w") as out:
        for _ in range(20_000):
            *others, root = rng.choices(residues, weights, k=rng.randint(2, 12))
            linked = (f"[{r}(a1-3)]" if rng.random() < 0.2 else f"{r}(b1-4)" for r in others)
            print(*linked, root, sep="", file=out)
    return path


def paths_motifs(pathdex: Pathdex, rng: random.Random, rounds: int) -> None:
    glycans = pathdex.real("trees/sugarbase_v3.iupac.tsv.xz")
    motifs = pathdex.real("trees/glycan_motifs.csv")
    if not glycans or not motifs:
        print("paths_motifs needs the real inputs of DATA")
        return
    index, _ = pathdex.timed_build("paths", glycans, "--skip-invalid")
    ns = pathdex.probe_medians(rounds, "motifs", glycans, index, motifs)
    command = [pathdex.programs / "pathdex", "paths", "table", index, motifs]
    whole = statistics.median(run(command, pathdex.work / "out") for _ in range(rounds))
    table("The published motifs on SugarBase",
          ("hits", "plain matcher, ms", "`paths.match`, ms", "times as fast", "index, MB",
           "`pathdex paths table`, CPU ms"),
          (f"{ns['hits']:,.0f}", f"{ns['plain'] / 1e6:.0f}", f"{ns['index'] / 1e6:.1f}",
           f"{ns['plain'] / ns['index']:.0f}", f"{pathdex.fact(index, 'memory_bytes') / 1e6:.1f}",
           f"{1000 * whole:.0f}"))


def paths_queries(pathdex: Pathdex, rng: random.Random, rounds: int) -> None:
    glycans = pathdex.real("trees/sugarbase_v3.iupac.tsv.xz")
    sources = {
        "SugarBase" if glycans else "invented glycans":
            glycans or invented_glycans(pathdex.work / "glycans.iupac", rng),
        "NCBI": TAXONOMY,
    }
    times, sizes = [], []
    for name, source in sources.items():
        index, usage = pathdex.timed_build("paths", source, "--skip-invalid")
        nodes, letters = pathdex.fact(index, "nodes"), pathdex.fact(index, "path_letters")
        size = pathdex.fact(index, "memory_bytes") - pathdex.fact(index, "name_bytes")
        sizes.append((name, f"{nodes:,}", f"{usage.seconds:.2f}", f"{size / nodes:.1f}",
                      f"{letters:,}", f"{letters / nodes:.1f}"))
        listed = pathdex.fact(index, "listed_length")
        for length in (3, 5, listed + 1):
            for drawn in ("nodes", "paths"):
                ns = pathdex.probe_medians(rounds, "paths", source, index, length, drawn)
                times.append((
                    name, length, "stored list" if length <= listed else "colour index", drawn,
                    f"{ns['hits']:,.0f}", f"{ns['index'] / 1000:,.2f}",
                    f"{ns['walk'] / ns['index']:,.0f}", f"{ns['xpath'] / ns['index']:,.0f}",
                ))
    table("paths.find in process", ("forest", "labels", "answer from", "drawn from", "starts",
                                    "µs", "times the walk's speed", "times XPath's"), *times)
    table("The size of a paths index", ("forest", "nodes", "build, s", "bytes a node",
                                        "the paper's text, letters", "letters a node"), *sizes)


def paths_depth(pathdex: Pathdex, rng: random.Random, rounds: int) -> None:
    rows = []
    for depth in (100_000, 1_000_000):
        source = pathdex.work / "caterpillar.nwk"
        source.write_text("(" * depth + "B" + ",B)A" * depth + ";\n")
        runs = [pathdex.timed_build("paths", source) for _ in range(rounds)]
        index, usage = runs[-1]
        seconds = statistics.median(each.seconds for _, each in runs)
        nodes = pathdex.fact(index, "nodes")
        rows.append((
            f"{depth:,}", f"{seconds:.2f}", f"{usage.peak_bytes / nodes:.0f}",
            f"{pathdex.fact(index, 'memory_bytes') / nodes:.1f}",
            f"{pathdex.fact(index, 'path_letters'):,}",
        ))
    table("A caterpillar with one label on its spine", (
        "depth", "build, s", "peak, bytes a node", "loaded, bytes a node",
        "the paper's text, letters"), *rows)
