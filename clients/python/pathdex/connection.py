"""What the blocking and the asyncio client share: a channel that belongs to one process."""
import os
import weakref
from abc import ABC, abstractmethod
from collections import deque
from typing import Any, Callable, Sequence

from .calls import Call
from .channel import Channel
from .session import Session, Settings
from .transport import Route

Change = Callable[[Session], None]


class Connection(ABC):
    """No method here waits for the daemon. A subclass adds the way to wait."""

    def __init__(self, routes: Sequence[Route], settings: Settings) -> None:
        self.cancellations = 0  # for a query to notice one between two of its calls
        self._routes = routes
        self._start(settings)
        _ALL.add(self)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._routes, self.settings)

    def __del__(self) -> None:
        self.notice_fork()
        self._channel.drop()

    @property
    def settings(self) -> Settings:
        return self._channel.session.settings

    def submit(self, call: Call) -> Call:
        """Does nothing for a call that this process has submitted already."""
        self._change(lambda session: session.submit(call))
        return call

    def cancel(self, call: Call) -> None:
        if not call.is_done:
            self._change(lambda session: session.cancel(call))

    def cancel_all(self) -> None:
        self.cancellations += 1
        self._change(Session.cancel_all)

    def close(self) -> None:
        self._change(Session.close)

    def notice_fork(self) -> None:
        """In a new process, leaves the socket and the calls to the parent."""
        if self._pid != os.getpid():
            inherited = self._channel
            inherited.disown()
            self._start(self.settings)
            self._channel.session.is_closed = inherited.session.is_closed

    def _start(self, settings: Settings) -> None:
        self._channel = Channel(self._routes, settings)
        self._changes: deque[Change] = deque()
        self._is_advancing = False
        self._pid = os.getpid()

    @abstractmethod
    def _change(self, change: Change) -> None:
        """Queues it, and advances."""

    def _advance(self, now: float) -> None:
        """A signal handler or a finalizer may come here from within. Its change is made next."""
        if self._is_advancing:
            return
        session = self._channel.session
        try:
            self._is_advancing = True
            session.now = now
            while True:
                while self._changes:
                    self._changes.popleft()(session)
                self._channel.advance()
                if not self._changes:
                    break
        except BaseException:  # such as Ctrl-C, after which the stream may lack some bytes
            session.hang_up()
            self._channel.drop()
            raise
        finally:
            self._is_advancing = False


_ALL: "weakref.WeakSet[Connection]" = weakref.WeakSet()


def _after_fork() -> None:
    """A child that kept a copy of a socket would hide the parent's hanging up from the daemon."""
    for connection in list(_ALL):
        connection.notice_fork()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_after_fork)
