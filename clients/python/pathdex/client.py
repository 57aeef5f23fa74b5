"""A method for each of the daemon's, with "_" for the dot. None leaves an option at its default."""
from typing import Any, Iterable, Iterator, Literal, Optional, Sequence, Union, cast

from .batches import Query
from .blocking import BlockingConnection
from .calls import Call
from .connection import Connection
from .options import PATIENCE, RETRY, for_files, for_server
from .rows import (Alignment, Containment, LcpString, LocatedMatch, Match, MotifHit, Named,
                   PathsNode, PathStart, Position, StNode, StRecord, Vertex)
from .session import Settings
from .streams import Rows, answers_of
from .tokens import Path
from .transport import Route
from .trees import Motif, Text, Tree

Key = Union[str, bytes, int]  # a name or a pattern, or else an id or a position
Graphs = Optional[Sequence[int]]

_new_tuple: Any = tuple.__new__


def connect(server: Optional[str] = None, *, token: Optional[str] = None,
            token_file: Optional[Path] = None, tls_ca: Optional[Path] = None,
            retry: float = RETRY, patience: float = PATIENCE) -> "Client":
    """Connects to HOST:PORT, tls://HOST:PORT or unix:PATH; commas separate replicas.

    What is not given comes from $PATHDEX_SERVER, $PATHDEX_TOKEN_FILE, $PATHDEX_TOKEN and
    $PATHDEX_TLS_CA. A call to a daemon that is lost or busy is tried again for `retry` seconds,
    and for as long as one is loading; with 0 it fails at once. Connecting may take `patience`
    seconds. A daemon that is silent for that long is pinged, and after as long again it is lost.
    """
    return _open(*for_server(server, token, token_file, tls_ca, retry, patience))


def open_files(*files: Path, program: Path = "pathdexd") -> "Client":
    """Serves .pdx files, or folders of them, from a private daemon that ends with the client."""
    return _open(*for_files(files, program))


def _open(routes: list[Route], settings: Settings, first: Call) -> "Client":
    connection = BlockingConnection(routes, settings)
    try:
        connection.wait(first).result()
    except BaseException:
        connection.close()
        raise
    return Client(connection)


def _matches(item: int, rows: list[list[Any]]) -> Iterable[Match]:
    """There may be millions, and tuple's constructor takes half the time of Match's own."""
    if rows and len(rows[0]) > 5:
        return [Match(item, *row) for row in rows]
    return [_new_tuple(Match, (item, a, b, path, c, d, None)) for a, b, path, c, d in rows]


def _located(item: int, rows: Iterable[Any]) -> Iterable[LocatedMatch]:
    for *match, positions in rows:
        yield LocatedMatch(Match(item, *match), [Position(item, *each) for each in positions])


def _aligned(item: int, rows: Iterable[Any]) -> Iterator[Alignment]:
    for row in rows:
        found = Alignment(item, *row[:12])
        if len(row) > 12:
            found = found._replace(positions=[Position(item, *each) for each in row[12]])
        yield found


def _named(item: int, names: list[str]) -> Iterator[Named]:
    return (Named(item, name) for name in names)


def _vertices(item: int, vertices: Optional[list[Union[str, int]]]) -> Iterator[Vertex]:
    if vertices is None:
        return iter([Vertex(item, None)])
    return (Vertex(item, vertex) for vertex in vertices)


def _starts(item: int, leaves: list[list[Any]]) -> Iterator[PathStart]:
    return (PathStart(item, leaf, *(start if isinstance(start, list) else [start]))
            for leaf, starts in enumerate(leaves) for start in starts)


def as_records(kind: Any, answers: list[Any]) -> list[Any]:
    """Maps become named tuples of that kind, if there is one."""
    if kind is None:
        return answers
    return [kind._make(answer[name] for name in kind._fields) if answer else None
            for answer in answers]


