"""The st index beside libdivsufsort, random memory reads and memmem."""

import random
import statistics

import sequences
from measure import Pathdex, table


def st_build(pathdex: Pathdex, rng: random.Random, rounds: int) -> None:
    genome, rows = sequences.strain("MG1655-K12"), []
    for length in (len(genome) // 10, len(genome)):
        source = sequences.write_fasta(pathdex.work / "text.fa", [genome[:length]])
        runs = [(pathdex.probe("st", "sort", source), *pathdex.timed_build("st", source))
                for _ in range(rounds)]
        sorting = statistics.median(figures["sort"] for figures, _, _ in runs)
        building = statistics.median(usage.seconds for _, _, usage in runs)
        _, index, usage = runs[-1]
        loaded = pathdex.fact(index, "memory_bytes")
        rows.append((
            f"{length:,}", f"{sorting:.3f}", f"{building:.3f}", f"{building / sorting:.1f}",
            f"{usage.peak_bytes / length:.0f}", f"{loaded / length:.1f}", f"{loaded:,}",
        ))
    header = ("letters", "libdivsufsort, s", "build, s", "ratio", "peak, bytes a letter",
              "loaded, bytes a letter", "loaded, bytes")
    table("Building st on a tenth of E. coli K-12, and on all of it", header, *rows)


def st_queries(pathdex: Pathdex, rng: random.Random, rounds: int) -> None:
    source = sequences.write_fasta(pathdex.work / "text.fa", [sequences.strain("MG1655-K12")])

    def measure(*flags: str) -> dict[str, float]:
        index, _ = pathdex.timed_build("st", source, *flags)
        return pathdex.probe_medians(rounds, "st", "query", source, index)

    labelled, unlabelled = measure(), measure("--max-memory", "0")
    dependent, independent = labelled["dependent_read"], labelled["independent_read"]
    costs = {
        "a random read that waits for the one before": dependent,
        "a random read that does not": independent,
        "random pairs": labelled["reach_random"],
        "reachable pairs": labelled["reach_reachable"],
        "random pairs, without labels": unlabelled["reach_random"],
        "reachable pairs, without labels": unlabelled["reach_reachable"],
    }
    table(
        "st.reach on E. coli K-12, in batches of 10,000",
        ("what", "ns", "in waiting reads", "in overlapping reads"),
        *((what, f"{ns:.0f}", f"{ns / dependent:.2f}", f"{ns / independent:.1f}")
          for what, ns in costs.items()),
    )
    lengths = [int(name.split("_")[1]) for name in labelled if name.startswith("memmem_")]
    times = [(n, labelled[f"contains_{n}"], labelled[f"memmem_{n}"]) for n in lengths]
    table(
        "st.contains on E. coli K-12, in ranges of 100,000 letters",
        ("letters sought", "st.contains, ns", "memmem, ns", "times as fast"),
        *((f"{n:,}", f"{ours:,.0f}", f"{theirs:,.0f}", f"{theirs / ours:,.0f}")
          for n, ours, theirs in times),
    )
