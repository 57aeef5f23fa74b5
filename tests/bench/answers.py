"""Checks matches against the letters of the index, where bwa's rows cannot be taken on trust."""

import itertools
import random
from pathlib import Path

import graphs
import peers
from sequences import read_fasta, reverse_complement

SAMPLE = 20_000


def require_spelled(rng: random.Random, gaf: Path, reads: Path, labels: dict[str, str]) -> int:
    """A sample of the rows must spell their reads along their paths. Returns the number of all."""
    letters, rows = read_fasta(reads), gaf.read_text().splitlines()
    for row in rng.sample(rows, min(SAMPLE, len(rows))):
        name, _, start, end, _, steps, length, first, last, *_ = row.split("\t")
        if steps[1:] in labels:
            # One node may be a chromosome, which is too long to turn round for each row.
            path = labels[steps[1:]]
            piece = (path[int(first):int(last)] if steps[0] == ">" else
                     reverse_complement(path[len(path) - int(last):len(path) - int(first)]))
        else:
            path = graphs.spell(labels, steps)
            piece = path[int(first):int(last)]
        if len(path) != int(length) or piece != letters[name][int(start):int(end)]:
            raise SystemExit(f"this row of pathdex does not spell its read: {row[:300]}")
    if not rows:
        raise SystemExit(f"pathdex has no rows for {reads}")
    return len(rows)


def require_smems_of_bwa(gaf: Path, fastmap: Path, reads: Path, genome: dict[str, str]) -> int:
    """The SMEMs on plain sequences must be bwa's. Returns their number.

    bwa joins the sequences and their other strands, and puts random bases for N, so it has every
    true match and some false ones, which are dropped. An SMEM of its with a true hit is a true
    SMEM. One with none may hide shorter true SMEMs, so strictly inside it, and nowhere else,
    pathdex may have further rows. They must spell the read and extend at neither end.
    """
    letters, text = read_fasta(reads), "\n".join(genome.values())
    starts = dict(zip(genome, itertools.accumulate((len(each) + 1 for each in genome.values()),
                                                   initial=0)))

    def spells(name: str, start: int, end: int, reverse: bool, at: int) -> bool:
        piece = letters[name][start:end]
        return (min(start, at) >= 0 and end <= len(letters[name])
                and text.startswith(reverse_complement(piece) if reverse else piece, at))

    hits = peers.fastmap_rows(fastmap, starts)
    theirs = [hit for hit in hits if spells(*hit)]
    false: dict[str, list[tuple[int, int]]] = {}
    for name, start, end in {hit[:3] for hit in hits} - {hit[:3] for hit in theirs}:
        false.setdefault(name, []).append((start, end))

    def hidden(name: str, start: int, end: int, reverse: bool, at: int) -> bool:
        return (any(first <= start and end <= last and end - start < last - first
                    for first, last in false[name])
                and spells(name, start, end, reverse, at)
                and not spells(name, start - 1, end, reverse, at if reverse else at - 1)
                and not spells(name, start, end + 1, reverse, at - 1 if reverse else at))

    ours = peers.gaf_rows(gaf, starts)
    peers.require_equal([row for row in ours if not (row[0] in false and hidden(*row))], theirs,
                        "bwa")
    return len(ours)
