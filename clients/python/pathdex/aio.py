"""The client for asyncio. It has the methods of pathdex.Client, to await or to iterate over.

    async with await pathdex.aio.connect() as client:
        async for match in client.mem_find("covid", reads, min_length=12):
            print(match.item, match.query_start, match.path)
"""
from __future__ import annotations

import contextlib
import functools
from typing import (TYPE_CHECKING, Any, AsyncIterator, Callable, Coroutine, Generic, Iterable,
                    Iterator, Optional, TypeVar, cast)

from .batches import Part, Plan, Query
from .calls import Call
from .client import Client, as_records
from .event_loop import LoopConnection
from .options import PATIENCE, RETRY, for_files, for_server
from .session import Settings
from .streams import Count, Row, Rows, rows_in
from .tokens import Path
from .transport import Route

if TYPE_CHECKING:
    from typing_extensions import Concatenate, ParamSpec

    Arguments = ParamSpec("Arguments")

Result = TypeVar("Result")

__all__ = ["connect", "open_files", "AsyncClient", "AsyncRows"]


async def connect(server: Optional[str] = None, *, token: Optional[str] = None,
                  token_file: Optional[Path] = None, tls_ca: Optional[Path] = None,
                  retry: float = RETRY, patience: float = PATIENCE) -> AsyncClient:
    """As pathdex.connect."""
    return await _open(*for_server(server, token, token_file, tls_ca, retry, patience))


async def open_files(*files: Path, program: Path = "pathdexd") -> AsyncClient:
    """As pathdex.open_files."""
    return await _open(*for_files(files, program))


async def _open(routes: list[Route], settings: Settings, first: Call) -> AsyncClient:
    connection = LoopConnection(routes, settings)
    try:
        (await connection.wait(first)).result()
    except BaseException:
        connection.close()
        raise
    return AsyncClient(connection)


async def _next_part(query: Query, plan: Plan) -> Optional[Part]:
    try:
        for step in plan:
            if not isinstance(step, Call):
                return step
            await cast(LoopConnection, query.connection).wait(step)
    except BaseException:
        plan.close()
        raise
    return None


async def _answers_of(query: Query, kind: Any = None, **more: object) -> list[Any]:
    answers = []
    with contextlib.closing(query.answers(**more)) as plan:
        while part := await _next_part(query, plan):
            answers += part.answers
    return as_records(kind, answers)


class AsyncRows(AsyncIterator[Row], Generic[Row, Count]):
    """As pathdex.Rows, for `async for`."""

    def __init__(self, rows: Rows[Row, Count]) -> None:
        self._query, self._rows_of = rows._query, rows._rows_of
        self._plan = self._query.pages(rows._page)
        self._rows: Iterator[Row] = iter(())
        self._is_used = False

    def __repr__(self) -> str:
        return f"<rows of {self._query.method}: use async for, or await counts()>"

    async def __anext__(self) -> Row:
        self._is_used = True
        while True:
            for row in self._rows:
                return row
            part = await _next_part(self._query, self._plan)
            if not part:
                raise StopAsyncIteration
            self._rows = rows_in(part, self._rows_of)

    async def aclose(self) -> None:
        """Gives up the rest, and cancels what was asked for ahead."""
        self._is_used = True
        self._plan.close()
        self._rows = iter(())

    async def counts(self) -> list[Count]:
        """In place of iterating: how many rows each item has."""
        if self._is_used:
            raise RuntimeError("these rows are in use already: ask again to count them")
        await self.aclose()
        return await _answers_of(self._query, count=True)


class _Deferring(Client):
    """Its methods return a coroutine where those of Client wait."""

    async def call(self, method: str, *params: object) -> Any:
        call = Call.of(method, *params)
        return (await cast(LoopConnection, self._connection).wait(call)).result()

    def _answers(self, method: str, index: str, items: Iterable[object], kind: Any = None, /,
                 **options: object) -> Any:
        return _answers_of(self._query(method, index, items, **options), kind)


def _awaited(method: Callable[Concatenate[Client, Arguments], Result]
             ) -> Callable[Concatenate[AsyncClient, Arguments], Coroutine[Any, Any, Result]]:
    @functools.wraps(method)
    async def awaited(self: AsyncClient, /, *arguments: Any, **options: Any) -> Any:
        return await getattr(self._client, method.__name__)(*arguments, **options)

    return awaited


def _streamed(method: Callable[Concatenate[Client, Arguments], Rows[Row, Count]]
              ) -> Callable[Concatenate[AsyncClient, Arguments], AsyncRows[Row, Count]]:
    @functools.wraps(method)
    def streamed(self: AsyncClient, /, *arguments: Any, **options: Any) -> Any:
        return AsyncRows(method(self._client, *arguments, **options))

    return streamed


class AsyncClient:
    """What `connect` and `open_files` return. The tasks of one loop may share it."""

    def __init__(self, connection: LoopConnection) -> None:
        self._client = _Deferring(connection)

    async def __aenter__(self) -> AsyncClient:
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.close()

    async def close(self) -> None:
        """Calls that are running raise ConnectionFailed."""
        self._client.close()

    def cancel(self) -> None:
        """Stops the calls that are running, which raise Cancelled. The client stays usable."""
        self._client.cancel()

    call = _awaited(Client.call)
    ping = _awaited(Client.ping)
    hello = _awaited(Client.hello)
    methods = _awaited(Client.methods)
    indexes = _awaited(Client.indexes)
    info = _awaited(Client.info)
    auth = _awaited(Client.auth)
    stats = _awaited(Client.stats)
    slowlog = _awaited(Client.slowlog)
    reload = _awaited(Client.reload)
    mem_find = _streamed(Client.mem_find)
    mem_find_positions = _streamed(Client.mem_find_positions)
    mem_align = _streamed(Client.mem_align)
    mem_locate = _streamed(Client.mem_locate)
    mem_haplotypes = _streamed(Client.mem_haplotypes)
    mem_sample = _awaited(Client.mem_sample)
    st_reach = _awaited(Client.st_reach)
    st_locus = _awaited(Client.st_locus)
    st_nodes = _awaited(Client.st_nodes)
    st_contains = _awaited(Client.st_contains)
    st_subpatterns = _streamed(Client.st_subpatterns)
    st_records = _awaited(Client.st_records)
    st_sample = _awaited(Client.st_sample)
    paths_find = _streamed(Client.paths_find)
    paths_trees = _streamed(Client.paths_trees)
    paths_match = _streamed(Client.paths_match)
    paths_nodes = _awaited(Client.paths_nodes)
    join_reach = _awaited(Client.join_reach)
    join_predecessors = _streamed(Client.join_predecessors)
    join_successors = _streamed(Client.join_successors)
    join_common = _streamed(Client.join_common)
    join_ids = _awaited(Client.join_ids)
    join_names = _awaited(Client.join_names)
    lcp_array = _streamed(Client.lcp_array)
    lcp_order = _streamed(Client.lcp_order)
    lcp_between = _awaited(Client.lcp_between)
    lcp_sample = _awaited(Client.lcp_sample)
    lcp_matching_statistics = _awaited(Client.lcp_matching_statistics)
