"""The outputs of pathdex, bwa and MUMmer as the same rows.

For an index of several sequences, `starts` says where each begins in one text of them all.
"""

from pathlib import Path
from typing import TypeVar

from sequences import reverse_complement

# query, its start and end, whether the match is on the reverse strand, start on the forward strand
Row = tuple[str, int, int, bool, int]


def gaf_rows(path: Path, starts: dict[str, int] | None = None) -> list[Row]:
    rows = []
    for line in path.read_text().splitlines():
        name, _, start, end, _, steps, length, path_start, path_end, *_ = line.split("\t")
        reverse = steps.startswith("<")
        at = int(length) - int(path_end) if reverse else int(path_start)
        at += starts[steps[1:]] if starts else 0
        rows.append((name, int(start), int(end), reverse, at))
    return sorted(rows)


def fastmap_rows(path: Path, starts: dict[str, int] | None = None) -> list[Row]:
    rows, name = [], ""
    for line in path.read_text().splitlines():
        tag, *fields = line.split("\t")
        if tag == "SQ":
            name = fields[0]
        elif tag == "EM":
            if fields[3] == "*":
                raise SystemExit(f"bwa needs -w{fields[2]} to place a match of {name}")
            for sequence, place in (hit.rsplit(":", 1) for hit in fields[3:]):
                at = int(place[1:]) - 1 + (starts[sequence] if starts else 0)
                rows.append((name, int(fields[0]), int(fields[1]), place[0] == "-", at))
    return sorted(rows)


def mummer_rows(path: Path, query_length: int) -> list[Row]:
    """Without -c, MUMmer counts a reverse match's query position along the reverse complement."""
    rows, name, reverse = [], "", False
    for fields in (line.split() for line in path.read_text().splitlines()):
        if fields[0] == ">":
            name, reverse = fields[1], fields[-1] == "Reverse"
            continue
        at, start, length = (int(field) for field in fields[-3:])
        start = query_length - (start - 1) - length if reverse else start - 1
        rows.append((name, start, start + length, reverse, at - 1))
    return sorted(rows)


Answer = TypeVar("Answer", Row, str)


def require_equal(ours: list[Answer], theirs: list[Answer], peer: str) -> None:
    if ours != theirs or not ours:
        raise SystemExit(
            f"pathdex has {len(ours)} rows and {peer} {len(theirs)}; "
            f"only pathdex: {sorted(set(ours) - set(theirs))[:3]}; "
            f"only {peer}: {sorted(set(theirs) - set(ours))[:3]}"
        )


def require_covered(ours: list[Row], fastmap: Path, reads: Path, genomes: Path) -> None:
    """Each piece of a read that bwa matches must lie in one that pathdex does.

    bwa also matches from the end of one genome into the next, so a piece must be in a genome.
    """
    words, text = reads.read_text().split(), genomes.read_text()
    letters = dict(zip(words[::2], words[1::2]))
    pieces: dict[str, set[tuple[int, int]]] = {}
    for name, start, end, _, _ in ours:
        pieces.setdefault(name, set()).add((start, end))
    name, lost = "", []
    for tag, *fields in (line.split("\t") for line in fastmap.read_text().splitlines()):
        name = fields[0] if tag == "SQ" else name
        if tag == "EM" and not any(start <= int(fields[0]) and int(fields[1]) <= end
                                   for start, end in pieces.get(name, ())):
            piece = letters[f">{name}"][int(fields[0]):int(fields[1])]
            if piece in text or reverse_complement(piece) in text:
                lost.append((name, *fields[:2]))
    if lost or not ours:
        raise SystemExit(f"{len(lost)} matches of bwa are in none of pathdex: {lost[:3]}")
