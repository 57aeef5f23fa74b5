"""The named rows of answers. `item` is always the place of the query in the input, from 0.

Positions are 0-based and half-open.
"""
from typing import NamedTuple, Optional, Union


class Position(NamedTuple):
    """The letter `offset` of a stretch lies at `position` of the reference `name`."""
    item: int
    name: str
    position: int
    strand: str  # "+" or "-"
    offset: int


class Match(NamedTuple):
    """A maximal exact match, on a path like ">12>15<7", or "*" for one with over max_hits."""
    item: int
    query_start: int
    query_end: int
    path: str
    path_length: int
    path_start: int
    haplotypes: Optional[list[str]] = None  # with names=True

    @property
    def length(self) -> int:
        return self.query_end - self.query_start

    @property
    def path_end(self) -> int:
        return 0 if self.path == "*" else self.path_start + self.length


class LocatedMatch(NamedTuple):
    """A match, with where it lies on the references."""
    match: Match
    positions: list[Position]


class Alignment(NamedTuple):
    """A part of a read, aligned to a path like ">12>15<7". The CIGAR has =, X, I and D."""
    item: int
    query_start: int
    query_end: int
    path: str
    path_length: int
    path_start: int
    path_end: int
    cigar: str
    mapping_quality: int
    score: int
    matches: int
    edits: int
    primary: bool
    positions: Optional[list[Position]] = None  # with positions=True


class Named(NamedTuple):
    """A haplotype that holds a path, or a tree that holds a query's paths."""
    item: int
    name: str


class Containment(NamedTuple):
    """The pattern at the place `inner` of a list occurs in that at `outer`."""
    item: int
    outer: int
    inner: int


class StNode(NamedTuple):
    """A node of a suffix tree. Its intervals are [low, high], both included."""
    id: int
    start: int
    length: int
    parent: Optional[int]
    link: Optional[int]
    interval: list[int]
    labels: list[list[int]]


class StRecord(NamedTuple):
    """Where a FASTA record lies in the text."""
    name: str
    offset: int
    length: int


class PathStart(NamedTuple):
    """The path to the query's leaf of that number, from 0, starts at `node`."""
    item: int
    leaf: int
    node: int
    tree: Optional[str] = None  # these two with names=True
    name: Optional[str] = None


class MotifHit(NamedTuple):
    """A motif lies with its root at `node`, or `hits` times in the tree `tree_number`.

    The options of paths_match say which fields are set.
    """
    item: int
    node: Optional[int] = None
    tree: Optional[str] = None
    name: Optional[str] = None
    tree_number: Optional[int] = None
    hits: Optional[int] = None


class PathsNode(NamedTuple):
    """A node of a tree or digraph. `name` is the input's own id, where it has one."""
    label: str
    name: Optional[str]
    tree: str
    parent: Optional[int]


class Vertex(NamedTuple):
    """A vertex by its name, or with ids=True by its id. None is the one row of a skipped item."""
    item: int
    vertex: Union[str, int, None]


class LcpString(NamedTuple):
    """A node's infimum ("inf") or supremum ("sup")."""
    node: str
    side: str
