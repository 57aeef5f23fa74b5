"""Any number of items through a query method: in batches that the daemon takes, page by page.

Several batches are in flight at once. Nothing here waits: a plan yields each call that must be
done before it can go on, and between those its results.
"""
import re
from collections import deque
from typing import Any, Callable, Generator, Iterable, Iterator, NamedTuple, Optional, Union

from . import errors
from .calls import Call, pack_list, packer, timeout_of
from .connection import Connection
from .session import BY_CLIENT

_BATCH_BYTES = 256 << 10
_BATCH_ITEMS = 8192
_PAGE_ROWS = 50000
_MOST_IN_FLIGHT = 16


class Part(NamedTuple):
    """The answers to the items from the place `first` on, or as much as one page holds."""
    first: int
    answers: list[Any]


class _Batch(NamedTuple):
    first: int
    items: list[bytes]  # packed


Plan = Generator[Union[Call, Part], None, None]
_Flight = deque[tuple[_Batch, Call]]  # in the order of the input


class Query:
    """A method, an index, items and options. `items` is None for a method without a batch."""

    def __init__(self, connection: Connection, method: str, index: str,
                 items: Optional[Iterable[object]], options: dict[str, object]) -> None:
        if isinstance(items, (str, bytes, bytearray)):
            raise TypeError(f"{method} takes a list of queries: put this one in a list")
        self.connection = connection
        self.method = method
        self._index = index
        self._items = items
        self._options = {key: value for key, value in options.items() if value is not None}

    def answers(self, **more: object) -> Plan:
        """The whole answer of each item. A batch whose answers are too large is halved."""
        def ask(batch: _Batch) -> Call:
            return self._ask(batch, more)

        def take(batch: _Batch, call: Call, flight: _Flight) -> Optional[Part]:
            half = len(batch.items) // 2
            if not (half and isinstance(call.error, errors.TooLarge)):
                return self._part(batch, _result(batch, call))
            for piece in (_Batch(batch.first + half, batch.items[half:]),
                          _Batch(batch.first, batch.items[:half])):
                flight.appendleft((piece, ask(piece)))
            return None

        return self._plan(ask, take)

    def pages(self, page: Optional[int]) -> Plan:
        def ask(batch: _Batch, after: object = None) -> Call:
            # The batch goes again with each page, so a long item gets long pages.
            rows = max(_PAGE_ROWS, sum(map(len, batch.items)) // 8) if page is None else page
            return self._ask(batch, {"page": rows, "after": after})

        def take(batch: _Batch, call: Call, flight: _Flight) -> Part:
            result = _result(batch, call)
            if result["next"] is not None:
                flight.appendleft((batch, ask(batch, result["next"])))
            return self._part(batch, result["items"])

        return self._plan(ask, take)

    def _plan(self, ask: Callable[[_Batch], Call],
              take: Callable[[_Batch, Call, _Flight], Optional[Part]]) -> Plan:
        flight: _Flight = deque()
        batches, cancellations = self._batches(), self.connection.cancellations
        input_failure: Optional[Exception] = None  # raised after the answers before it
        try:
            while True:
                try:
                    self._fill(flight, batches, ask)
                except Exception as failure:
                    input_failure = failure
                    batches.close()
                if not flight:
                    break
                if self.connection.cancellations != cancellations:
                    raise errors.Cancelled(BY_CLIENT)
                yield flight[0][1]
                if part := take(*flight.popleft(), flight):
                    yield part
        finally:
            for _, call in flight:
                self.connection.cancel(call)
        if input_failure:
            raise input_failure

    def _fill(self, flight: _Flight, batches: Iterator[_Batch],
              ask: Callable[[_Batch], Call]) -> None:
        """Each worker gets a batch, and another for when it is done."""
        most = min(2 * self.connection.settings.threads, _MOST_IN_FLIGHT)
        while len(flight) < most and (batch := next(batches, None)):
            flight.append((batch, ask(batch)))

    def _part(self, batch: _Batch, result: Any) -> Part:
        return Part(batch.first, [result] if self._items is None else result)

    def _batches(self) -> Generator[_Batch, None, None]:
        """There is at least one."""
        limits = self.connection.settings.limits
        # An element takes a byte or more. Half leaves room for the options and a page's token.
        room = min(_BATCH_BYTES, limits["max_request"] // 2, limits["max_elements"] // 2)
        most = max(1, min(_BATCH_ITEMS, limits["max_reply"] // 32))
        first = size = 0
        batch: list[bytes] = []
        for packed in map(packer(), () if self._items is None else self._items):
            size += len(packed)
            if (size > room or len(batch) == most) and batch:
                yield _Batch(first, batch)
                first, size, batch = first + len(batch), len(packed), []
            batch.append(packed)
        yield _Batch(first, batch)

    def _ask(self, batch: _Batch, more: dict[str, object]) -> Call:
        pack = packer()
        items = [] if self._items is None else [pack_list(batch.items)]
        params = [pack(self._index), *items, pack({**self._options, **more})]
        return self.connection.submit(Call(self.method, params, timeout_of(self._options)))


def _result(batch: _Batch, call: Call) -> Any:
    """The daemon counts items from the start of the batch, and the caller from the input's."""
    failure = call.error
    if isinstance(failure, errors.ServerError):
        failure.message = re.sub(r"\bitem (\d+) of the batch",
                                 lambda found: f"item {batch.first + int(found[1])} of the input",
                                 failure.message, count=1)
        failure.args = (failure.message,)
    return call.result()
