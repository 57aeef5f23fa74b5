"""One call at a time over MessagePack-RPC, sent again where a daemon is lost, loading or busy."""
import contextlib
import socket
import threading
import time
from typing import Any, Optional, Sequence

import msgpack

from . import errors
from .transport import Route

_FIRST_PAUSE, _LONGEST_PAUSE = 0.005, 0.25


def _plain(value: Any) -> Any:
    """Lets the numbers and arrays of NumPy, and ranges, stand for ints and lists."""
    if hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, range):
        return list(value)
    raise TypeError(f"cannot send a value of the type {type(value).__name__}")


def pack(value: object) -> bytes:
    return bytes(msgpack.packb(value, default=_plain, unicode_errors="surrogateescape"))


def pack_list(packed: Sequence[bytes]) -> bytes:
    return b"".join([b"\xdd", len(packed).to_bytes(4, "big"), *packed])


class Connection:
    """Calls take turns, so threads may share it."""

    def __init__(self, routes: Sequence[Route], token: Optional[str], retry: float) -> None:
        self.token = token
        self.limits: dict[str, int] = {}  # of the daemon last reached
        self._routes = list(routes)  # the first is in use, or is the next to try
        self._retry = retry
        self._lock = threading.Lock()
        self._socket: Optional[socket.socket] = None
        self._unpacker: Any = None
        self._msgid = 0
        self._is_closed = False

    def close(self) -> None:
        with self._lock:
            self._is_closed = True
            with contextlib.suppress(errors.ConnectionFailed):
                self._drop()

    def call(self, method: str, params: Sequence[bytes], retry: Optional[float] = None) -> Any:
        """`params` are packed already. `retry` replaces the usual number of seconds."""
        with self._lock:
            if self._is_closed:
                raise errors.ConnectionFailed("the client is closed")
            return self._insist(method, params, self._retry if retry is None else retry)

    def _insist(self, method: str, params: Sequence[bytes], seconds: float) -> Any:
        deadline: Optional[float] = None
        pause, untried = _FIRST_PAUSE, len(self._routes)
        while True:
            try:
                return self._attempt(method, params)
            except (errors.Loading, errors.Busy, errors.Cancelled, _Lost) as failure:
                if deadline is None or isinstance(failure, errors.Loading):
                    deadline = time.monotonic() + seconds
                is_over = seconds <= 0 or time.monotonic() > deadline
                if len(self._routes) > 1:
                    self._drop()
                    self._routes.append(self._routes.pop(0))
                untried -= 1
                if untried > 0:
                    continue
                if is_over and isinstance(failure, _Lost):
                    raise errors.ConnectionFailed(str(failure)) from failure.__cause__
                if is_over:
                    raise
            time.sleep(pause)
            pause = min(2 * pause, _LONGEST_PAUSE)

    def _attempt(self, method: str, params: Sequence[bytes]) -> Any:
        route = self._routes[0]
        in_step = False
        try:
            link = self._socket or self._dial(route)
            in_step = True
            return self._exchange(link, method, params)
        except errors.ServerError as failure:
            # After a request past its limits, the daemon hangs up.
            if not in_step or isinstance(failure, errors.TooLarge):
                self._drop()
            raise
        except errors.ConnectionFailed:
            self._drop()
            raise
        except OSError as cause:
            self._drop()
            verb = "lost" if in_step else "cannot reach"
            raise _Lost(f"{verb} pathdexd at {route.name}: {cause.strerror or cause}") from cause
        except BaseException:  # such as Ctrl-C: the answer must not be taken for the next one
            self._drop()
            raise

    def _dial(self, route: Route) -> socket.socket:
        link = self._socket = route.open()
        self._unpacker = msgpack.Unpacker(max_buffer_size=0, unicode_errors="surrogateescape")
        if self.token is not None:
            self._exchange(link, "auth", [pack(self.token)])
        self.limits = self._exchange(link, "hello", [])["limits"]
        link.settimeout(None)
        return link

    def _drop(self) -> None:
        link, self._socket = self._socket, None
        if link:
            link.close()
            self._routes[0].closed()

    def _exchange(self, link: socket.socket, method: str, params: Sequence[bytes]) -> Any:
        self._msgid = self._msgid % 0x7fffffff + 1
        request = pack_list([pack(0), pack(self._msgid), pack(method), pack_list(params)])
        if len(request) > self.limits.get("max_request", len(request)):
            raise errors.TooLarge(f"the request takes {len(request)} bytes, but the daemon's "
                                  f"max_request is {self.limits['max_request']}")
        # A daemon that refuses a request may hang up before its end, and has then said why.
        with contextlib.suppress(BrokenPipeError, ConnectionResetError):
            link.sendall(request)
        response = self._receive(link)
        if not (isinstance(response, list) and len(response) == 4
                and response[:2] == [1, self._msgid]):
            raise errors.ConnectionFailed(
                f"the server at {self._routes[0].name} does not answer as pathdexd does")
        if response[2] is not None:
            raise errors.from_wire(response[2])
        return response[3]

    def _receive(self, link: socket.socket) -> object:
        """The next message, or None for bytes that are none."""
        while True:
            try:
                return self._unpacker.unpack()
            except msgpack.OutOfData:
                pass
            except ValueError:
                return None
            data = link.recv(1 << 18)
            if not data:
                raise ConnectionResetError("it closed the connection" + (
                    "" if self.limits else "; it may have too many clients"))
            self._unpacker.feed(data)


class _Lost(Exception):
    """A connection failed, and another may not."""
