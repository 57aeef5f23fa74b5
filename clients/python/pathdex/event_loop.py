"""Waits for calls in asyncio's loop."""
import asyncio
import math
import time
from selectors import EVENT_READ, EVENT_WRITE
from typing import Optional

from .calls import Call
from .connection import Change, Connection
from .session import Settings


class LoopConnection(Connection):
    """The loop that last waited for a call watches the socket."""

    _loop: Optional[asyncio.AbstractEventLoop]

    async def wait(self, call: Call) -> Call:
        """Returns the call once it is done. Cancelling the task cancels it."""
        self.notice_fork()
        self._unwatch()
        self._loop = asyncio.get_running_loop()
        done = asyncio.Event()
        call.on_done = done.set
        try:
            self.submit(call)
            if not call.is_done:
                await done.wait()
        finally:
            self.cancel(call)
        return call

    def _start(self, settings: Settings) -> None:
        """After a fork the parent's loop is only forgotten: the two share its epoll set."""
        super()._start(settings)
        self._loop = None
        self._watched: Optional[int] = None
        self._timer: Optional[asyncio.TimerHandle] = None

    def _change(self, change: Change) -> None:
        self.notice_fork()
        self._changes.append(change)
        self._step()

    def _step(self) -> None:
        if not self._is_advancing:
            self._unwatch()  # before the socket may be closed
            self._advance(time.monotonic())
            self._watch()

    def _watch(self) -> None:
        """An idle client is not watched, so that the loop does not keep it alive."""
        session, loop = self._channel.session, self._loop
        if not loop or loop.is_closed() or session.is_idle():
            return
        if interest := self._channel.interest:
            self._watched = interest[0].fileno()
            if interest[1] & EVENT_READ:
                loop.add_reader(self._watched, self._step)
            if interest[1] & EVENT_WRITE:
                loop.add_writer(self._watched, self._step)
        if (wake_at := session.wake_at()) < math.inf:
            self._timer = loop.call_later(wake_at - time.monotonic(), self._step)

    def _unwatch(self) -> None:
        if self._timer:
            self._timer.cancel()
        if self._loop and self._watched is not None:
            self._loop.remove_reader(self._watched)
            self._loop.remove_writer(self._watched)
        self._timer = self._watched = None
