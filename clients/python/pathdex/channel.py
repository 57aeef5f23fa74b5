"""Moves a session's bytes through a socket, as far as that goes without waiting."""
import contextlib
import socket
import ssl
from selectors import EVENT_READ, EVENT_WRITE
from typing import Callable, Optional, Sequence

from . import errors
from .session import Session, Settings, State
from .transport import Interest, Opening, Route

_NOT_YET = (BlockingIOError, ssl.SSLWantReadError, ssl.SSLWantWriteError)


class Channel:
    """After `advance`, its owner waits for `interest`, or until the session's `wake_at`."""

    def __init__(self, routes: Sequence[Route], settings: Settings) -> None:
        self.session = Session([route.name for route in routes], settings)
        self.interest: Optional[Interest] = None
        self._routes = routes
        self._route: Optional[Route] = None  # while a connection is open, or being opened
        self._opening: Optional[Opening] = None
        self._socket: Optional[socket.socket] = None

    def advance(self) -> None:
        session = self.session
        if self._socket:
            self._try(self._read)
        session.check_clocks()
        while True:
            if self._is_down():
                self.drop()
            session.dispatch()
            if self._is_down():
                return
            self._try(self._write)
            if not self._is_down():
                return

    def drop(self) -> None:
        """Closes the connection, and leaves the calls to the next."""
        route, self._route = self._route, None
        if route:
            self.session.hang_up()
            self._close_socket()
            try:
                route.closed()
            except errors.ConnectionFailed as failure:
                self.session.fail(failure)

    def disown(self) -> None:
        """In a forked process: closes its copy of the socket, which sends nothing."""
        with contextlib.suppress(ValueError):  # another thread of the parent was opening it
            self._close_socket()
        for route in self._routes:
            route.disown()

    def _close_socket(self) -> None:
        opening, link = self._opening, self._socket
        self._opening = self._socket = self.interest = None
        if link:
            link.close()
        elif opening:
            opening.close()

    def _is_down(self) -> bool:
        return self.session.state is State.DOWN

    def _try(self, transfer: Callable[[socket.socket], None]) -> None:
        try:
            if link := self._socket or self._open():
                transfer(link)
                self.interest = link, EVENT_READ | (EVENT_WRITE if self.session.outgoing else 0)
        except errors.Error as failure:
            self.session.fail(failure)
        except OSError as cause:
            self.session.lose(cause.strerror or str(cause))

    def _open(self) -> Optional[socket.socket]:
        if not self._opening:
            self._route = self._routes[self.session.replica]
            self._opening = self._route.open()
        try:
            self.interest = next(self._opening)
        except StopIteration as opened:
            self._socket = opened.value
        return self._socket

    def _write(self, link: socket.socket) -> None:
        try:
            while self.session.outgoing:
                self.session.wrote(link.send(self.session.outgoing))
        except _NOT_YET:
            pass
        except OSError:
            # A daemon that refuses a request may hang up before its end, and has then said why.
            self._read(link)
            if not self._is_down():
                raise

    def _read(self, link: socket.socket) -> None:
        try:
            while not self._is_down():
                self.session.receive(link.recv(1 << 16))
        except _NOT_YET:
            pass
