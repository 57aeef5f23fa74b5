"""Waits for calls in the threads that made them. One watches the socket on behalf of all.

Ctrl-C can interrupt threading.Condition while it holds its lock, and other threads then hang.
So this uses only a bare lock and queues, which are written in C.
"""
import contextlib
import selectors
import socket
import threading
import time
from queue import SimpleQueue
from typing import Optional

from .calls import Call
from .connection import Change, Connection
from .session import Settings

# These two have no descriptor of their own that a forked process would share.
_Selector = getattr(selectors, "PollSelector", selectors.SelectSelector)
_LONGEST_WAIT = 3600.0


class BlockingConnection(Connection):
    """Bytes move only while a thread waits, so the session's clock stands still in between."""

    _bell: tuple[socket.socket, ...] = ()  # a pair, through which the watcher is woken

    def __del__(self) -> None:
        super().__del__()
        self._close_bell()

    def wait(self, call: Call) -> Call:
        """Returns the call once it is done. Ctrl-C cancels it."""
        self.notice_fork()
        news: "SimpleQueue[None]" = SimpleQueue()
        try:
            with self._lock:
                if not self._awaited:
                    self._stood_still += time.monotonic() - self._stopped_at
                self._awaited[call] = news
                self.submit(call)
            while not call.is_done:
                if not self._watch(call):
                    news.get()
        finally:
            self._leave(call)
        return call

    def _start(self, settings: Settings) -> None:
        super()._start(settings)
        self._close_bell()
        self._lock = threading.RLock()
        self._awaited: dict[Call, "SimpleQueue[None]"] = {}
        self._watcher: Optional[Call] = None  # the call whose thread watches the socket
        self._stopped_at, self._stood_still = time.monotonic(), 0.0

    def _now(self) -> float:
        return (time.monotonic() if self._awaited else self._stopped_at) - self._stood_still

    def _change(self, change: Change) -> None:
        self.notice_fork()
        with self._lock:
            self._changes.append(change)
            try:
                self._advance(self._now())
            finally:
                self._wake()

    def _watch(self, call: Call) -> bool:
        """Waits for one event and acts on it, unless another thread is doing that."""
        with self._lock:
            if self._watcher:
                return False
            self._watcher = call
            selector, seconds = self._prepare()
        ready = [] if call.is_done else selector.select(seconds)
        with self._lock:
            if any(key.data for key, _ in ready):
                self._bell[0].recv(1 << 16)
            self._watcher = None
            self._advance(self._now())
            self._wake()
        return True

    def _prepare(self) -> tuple[selectors.BaseSelector, float]:
        """What to wait for, and for how long."""
        if not self._bell:
            self._bell = socket.socketpair()
            self._bell[1].setblocking(False)
        selector = _Selector()
        selector.register(self._bell[0].fileno(), selectors.EVENT_READ, True)
        if interest := self._channel.interest:
            selector.register(interest[0].fileno(), interest[1])
        return selector, min(self._channel.session.wake_at() - self._now(), _LONGEST_WAIT)

    def _leave(self, call: Call) -> None:
        with self._lock:
            if self._watcher is call:
                self._watcher = None
            self._awaited.pop(call, None)
            if not self._awaited:
                self._stopped_at = time.monotonic()
            self._wake()
            self.cancel(call)

    def _wake(self) -> None:
        """Those whose call is done, or all if the socket needs a watcher; and the watcher."""
        for call, news in list(self._awaited.items()):
            if (call.is_done or not self._watcher) and news.empty():
                news.put(None)
        if self._watcher and self._bell:
            with contextlib.suppress(BlockingIOError):
                self._bell[1].send(b".")
        elif self._channel.session.is_closed:
            self._close_bell()

    def _close_bell(self) -> None:
        bell, self._bell = self._bell, ()
        for end in bell:
            end.close()
