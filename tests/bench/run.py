"""Measures pathdex beside its peers, after checking that their answers agree."""

import argparse
import random
from pathlib import Path

import join
import join_sql
import lcp
import load
import manual
import mem
import mem_align
import mem_bacteria
import mem_bounds
import mem_growth
import mem_human
import mem_inputs
import mem_published
import mem_real_graphs
import mem_shards
import paths
import python_client
import st
from measure import Pathdex, printed_tables


def main() -> None:
    functions = (mem.mem_reads, mem.mem_genomes, mem.mem_scaling,
                 mem_inputs.mem_graph, mem_inputs.mem_alignment, mem_inputs.mem_strains,
                 mem_inputs.mem_haplotypes, mem_inputs.mem_long_queries,
                 mem_bounds.mem_worst_case, mem_bounds.mem_suffix_tree,
                 mem_human.mem_human,
                 mem_align.mem_align, mem_align.mem_align_real,
                 mem_published.mem_vcf, mem_published.mem_gbz,
                 mem_bacteria.mem_bacteria,
                 mem_real_graphs.mem_real_graphs,
                 mem_growth.mem_growth,
                 st.st_build, st.st_queries,
                 mem_shards.mem_shards,
                 paths.paths_motifs, paths.paths_queries, paths.paths_depth,
                 join.join_queries, join_sql.join_sqlite, join.join_trees, join.join_explicit,
                 join.join_planar, join.join_sizes,
                 lcp.lcp_build, lcp.lcp_growth, lcp.lcp_genome,
                 load.load_redis, load.load_latency, load.load_fairness, load.load_batches,
                 load.load_start, python_client.python_stream)
    benchmarks = {each.__name__: each for each in (*functions, mem_published.mem_whole_genome)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help=f"any of {', '.join(benchmarks)} "
                        "(default: all but the last)")
    parser.add_argument("--bin", type=Path, required=True, help="folder of the two programs")
    parser.add_argument("--work", type=Path, required=True, help="folder for inputs and outputs")
    parser.add_argument("--data", default="", help="real inputs: sequences/, trees/ and graphs/")
    parser.add_argument("--simulator", default="", help="C source of a simulator of pangenomes")
    parser.add_argument("--manual", type=Path, help="the page whose tables and plots to rewrite")
    parser.add_argument("--rounds", type=int, default=5, help="runs to take the median of")
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    if unknown := set(args.names) - set(benchmarks):
        parser.error(f"unknown benchmark: {', '.join(sorted(unknown))}")
    args.work.mkdir(parents=True, exist_ok=True)
    pathdex = Pathdex(args.bin, args.work, Path(args.data) if args.data else None,
                      Path(args.simulator) if args.simulator else None, args.seed)
    for name in args.names or [each.__name__ for each in functions]:
        printed_tables.clear()
        benchmarks[name](pathdex, random.Random(args.seed), args.rounds)
        if args.manual and printed_tables:
            manual.rewrite(args.manual, name, printed_tables, args.work)


if __name__ == "__main__":
    main()
