"""Writes a GBZ from paths, for tests and benchmarks. It shares no code with pathdex.

A step is twice a node's id, plus 1 on the reverse strand. Ids count from 1.
"""

import itertools
import struct
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

Name = tuple[str, int, str, int]  # sample, phase, contig and fragment


@dataclass
class Gbwt:
    """By step, the step that each visit goes to. The endmarker is 0."""
    heads: defaultdict[int, list[int]] = field(default_factory=lambda: defaultdict(list))
    tails: defaultdict[int, Counter[int]] = field(default_factory=lambda: defaultdict(Counter))

    def first_from(self, tail: int, head: int) -> int:
        return sum(count for other, count in self.tails[head].items() if other < tail)

    def insert(self, steps: Sequence[int]) -> None:
        step, rank = 0, len(self.heads[0])
        for head in (*steps, 0):
            self.heads[step].insert(rank, head)
            self.tails[head][step] += 1
            rank = self.first_from(step, head) + self.heads[step][:rank].count(head) if head else 0
            step = head


def gbwt_of(paths: Sequence[Sequence[int]]) -> Gbwt:
    gbwt = Gbwt()
    for path in paths:
        gbwt.insert(path)
        gbwt.insert([step ^ 1 for step in reversed(path)])
    return gbwt


def elements(*values: int) -> bytes:
    return struct.pack(f"<{len(values)}Q", *values)


def byte_vector(data: bytes) -> bytes:
    return elements(len(data)) + data + bytes(-len(data) % 8)


def bits(digits: str) -> bytes:
    """The first digit is the lowest bit."""
    words = -(-len(digits) // 64)
    return elements(len(digits), words) + int(digits[::-1] or "0", 2).to_bytes(8 * words, "little")


def integers(values: Sequence[int], width: int) -> bytes:
    digits = "".join(f"{value:0{width}b}"[::-1] for value in values)
    return elements(len(values), width) + bits(digits)


def sparse(values: Sequence[int], length: int) -> bytes:
    width = max(1, (length // max(len(values), 1)).bit_length() - 1)
    buckets = Counter(value >> width for value in values)
    high = "".join("1" * buckets[bucket] + "0" for bucket in range(-(-length >> width)))
    return (elements(length, len(values)) + bits(high) + elements(0, 0, 0)
            + integers([value % 2**width for value in values], width))


def zstd(data: bytes) -> bytes:
    """A frame that does not state its size, of blocks that are stored as they are."""
    blocks = [data[at:at + 1024] for at in range(0, len(data) + 1, 1024)]
    return byte_vector(b"\x28\xb5\x2f\xfd\0\0" + b"".join(
        (len(block) << 3 | (len(block) < 1024)).to_bytes(3, "little") + block for block in blocks))


def strings(texts: Sequence[str], is_compressed: bool = False) -> bytes:
    encoded = [text.encode() for text in texts]
    starts = list(itertools.accumulate(map(len, encoded), initial=0))[:-1]
    joined = b"".join(encoded)
    index = sparse(starts, starts[-1] + 1 if starts else 0)
    if is_compressed:
        return index + elements(len(joined)) + zstd(joined)
    return (index + byte_vector(bytes(range(256)))
            + elements(len(joined), 8, 8 * len(joined), -(-len(joined) // 8))
            + joined + bytes(-len(joined) % 8))


def dictionary(names: Sequence[str]) -> bytes:
    return strings(names) + integers(sorted(range(len(names)), key=names.__getitem__), 32)


def number(value: int) -> bytes:
    return bytes([value]) if value < 128 else bytes([value % 128 + 128]) + number(value // 128)


def run_code(edge: int, length: int, edges: int) -> bytes:
    if edges >= 255:
        return number(edge) + number(length - 1)
    longest = 256 // edges
    return (bytes([edge + edges * (min(length, longest) - 1)])
            + (number(length - longest) if length >= longest else b""))


def record(gbwt: Gbwt, step: int, copies: int) -> bytes:
    """The copies of a path are neighbours in every record but the endmarker's."""
    heads = gbwt.heads.get(step, [])
    edges = {head: edge for edge, head in enumerate(sorted(set(heads)))}
    parts = [number(len(edges))]
    for before, head in zip([0, *edges], edges):
        parts += [number(head - before), number(copies * gbwt.first_from(step, head) * (head > 0))]
    if step == 0:
        heads = [head for at in range(0, len(heads), 2) for head in heads[at:at + 2] * copies]
    for head, same in itertools.groupby(heads):
        parts.append(run_code(edges[head], len(list(same)) * (copies if step else 1), len(edges)))
    return b"".join(parts)


def metadata(names: Sequence[Name]) -> bytes:
    samples, contigs = (list(dict.fromkeys(str(name[i]) for name in names)) for i in (0, 2))
    body = (struct.pack("<2I", 0x6B375E7A, 2) + elements(len(samples), 1, len(contigs), 7)
            + elements(len(names))
            + b"".join(struct.pack("<4I", samples.index(sample), contigs.index(contig), phase, part)
                       for sample, phase, contig, part in names)
            + dictionary(samples) + dictionary(contigs))
    return elements(len(body) // 8) + body


def gbz(labels: dict[int, str], gbwt: Gbwt, names: Sequence[Name] = (), references: str = "",
        segments: dict[int, str] | None = None, copies: int = 1, version: int = 1) -> bytes:
    """`segments` has the name of each by its first node. With copies, the paths have no names."""
    first, last = min(labels), max(labels)
    records = [record(gbwt, step, copies) for step in (0, *range(2 * first, 2 * last + 2))]
    starts = list(itertools.accumulate(map(len, records), initial=0))
    size = copies * sum(map(len, gbwt.heads.values()))
    return b"".join((
        struct.pack("<2I", 0x205A4247, version), elements(0), strings([]),
        struct.pack("<2I", 0x6B376B37, 5 + (version > 2)),
        elements(copies * len(gbwt.heads[0]), size, 2 * first - 1, 2 * last + 2, 7 if names else 5),
        strings(["reference_samples", references] if references else []),
        sparse(starts[:-1], starts[-1]), (zstd if version > 2 else byte_vector)(b"".join(records)),
        elements(0),
        metadata(names) if names else elements(0),
        struct.pack("<2I", 0x6B3764AF, 3 + (version > 1)),
        elements(len(labels), 3 if segments else 2),
        strings([labels.get(node, "") for node in range(first, last + 1)], version > 1),
        strings(list((segments or {}).values())),
        sparse(list(segments or {}), last + 1 if segments else 0)))
