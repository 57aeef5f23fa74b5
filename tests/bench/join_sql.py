"""The join index, asked by its command through TCP, beside recursive queries in SQLite."""

import lzma
import random
from pathlib import Path

import join
import peers
from measure import Pathdex, medians, run, table

LOAD = """
CREATE TABLE {0} (tail TEXT, head TEXT, PRIMARY KEY (head, tail)) WITHOUT ROWID;
.import "{1}" {0}
"""

QUERY = """
WITH RECURSIVE
  a(target, v) AS (SELECT v, v FROM asked UNION SELECT target, tail FROM a JOIN one ON head = v),
  b(target, v) AS (SELECT v, v FROM asked UNION SELECT target, tail FROM b JOIN two ON head = v)
SELECT * FROM a INTERSECT SELECT * FROM b;
"""


def two_graphs(pathdex: Pathdex, rng: random.Random) -> tuple[str, list[str]]:
    """A title, and the text of each graph."""
    name = "GO 2013, 2022"
    real = [file for each in join.REAL_PAIRS[name] if (file := pathdex.real(f"graphs/{each}"))]
    if len(real) == 2:
        return name, [lzma.decompress(file.read_bytes()).decode() for file in real]
    return "two invented DAGs", [join.invented_dag(pathdex, rng).read_text() for _ in range(2)]


def write_lines(file: Path, lines: set[str]) -> Path:
    file.write_text("".join(f"{line}\n" for line in sorted(lines)))
    return file


def join_sqlite(pathdex: Pathdex, rng: random.Random, rounds: int) -> None:
    work = pathdex.work
    title, texts = two_graphs(pathdex, rng)
    arcs = [{line for line in text.splitlines() if "\t" in line} for text in texts]
    one, two = (write_lines(work / f"{name}.tsv", each) for name, each in zip("ab", arcs))
    vertices = {end for each in arcs for line in each for end in line.split("\t")}
    asked = write_lines(work / "asked.txt", vertices)
    database, script = work / "graphs.sqlite", work / "load.sql"
    database.unlink(missing_ok=True)
    script.write_text(".mode tabs" + LOAD.format("one", one) + LOAD.format("two", two)
                      + f'CREATE TABLE asked (v TEXT);\n.import "{asked}" asked\nANALYZE;\n')
    ours, theirs = work / "ours.tsv", work / "theirs.tsv"
    run(["sqlite3", "-bail", database, f'.read "{script}"'], theirs)
    index, _ = pathdex.timed_build("join", one, two)
    with pathdex.serve(index) as daemon:
        def ask_sqlite() -> float:
            return run(["sqlite3", "-tabs", "-cmd", "PRAGMA temp_store = MEMORY", database, QUERY],
                       theirs)

        def ask_pathdex() -> float:
            return daemon.query(["join", "predecessors", index.stem, asked], ours)

        ask_sqlite()
        ask_pathdex()
        rows = sorted(ours.read_text().splitlines())
        peers.require_equal(rows, sorted(theirs.read_text().splitlines()), "SQLite")
        peer, own = medians(min(rounds, 3), ask_sqlite, ask_pathdex)
    table("The predecessors of every vertex in two graphs",
          ("graphs", "rows", "`sqlite3`, CPU seconds", "`pathdex join predecessors`",
           "times as fast"),
          (title, f"{len(rows):,}", f"{peer:.3f}", f"{own:.3f}", f"{peer / own:.0f}"))
