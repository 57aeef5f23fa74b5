"""The daemon under the load of `pathdex bench`, beside Redis and beside the work in process."""

import contextlib
import json
import random
import socket
import subprocess
import time
from collections.abc import Iterator
from pathlib import Path

import join
import mem
import plot
import sequences
from measure import Pathdex, medians, run, table, usage_of


def bench(pathdex: Pathdex, address: str, *words: object) -> dict[str, float]:
    """The rates and the percentiles of the first job, none of whose requests may fail."""
    output = pathdex.work / "bench.json"
    run([pathdex.programs / "pathdex", "bench", *words, "--json", "--server", address], output)
    job = json.loads(output.read_text())["jobs"][0]
    if job["errors"]:
        raise SystemExit(f"pathdex bench {words}: {job['errors']}")
    return {**job["microseconds"], **{key: job[key] for key in job if key.endswith("_second")}}


@contextlib.contextmanager
def redis_with(pathdex: Pathdex, keys: list[str]) -> Iterator[str]:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = str(probe.getsockname()[1])
    command = ["redis-server", "--bind", "127.0.0.1", "--port", port, "--save", ""]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, cwd=pathdex.work)
    try:
        lines = "".join(f"SET {key} yes\r\n" for key in keys).encode()
        for _ in range(500):
            filled = subprocess.run(["redis-cli", "-p", port, "--pipe"], input=lines,
                                    capture_output=True)
            if filled.returncode == 0:
                break
            time.sleep(0.02)
        else:
            raise SystemExit("redis-server did not start")
        yield f"127.0.0.1:{port}"
    finally:
        process.terminate()
        process.wait()


def named_pairs(pathdex: Pathdex, rng: random.Random) -> tuple[Path, list[str], Path]:
    """A join index, its vertices, and a file of random pairs of them."""
    graph = join.citations(pathdex, rng)
    index, _ = pathdex.timed_build("join", graph)
    ids = " ".join(map(str, range(pathdex.fact(index, "vertices"))))
    listed = subprocess.run([pathdex.programs / "pathdex", "shell", index], check=True, text=True,
                            input=f"join.names {ids}", capture_output=True).stdout
    names = [line.split("\t")[1] for line in listed.splitlines()]
    pairs = pathdex.work / "pairs.txt"
    pairs.write_text("".join(f"{rng.choice(names)} {rng.choice(names)}\n" for _ in range(50_000)))
    return index, names, pairs


def load_redis(pathdex: Pathdex, rng: random.Random, rounds: int) -> None:
    index, names, pairs = named_pairs(pathdex, rng)
    rows = []
    with pathdex.serve(index) as daemon, redis_with(pathdex, names) as redis:
        for connections, pipeline in ((1, 1), (50, 1), (50, 64)):
            words = ("--queries", pairs, "-c", connections, "-p", pipeline, "-s", 1)
            theirs, ours = medians(
                rounds,
                lambda: bench(pathdex, redis, "--redis", *words)["requests_per_second"],
                lambda: bench(pathdex, daemon.address, index.stem, *words)["requests_per_second"],
            )
            rows.append((connections, pipeline, f"{theirs:,.0f}", f"{ours:,.0f}",
                         f"{ours / theirs:.2f}"))
    table("Requests a second", ("connections", "pipeline", "Redis GET", "`join.reach`", "ratio"),
          *rows)


