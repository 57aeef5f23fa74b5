"""Any number of items through a query method: in batches that the daemon takes, page by page."""
import re
from typing import Any, Callable, Generic, Iterable, Iterator, Optional, TypeVar

from . import errors
from .connection import Connection, pack, pack_list

Row = TypeVar("Row")
Count = TypeVar("Count")

_BATCH_BYTES = 256 << 10
_BATCH_ITEMS = 8192
_PAGE_ROWS = 50000


class Query:
    """A method, an index, items and options. `items` is None for a method without a batch."""

    def __init__(self, connection: Connection, method: str, index: str,
                 items: Optional[Iterable[object]], options: dict[str, object]) -> None:
        if isinstance(items, (str, bytes, bytearray)):
            raise TypeError(f"{method} takes a list of queries: put this one in a list")
        self._connection = connection
        self.method = method
        self._index = index
        self._items = items
        self._options = {key: value for key, value in options.items() if value is not None}

    def answers(self, **more: object) -> Iterator[Any]:
        """The whole answer of each item. A batch whose answers are too large is halved."""
        for first, batch in self._batches():
            pending = [(first, batch)]
            while pending:
                first, batch = pending.pop()
                try:
                    result = self._ask(first, batch, more)
                except errors.TooLarge:
                    half = len(batch) // 2
                    if half == 0:
                        raise
                    pending += [(first + half, batch[half:]), (first, batch[:half])]
                else:
                    yield from self._per_item(result)

    def parts(self, page: Optional[int]) -> Iterator[tuple[int, Any]]:
        """An item's place, and as much of its answer as one page holds."""
        for first, batch in self._batches():
            # The batch goes again with each page, so a long item gets long pages.
            rows = max(_PAGE_ROWS, sum(map(len, batch)) // 8) if page is None else page
            after = None
            while True:
                result = self._ask(first, batch, {"page": rows, "after": after})
                yield from enumerate(self._per_item(result["items"]), first)
                after = result["next"]
                if after is None:
                    break

    def _per_item(self, result: Any) -> Any:
        return [result] if self._items is None else result

    def _batches(self) -> Iterator[tuple[int, list[bytes]]]:
        """The place of each batch's first item, and its packed items. There is at least one."""
        limits = self._connection.limits
        # An element takes a byte or more. Half leaves room for the options and a page's token.
        room = min(_BATCH_BYTES, limits["max_request"] // 2, limits["max_elements"] // 2)
        most = max(1, min(_BATCH_ITEMS, limits["max_reply"] // 32))
        first = size = 0
        batch: list[bytes] = []
        for packed in map(pack, () if self._items is None else self._items):
            if batch and (size + len(packed) > room or len(batch) == most):
                yield first, batch
                first, size, batch = first + len(batch), 0, []
            batch.append(packed)
            size += len(packed)
        yield first, batch

    def _ask(self, first: int, batch: list[bytes], more: dict[str, object]) -> Any:
        items = [] if self._items is None else [pack_list(batch)]
        try:
            return self._connection.call(
                self.method, [pack(self._index), *items, pack({**self._options, **more})])
        except errors.ServerError as failure:
            # The daemon counts from the start of the batch, and the caller from that of the input.
            failure.message = re.sub(r"\bitem (\d+) of the batch",
                                     lambda found: f"item {first + int(found[1])} of the input",
                                     failure.message, count=1)
            failure.args = (failure.message,)
            raise


class Rows(Iterator[Row], Generic[Row, Count]):
    """The rows of all items, in order. Items are taken and pages fetched as the rows are used."""

    def __init__(self, query: Query, page: Optional[int],
                 rows_of: Callable[[int, Any], Iterable[Row]]) -> None:
        self._query = query
        self._rows = (row for item, part in query.parts(page) for row in rows_of(item, part))
        self._is_used = False

    def __repr__(self) -> str:
        return f"<rows of {self._query.method}: iterate over them, or call counts()>"

    def __next__(self) -> Row:
        self._is_used = True
        return next(self._rows)

    def counts(self) -> list[Count]:
        """In place of iterating: how many rows each item has. The daemon does not list them."""
        if self._is_used:
            raise RuntimeError("these rows are in use already: ask again to count them")
        self._is_used = True
        self._rows.close()
        return list(self._query.answers(count=True))
