"""The blocking client's way through a plan, and its iterator over rows."""
import contextlib
from itertools import chain, count
from typing import Any, Callable, Generator, Generic, Iterable, Iterator, Optional, TypeVar, cast

from .batches import Part, Plan, Query
from .blocking import BlockingConnection
from .calls import Call

Row = TypeVar("Row")
Count = TypeVar("Count")


def parts_of(query: Query, plan: Plan) -> Generator[Part, None, None]:
    with contextlib.closing(plan):
        for step in plan:
            if isinstance(step, Call):
                cast(BlockingConnection, query.connection).wait(step)
            else:
                yield step


def answers_of(query: Query, **more: object) -> list[Any]:
    return [answer for part in parts_of(query, query.answers(**more)) for answer in part.answers]


def rows_in(part: Part, rows_of: Callable[[int, Any], Iterable[Row]]) -> Iterator[Row]:
    return chain.from_iterable(map(rows_of, count(part.first), part.answers))


class Rows(Iterator[Row], Generic[Row, Count]):
    """The rows of all items, in order. Items are taken and pages fetched a little ahead of use."""

    def __init__(self, query: Query, page: Optional[int],
                 rows_of: Callable[[int, Any], Iterable[Row]]) -> None:
        self._query, self._page, self._rows_of = query, page, rows_of
        self._parts = parts_of(query, query.pages(page))
        self._rows = chain.from_iterable(rows_in(part, rows_of) for part in self._parts)
        self._is_used = False

    def __repr__(self) -> str:
        return f"<rows of {self._query.method}: iterate over them, or call counts()>"

    def __next__(self) -> Row:
        self._is_used = True
        return next(self._rows)

    def close(self) -> None:
        """Gives up the rest, and cancels what was asked for ahead."""
        self._is_used = True
        self._parts.close()
        self._rows = chain()

    def counts(self) -> list[Count]:
        """In place of iterating: how many rows each item has. The daemon does not list them."""
        if self._is_used:
            raise RuntimeError("these rows are in use already: ask again to count them")
        self.close()
        return answers_of(self._query, count=True)