class Client:
    """What `connect` and `open_files` return.

    A query takes the name of an index and any iterable of items. It returns a list with an answer
    for each, or where an answer is rows, an iterator over those of all items.

    Threads may share it. After a fork, or as a pickled copy, it makes a connection of its own.
    """

    # pathdex.aio runs these methods too. So each must return, untouched, either Rows or what `call`
    # or `_answers` returns.

    def __init__(self, connection: Connection) -> None:
        self._connection = connection

    def __enter__(self) -> "Client":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Returns at once. Calls that are running raise ConnectionFailed."""
        self._connection.close()

    def cancel(self) -> None:
        """Stops the calls that are running, which raise Cancelled. The client stays usable."""
        self._connection.cancel_all()

    def call(self, method: str, *params: object) -> Any:
        """Any method as the protocol has it, in one request."""
        return cast(BlockingConnection, self._connection).wait(Call.of(method, *params)).result()

    def _query(self, method: str, index: str, items: Optional[Iterable[object]],
               **options: object) -> Query:
        return Query(self._connection, method, index, items, options)

    def _answers(self, method: str, index: str, items: Iterable[object], kind: Any = None, /,
                 **options: object) -> list[Any]:
        return as_records(kind, answers_of(self._query(method, index, items, **options)))

    def ping(self) -> str:
        """Returns "pong" once the indexes are loaded."""
        return cast(str, self.call("ping"))

    def hello(self) -> dict[str, Any]:
        """The daemon's version, state and limits."""
        return cast(dict[str, Any], self.call("hello"))

    def methods(self) -> list[dict[str, Any]]:
        """Every method, with its arguments, options and help."""
        return cast(list[dict[str, Any]], self.call("methods"))

    def indexes(self) -> list[dict[str, Any]]:
        """The name, kind and sizes of each index."""
        return cast(list[dict[str, Any]], self.call("indexes"))

    def info(self, index: str) -> dict[str, Any]:
        """An index's sizes, build options and checksum."""
        return cast(dict[str, Any], self.call("info", index))

    def auth(self, token: str) -> str:
        """Presents another token, also on later connections, and returns its role."""
        return cast(str, self.call("auth", token))

    def stats(self) -> dict[str, Any]:
        """The daemon's counters, and its use of memory."""
        return cast(dict[str, Any], self.call("stats"))

    def slowlog(self) -> list[dict[str, Any]]:
        """The latest slow requests, newest first."""
        return cast(list[dict[str, Any]], self.call("slowlog"))

    def reload(self) -> dict[str, Any]:
        """Has the daemon read its settings and indexes again, and returns what changed."""
        return cast(dict[str, Any], self.call("reload"))

    def mem_find(self, index: str, sequences: Iterable[Text], *, min_length: Optional[int] = None,
                 mode: Optional[Literal["all", "maximal", "smem"]] = None,
                 strand: Optional[Literal["both", "forward"]] = None, nodes: Optional[int] = None,
                 haplotypes: bool = False, names: bool = False, page: Optional[int] = None,
                 timeout_ms: Optional[int] = None,
                 max_hits: Optional[int] = None) -> Rows[Match, int]:
        """The maximal exact matches of each sequence."""
        query = self._query("mem.find", index, sequences, min_length=min_length, mode=mode,
                            strand=strand, nodes=nodes, haplotypes=haplotypes, names=names,
                            max_hits=max_hits, timeout_ms=timeout_ms)
        return Rows(query, page, _matches)

    def mem_find_positions(self, /, index: str, sequences: Iterable[Text], *,
                           page: Optional[int] = None,
                           **options: Union[int, str, None]) -> Rows[LocatedMatch, int]:
        """The matches of mem_find, which has the options, each with its positions."""
        return Rows(self._query("mem.find", index, sequences, positions=True, **options), page,
                    _located)

    def mem_align(self, index: str, sequences: Iterable[Text], *, secondary: Optional[int] = None,
                  positions: bool = False, min_length: Optional[int] = None,
                  min_score: Optional[int] = None, max_gap: Optional[int] = None,
                  match: Optional[int] = None, mismatch: Optional[int] = None,
                  gap_open: Optional[int] = None, gap_extend: Optional[int] = None,
                  page: Optional[int] = None,
                  timeout_ms: Optional[int] = None) -> Rows[Alignment, int]:
        """The alignments of each read, best first. A read that does not align has none."""
        query = self._query("mem.align", index, sequences, secondary=secondary, positions=positions,
                            min_length=min_length, min_score=min_score, max_gap=max_gap,
                            match=match, mismatch=mismatch, gap_open=gap_open,
                            gap_extend=gap_extend, timeout_ms=timeout_ms)
        return Rows(query, page, _aligned)

    def mem_locate(self, index: str,
                   stretches: Iterable[Union[Match, Alignment, tuple[Text, int, int]]], *,
                   page: Optional[int] = None,
                   timeout_ms: Optional[int] = None) -> Rows[Position, int]:
        """Where each match, alignment or (path, start, end) lies on the references."""
        items = ((each.path, each.path_start, each.path_end)
                 if isinstance(each, (Match, Alignment)) else each for each in stretches)
        return Rows(self._query("mem.locate", index, items, timeout_ms=timeout_ms), page,
                    lambda item, rows: (Position(item, *row) for row in rows))

    def mem_haplotypes(self, index: str, paths: Iterable[Text], *, page: Optional[int] = None,
                       timeout_ms: Optional[int] = None) -> Rows[Named, int]:
        """The haplotypes that hold each path, like ">12<7", in either direction."""
        return Rows(self._query("mem.haplotypes", index, paths, timeout_ms=timeout_ms), page,
                    _named)

    def mem_sample(self, index: str, seeds: Iterable[int], *, length: Optional[int] = None,
                   timeout_ms: Optional[int] = None) -> list[str]:
        """For each seed, up to `length` letters of a random walk, on either strand."""
        return self._answers("mem.sample", index, seeds, length=length, timeout_ms=timeout_ms)

    def st_reach(self, index: str, pairs: Iterable[Sequence[Key]], *, patterns: bool = False,
                 timeout_ms: Optional[int] = None) -> list[Optional[bool]]:
        """For each (u, v), whether the string of node v occurs in that of u."""
        return self._answers("st.reach", index, pairs, patterns=patterns, timeout_ms=timeout_ms)

    def st_locus(self, index: str, patterns: Iterable[Text], *,
                 timeout_ms: Optional[int] = None) -> list[Optional[int]]:
        """For each pattern, the highest node whose string starts with it, or None."""
        return self._answers("st.locus", index, patterns, timeout_ms=timeout_ms)

    def st_nodes(self, index: str, ids: Iterable[Key], *, patterns: bool = False,
                 timeout_ms: Optional[int] = None) -> list[Optional[StNode]]:
        """Each node, or None for a pattern that is not in the text."""
        return self._answers("st.nodes", index, ids, StNode, patterns=patterns,
                             timeout_ms=timeout_ms)

    def st_contains(self, index: str, ranges: Iterable[Sequence[Key]], *, patterns: bool = False,
                    timeout_ms: Optional[int] = None) -> list[Optional[bool]]:
        """For each (a, b, c, d), whether text[c:d] occurs in text[a:b]."""
        return self._answers("st.contains", index, ranges, patterns=patterns, timeout_ms=timeout_ms)

    def st_subpatterns(self, index: str, lists: Iterable[Sequence[Text]], *, proper: bool = False,
                       page: Optional[int] = None,
                       timeout_ms: Optional[int] = None) -> Rows[Containment, int]:
        """For each list of patterns, the pairs that occur in the text, and one in the other."""
        query = self._query("st.subpatterns", index, lists, proper=proper, timeout_ms=timeout_ms)
        return Rows(query, page, lambda item, rows: (Containment(item, *row) for row in rows))

    def st_records(self, index: str, numbers: Iterable[int], *,
                   timeout_ms: Optional[int] = None) -> list[StRecord]:
        """The FASTA record of each number, from 0."""
        return self._answers("st.records", index, numbers, StRecord, timeout_ms=timeout_ms)

    def st_sample(self, index: str, seeds: Iterable[int], *, length: Optional[int] = None,
                  timeout_ms: Optional[int] = None) -> list[str]:
        """For each seed, up to `length` letters of one record."""
        return self._answers("st.sample", index, seeds, length=length, timeout_ms=timeout_ms)

    def paths_find(self, index: str, trees: Iterable[Tree], *, names: bool = False,
                   page: Optional[int] = None,
                   timeout_ms: Optional[int] = None) -> Rows[PathStart, list[int]]:
        """For each (labels, parents) and each of its leaves, where that leaf's path starts."""
        return Rows(self._query("paths.find", index, trees, names=names, timeout_ms=timeout_ms),
                    page, _starts)

    def paths_trees(self, index: str, trees: Iterable[Tree], *, page: Optional[int] = None,
                    timeout_ms: Optional[int] = None) -> Rows[Named, int]:
        """For each (labels, parents), the trees that hold every one of its paths."""
        return Rows(self._query("paths.trees", index, trees, timeout_ms=timeout_ms), page, _named)

    def paths_match(self, index: str, motifs: Iterable[Motif], *, names: bool = False,
                    trees: bool = False, by_tree: bool = False, possible: bool = False,
                    page: Optional[int] = None,
                    timeout_ms: Optional[int] = None) -> Rows[MotifHit, int]:
        """For each (labels, parents, linkages, places), where all of it lies as a subtree."""
        def hit(item: int, row: Any) -> MotifHit:
            if by_tree:
                return MotifHit(item, tree_number=row[0], tree=row[1], hits=row[2])
            if trees:
                return MotifHit(item, tree=row)
            return MotifHit(item, *row) if names else MotifHit(item, row)

        query = self._query("paths.match", index, motifs, names=names, trees=trees, by_tree=by_tree,
                            possible=possible, timeout_ms=timeout_ms)
        return Rows(query, page, lambda item, rows: (hit(item, row) for row in rows))

    def paths_nodes(self, index: str, ids: Iterable[int], *,
                    timeout_ms: Optional[int] = None) -> list[PathsNode]:
        """The node of each id."""
        return self._answers("paths.nodes", index, ids, PathsNode, timeout_ms=timeout_ms)

    # An option that is off is left out, since an older daemon would refuse it.
    def join_reach(self, index: str, pairs: Iterable[Sequence[Key]], *, ids: bool = False,
                   graphs: Graphs = None, skip_unknown: bool = False,
                   timeout_ms: Optional[int] = None) -> list[bool]:
        """For each (a, b), whether a reaches b in every graph; None for one that is skipped."""
        return self._answers("join.reach", index, pairs, ids=ids, graphs=graphs,
                             skip_unknown=skip_unknown or None, timeout_ms=timeout_ms)

    def join_predecessors(self, index: str, vertices: Iterable[Key], *, ids: bool = False,
                          graphs: Graphs = None, skip_unknown: bool = False, labels: bool = False,
                          page: Optional[int] = None,
                          timeout_ms: Optional[int] = None) -> Rows[Vertex, int]:
        """For each vertex, those that reach it in every graph."""
        return Rows(self._query("join.predecessors", index, vertices, ids=ids, graphs=graphs,
                                skip_unknown=skip_unknown or None, labels=labels or None,
                                timeout_ms=timeout_ms), page, _vertices)

    def join_successors(self, index: str, vertices: Iterable[Key], *, ids: bool = False,
                        graphs: Graphs = None, skip_unknown: bool = False, labels: bool = False,
                        page: Optional[int] = None,
                        timeout_ms: Optional[int] = None) -> Rows[Vertex, int]:
        """For each vertex, those that it reaches in every graph."""
        return Rows(self._query("join.successors", index, vertices, ids=ids, graphs=graphs,
                                skip_unknown=skip_unknown or None, labels=labels or None,
                                timeout_ms=timeout_ms), page, _vertices)

    def join_common(self, index: str, lists: Iterable[Sequence[Key]], *, ids: bool = False,
                    graphs: Graphs = None, skip_unknown: bool = False, labels: bool = False,
                    page: Optional[int] = None,
                    timeout_ms: Optional[int] = None) -> Rows[Vertex, int]:
        """For each list of one vertex a graph, the vertices that reach each in its graph."""
        return Rows(self._query("join.common", index, lists, ids=ids, graphs=graphs,
                                skip_unknown=skip_unknown or None, labels=labels or None,
                                timeout_ms=timeout_ms), page, _vertices)

    def join_ids(self, index: str, names: Iterable[Text], *, skip_unknown: bool = False,
                 terms: bool = False, timeout_ms: Optional[int] = None) -> list[Any]:
        """The id of each vertex, or None. With `terms`, a list of all that each name may mean."""
        return self._answers("join.ids", index, names, skip_unknown=skip_unknown or None,
                             terms=terms or None, timeout_ms=timeout_ms)

    def join_names(self, index: str, ids: Iterable[int], *, labels: bool = False,
                   timeout_ms: Optional[int] = None) -> list[str]:
        """The name of each vertex."""
        return self._answers("join.names", index, ids, labels=labels or None, timeout_ms=timeout_ms)

    def lcp_array(self, index: str, *, reduced: bool = False, page: Optional[int] = None,
                  timeout_ms: Optional[int] = None) -> Rows[int, int]:
        """The values of the LCP array, with -1 for infinity."""
        query = self._query("lcp.array", index, None, reduced=reduced, timeout_ms=timeout_ms)
        return Rows(query, page, lambda _, values: map(int, values))

    def lcp_order(self, index: str, *, reduced: bool = False, page: Optional[int] = None,
                  timeout_ms: Optional[int] = None) -> Rows[LcpString, int]:
        """The infima and suprema in sorted order."""
        query = self._query("lcp.order", index, None, reduced=reduced, timeout_ms=timeout_ms)
        return Rows(query, page, lambda _, rows: map(LcpString._make, rows))

    def lcp_between(self, index: str, pairs: Iterable[Sequence[Text]], *,
                    timeout_ms: Optional[int] = None) -> list[int]:
        """For each (u, side, v, side), the length of the common prefix, with -1 for infinity."""
        return self._answers("lcp.between", index, pairs, timeout_ms=timeout_ms)

    def lcp_sample(self, index: str, seeds: Iterable[int], *, length: Optional[int] = None,
                   timeout_ms: Optional[int] = None) -> list[str]:
        """For each seed, up to `length` letters of a random walk."""
        return self._answers("lcp.sample", index, seeds, length=length, timeout_ms=timeout_ms)

    def lcp_matching_statistics(self, index: str, patterns: Iterable[Text], *,
                                timeout_ms: Optional[int] = None) -> list[list[int]]:
        """For each pattern and letter, the longest piece that ends there and labels a walk."""
        return self._answers("lcp.matching_statistics", index, patterns, timeout_ms=timeout_ms)
