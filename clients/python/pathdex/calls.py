"""A request, from its packing to its outcome."""
from typing import Any, Callable, Optional, Sequence, cast

import msgpack

from . import errors


def _plain(value: Any) -> Any:
    """Lets the numbers and arrays of NumPy, and ranges, stand for ints and lists."""
    if hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, range):
        return list(value)
    raise TypeError(f"cannot send a value of the type {type(value).__name__}")


def packer() -> Callable[[object], bytes]:
    """A function that packs values, for one thread."""
    return cast(Callable[[object], bytes],
                msgpack.Packer(default=_plain, unicode_errors="surrogateescape").pack)


def pack_list(packed: Sequence[bytes]) -> bytes:
    return b"".join([b"\xdd", len(packed).to_bytes(4, "big"), *packed])


def timeout_of(options: object) -> Optional[int]:
    """The timeout_ms of a query's options. The daemon refuses a value that is no number."""
    value = options.get("timeout_ms") if isinstance(options, dict) else None
    value = value.tolist() if value is not None and hasattr(value, "tolist") else value
    return value if isinstance(value, int) and value > 0 else None


class Call:
    """`params` are packed already. `retry` replaces the session's number of seconds."""

    def __init__(self, method: str, params: Sequence[bytes], timeout_ms: Optional[int] = None,
                 retry: Optional[float] = None) -> None:
        self.method, self.params = method, params
        self.timeout_ms, self.retry = timeout_ms, retry
        self.is_done = False
        self.on_done: Optional[Callable[[], object]] = None
        self.error: Optional[errors.Error] = None
        self._result: Any = None

    @classmethod
    def of(cls, method: str, *params: object, retry: Optional[float] = None) -> "Call":
        return cls(method, list(map(packer(), params)), timeout_of(params[-1] if params else None),
                   retry)

    def request(self, msgid: int) -> bytes:
        return b"".join([b"\x94\x00\xce", msgid.to_bytes(4, "big"), msgpack.packb(self.method),
                         pack_list(self.params)])

    def finish(self, result: Any, error: Optional[errors.Error]) -> None:
        """The first outcome stands."""
        if not self.is_done:
            self._result, self.error, self.is_done = result, error, True
            if self.on_done:
                self.on_done()

    def result(self) -> Any:
        if self.error:
            raise self.error
        return self._result
