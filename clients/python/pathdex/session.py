"""The protocol without I/O: msgids, the greeting, deadlines, pings, retries and replicas.

Its owner reports the time and what happens to the connection, and sends the bytes of `outgoing`.
"""
import copy
import heapq
import math
from collections import deque
from enum import Enum
from typing import Any, NamedTuple, Optional, Sequence

import msgpack

from . import errors
from .calls import Call
from .retries import Retries

BY_CLIENT = "the client cancelled the call"

_FIRST_PAUSE, _LONGEST_PAUSE = 0.005, 0.25
_GRACE = 0.9  # seconds for the daemon's own timeout to arrive, which says more
_PASSING = (errors.Loading, errors.Busy, errors.Cancelled)


class Settings(NamedTuple):
    """What a session in another process starts from."""
    token: Optional[bytes]  # packed
    retry: float
    patience: float  # infinite for a daemon that is never given up
    limits: dict[str, int] = {}  # these two of the daemon last reached
    threads: int = 1


class State(Enum):
    DOWN = 0  # the owner closes the connection, if it has one
    GREETING = 1  # the owner opens one, if it has none
    READY = 2


class Session:
    """Every call that is submitted is finished in the end, with a result or an error."""

    def __init__(self, replicas: Sequence[str], settings: Settings) -> None:
        self.settings = settings
        self.state = State.DOWN
        self.replica = 0  # the one in use, or the next to try
        self.outgoing = bytearray()
        self.is_closed = False
        self.now = 0.0
        self._replicas = replicas
        self._calls: dict[Call, Retries] = {}  # all that are unfinished
        self._unsent: deque[Call] = deque()
        self._sent: dict[int, Call] = {}  # with the greeting, pings and cancels
        self._deadlines: list[tuple[float, int, Call]] = []
        self._msgid = 0
        self._unpacker: Any = None
        self._pause, self._resume_at = _FIRST_PAUSE, -math.inf
        self._silent_since = 0.0
        self._is_pinged = self._may_hang_up = False
        self._room = math.inf  # how many requests at once a busy daemon took

    def submit(self, call: Call) -> None:
        if self.is_closed:
            call.finish(None, errors.ConnectionFailed("the client is closed"))
        if call.is_done or call in self._calls:
            return
        seconds = self.settings.retry if call.retry is None else call.retry
        self._calls[call] = Retries(seconds, len(self._replicas))
        self._unsent.append(call)
        if call.timeout_ms:
            deadline = self.now + call.timeout_ms / 1000 + _GRACE
            heapq.heappush(self._deadlines, (deadline, id(call), call))

    def cancel(self, call: Call, error: Optional[errors.Error] = None) -> None:
        """The call fails at once, and the daemon is told to stop working on it."""
        self._finish(call, None, error or errors.Cancelled(BY_CLIENT))
        for msgid in [msgid for msgid, sent in self._sent.items() if sent is call]:
            self._send(Call.of("cancel", msgid))

    def cancel_all(self) -> None:
        for call in list(self._calls):
            self.cancel(call)

    def close(self) -> None:
        self.is_closed = True
        self.fail(errors.ConnectionFailed("the client is closed"))

    def fail(self, error: errors.Error) -> None:
        """Ends the connection and every call, where another try cannot help."""
        for call in list(self._calls):
            self._finish(call, None, copy.copy(error))
        self.hang_up()

    def hang_up(self) -> None:
        """Ends the connection. Its calls go to the next, at no cost to their retries."""
        self.state = State.DOWN
        self.outgoing = bytearray()
        self._sent = {}
        self._calls = {call: retries for call, retries in self._calls.items() if not call.is_done}
        self._unsent = deque(self._calls)
        self._is_pinged = self._may_hang_up = False
        for retries in self._calls.values():
            retries.sent_at = None

    def lose(self, why: str) -> None:
        """The connection broke, or could not be made."""
        verb = "lost" if self.state is State.READY else "cannot reach"
        if not self._may_hang_up:
            self._retry(list(self._calls), errors.ConnectionFailed(
                f"{verb} pathdexd at {self._replicas[self.replica]}: {why}"))
        self.hang_up()

    def wrote(self, count: int) -> None:
        del self.outgoing[:count]
        if self.outgoing:  # a long request is still being taken, and no ping can pass it
            self._hear()

    def receive(self, data: bytes) -> None:
        """No bytes mean the end of the stream."""
        if not data:
            self.lose("it closed the connection" + (
                "" if self.settings.limits else "; it may have too many clients"))
            return
        self._hear()
        self._unpacker.feed(data)
        while self.state is not State.DOWN:
            try:
                message = self._unpacker.unpack()
            except msgpack.OutOfData:
                return
            except ValueError:
                message = None
            self._take(message)

    def check_clocks(self) -> None:
        """Acts on the deadlines that have passed. What has arrived must be received first."""
        while self._deadlines and (self._deadlines[0][0] <= self.now
                                   or self._deadlines[0][2].is_done):
            call = heapq.heappop(self._deadlines)[2]
            if not call.is_done:
                self.cancel(call, errors.Timeout(
                    f"no answer came within the {call.timeout_ms} ms of timeout_ms"))
        if self.now < self._patience_ends():
            return
        if self.state is State.GREETING or self._is_pinged:
            self.lose(f"it did not answer within {self.settings.patience:g} s")
        else:
            self._send(Call.of("ping"))
            self._is_pinged, self._silent_since = True, self.now

    def dispatch(self) -> None:
        """Asks for a connection, or fills `outgoing`, for the calls whose turn has come."""
        if self.now < self._resume_at:
            return
        if self.state is State.DOWN and self._calls:
            self._greet()
        # A daemon does not read from a full pipeline, so one place is left for a ping or a cancel.
        room = min(self._room, max(1, self.settings.limits.get("max_pipeline", math.inf) - 1))
        while self.state is State.READY and self._unsent and len(self._sent) < room:
            call = self._unsent.popleft()
            if not call.is_done:
                self._calls[call].sent_at = self.now
                self._send(call)

    def is_idle(self) -> bool:
        return not (self._calls or self._sent)

    def wake_at(self) -> float:
        """When there is something to do even if no byte comes. It may be infinite."""
        if self.state is State.DOWN and self._calls and self._resume_at <= self.now:
            return self.now
        return min(self._patience_ends(), self._deadlines[0][0] if self._deadlines else math.inf,
                   self._resume_at if self._unsent and self._resume_at > self.now else math.inf)

    def _patience_ends(self) -> float:
        cannot_ping = self.state is State.READY and self.settings.limits.get("max_pipeline") == 1
        if not self._sent or cannot_ping:
            return math.inf
        return self._silent_since + self.settings.patience

    def _hear(self) -> None:
        if self.state is State.READY:  # the greeting has one deadline for all of it
            self._is_pinged, self._silent_since = False, self.now

    def _greet(self) -> None:
        self.state = State.GREETING
        self._unpacker = msgpack.Unpacker(max_buffer_size=0, unicode_errors="surrogateescape")
        if self.settings.token is not None:
            self._send(Call("auth", [self.settings.token]))
        self._send(Call("hello", []))

    def _send(self, call: Call) -> None:
        self._msgid = self._msgid % 0x7fffffff + 1
        request = call.request(self._msgid)
        most = self.settings.limits.get("max_request", math.inf)
        if len(request) > most and call in self._calls:
            self._finish(call, None, errors.TooLarge(
                f"the request takes {len(request)} bytes, but the daemon's max_request is {most}"))
            return
        if not self._sent:
            self._silent_since = self.now
        self._sent[self._msgid] = call
        self.outgoing += request

    def _take(self, message: Any) -> None:
        if not (isinstance(message, list) and len(message) == 4 and message[0] == 1
                and isinstance(message[1], int) and message[1] in self._sent):
            self._fail_as_stranger()
            return
        call = self._sent.pop(message[1])
        error = None if message[2] is None else errors.from_wire(message[2])
        # After a request past its limits the daemon hangs up, which is no fault of other calls.
        self._may_hang_up |= isinstance(error, errors.TooLarge)
        if self.state is State.GREETING:
            self._take_greeting(call, message[3], error)
        elif call in self._calls:
            self._take_answer(call, message[3], error)

    def _fail_as_stranger(self) -> None:
        self.fail(errors.ConnectionFailed(
            f"the server at {self._replicas[self.replica]} does not answer as pathdexd does"))

    def _take_greeting(self, call: Call, result: Any, error: Optional[errors.Error]) -> None:
        if isinstance(error, _PASSING):
            self._retry(list(self._calls), error)
            self.hang_up()
        elif error:
            self.fail(error)
        elif call.method == "hello" and not (isinstance(result, dict) and "limits" in result):
            self._fail_as_stranger()
        elif call.method == "hello":
            self.settings = self.settings._replace(limits=result["limits"],
                                                   threads=result.get("threads", 1))
            self.state = State.READY

    def _take_answer(self, call: Call, result: Any, error: Optional[errors.Error]) -> None:
        if isinstance(error, errors.Busy) and any(map(self._calls.get, self._sent.values())):
            self._room = len(self._sent)  # this client's own calls may be what fills the queue
            self._calls[call].sent_at = None
            self._unsent.appendleft(call)
        elif isinstance(error, _PASSING):
            self._unsent.appendleft(call)
            self._retry([call], error)
        else:
            if call.method == "auth" and not error:
                self.settings = self.settings._replace(token=call.params[0])
            self._pause = _FIRST_PAUSE
            self._finish(call, result, error)

    def _retry(self, calls: list[Call], error: errors.Error) -> None:
        """Fails those that have no try left, and turns to the next replica."""
        for call in calls:
            if not self._calls[call].allow_another(self.now,
                                                   isinstance(error, errors.ConnectionFailed),
                                                   isinstance(error, errors.Loading)):
                self._finish(call, None, copy.copy(error))
        if self._calls and all(retries.untried <= 0 for retries in map(self._calls.get, calls)
                               if retries):
            self._resume_at = self.now + self._pause
            self._pause = min(2 * self._pause, _LONGEST_PAUSE)
        if len(self._replicas) > 1:
            self.replica = (self.replica + 1) % len(self._replicas)
            self.hang_up()

    def _finish(self, call: Call, result: Any, error: Optional[errors.Error]) -> None:
        call.finish(result, error)
        self._calls.pop(call, None)
        if not self._calls:
            self._room = math.inf