def load_latency(pathdex: Pathdex, rng: random.Random, rounds: int) -> None:
    index, names, pairs = named_pairs(pathdex, rng)
    rates = (10_000, 25_000, 50_000, 100_000, 200_000, 400_000)
    lines: dict[str, list[float]] = {}
    with pathdex.serve(index) as daemon, redis_with(pathdex, names) as redis:
        for rate in rates:
            for name, address, word in (("Redis", redis, "--redis"),
                                        ("pathdex", daemon.address, index.stem)):
                job = bench(pathdex, address, word, "--queries", pairs, "-c", 50, "-r", rate,
                            "-s", 1)
                for key in ("p50", "p99"):
                    lines.setdefault(f"{name} {key}", []).append(job[key])
    table("Microseconds from the planned time", ("requests a second", *lines),
          *((f"{rate:,}", *(f"{each[i]:,.0f}" for each in lines.values()))
            for i, rate in enumerate(rates)))
    plot.log_plot(pathdex.work / "load-latency.svg", "Latency in µs, with 50 connections",
                  "thousand requests a second offered", [rate // 1000 for rate in rates], lines)


def load_fairness(pathdex: Pathdex, rng: random.Random, rounds: int) -> None:
    index, _, pairs = named_pairs(pathdex, rng)
    genome = pathdex.build(mem.reference(pathdex.work)[1])
    jobs = (("one `join.reach`", ("join.reach", "--queries", pairs)),
            ("`mem.find` of 50 reads", ("mem.find", "-b", 50)))
    with pathdex.serve(index, genome) as daemon:
        def times() -> list[list[float]]:
            return [medians(min(rounds, 3), lambda: bench(
                pathdex, daemon.address, index.stem, *words, "-r", 1000, "-s", 1
            )["p99"]) for _, words in jobs]

        idle = times()
        command = [pathdex.programs / "pathdex", "bench", genome.stem, "-b", "20000", "-c", "4",
                   "-s", "120", "--server", daemon.address]
        heavy = subprocess.Popen([str(word) for word in command], stdout=subprocess.DEVNULL)
        try:
            time.sleep(1)
            loaded = times()
            if heavy.poll() is not None:
                raise SystemExit("the heavy load ended early")
        finally:
            heavy.terminate()
            heavy.wait()
    table("p99 at 1,000 requests a second", ("query", "alone, µs", "under heavy load, µs"),
          *((name, f"{a[0]:,.0f}", f"{b[0]:,.0f}") for (name, _), a, b in zip(jobs, idle, loaded)))


def load_batches(pathdex: Pathdex, rng: random.Random, rounds: int) -> None:
    genome, fasta = mem.reference(pathdex.work)
    graph = join.citations(pathdex, rng)
    cases = (("st", fasta, "st.reach", "reach_random", ("query", fasta, pathdex.work / "st.pdx")),
             ("join", graph, "join.reach --ids", "index",
              ("reach", pathdex.work / "join.pdx", graph)))
    rows = []
    for kind, source, job, key, words in cases:
        index, _ = pathdex.timed_build(kind, source)
        with pathdex.serve(index) as daemon:
            inside, through = medians(
                min(rounds, 3),
                lambda: 1e9 / pathdex.probe(kind, *words)[key],
                lambda: bench(pathdex, daemon.address, kind, job, "-b", 10_000, "-p", 8,
                              "-s", 1)["items_per_second"],
            )
        rows.append((f"`{job.split()[0]}`", f"{inside / 1e6:.1f}", f"{through / 1e6:.1f}",
                     f"{through / inside:.2f}"))
    table("Million pairs a second", ("method", "one thread in process", "through TCP", "ratio"),
          *rows)
    reads = sequences.write_fasta(pathdex.work / "reads.fa",
                                  sequences.reads(rng, genome, 100_000, 150, 0.01))
    ns = pathdex.probe_medians(rounds, "mem", pathdex.build(fasta), reads)
    table("MEMs in process", ("one thread, ns a read", "two threads", "times as fast"),
          (f"{ns['one']:,.0f}", f"{ns['two']:,.0f}", f"{ns['one'] / ns['two']:.2f}"))


def load_start(pathdex: Pathdex, rng: random.Random, rounds: int) -> None:
    fasta = sequences.write_fasta(pathdex.work / "start.fa",
                                  [sequences.repetitive_genome(rng, 130_000_000)])
    index, _ = pathdex.timed_build("mem", fasta, "--no-compress", "--min-length", 14)

    def ready(*words: str) -> float:
        with pathdex.serve(*words, index) as daemon:
            return daemon.seconds_to_ready

    def read(block: int) -> float:
        command = ["dd", f"if={index}", "of=/dev/null", f"bs={block}"]
        return usage_of(command, pathdex.work / "out").seconds

    size = index.stat().st_size
    times = medians(rounds, lambda: read(1 << 20), lambda: read(size), ready,
                    lambda: ready("--mmap"))
    names = ("reading it, 1 MiB at a time", "reading it into memory", "`pathdexd`",
             "`pathdexd --mmap`")
    table(f"From start to ready, with an index of {size / 2**30:.2f} GiB in the page cache",
          ("what", "seconds", "against the first"),
          *((name, f"{each:.3f}", f"{each / times[0]:.2f}") for name, each in zip(names, times)))
    index.unlink()
