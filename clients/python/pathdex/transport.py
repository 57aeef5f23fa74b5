"""The ways to a daemon: an address, or a private process. Opening one never blocks."""
import contextlib
import errno
import os
import socket
import ssl
import subprocess
import threading
from selectors import EVENT_READ, EVENT_WRITE
from typing import Any, Generator, Optional, Sequence

from .errors import ConnectionFailed, Denied
from .tokens import Path

DEFAULT_ADDRESS = "127.0.0.1:7739"

Interest = tuple[socket.socket, int]  # a socket, and the events to wait for
Opening = Generator[Interest, None, socket.socket]  # it may be resumed before those events

# A peer that is gone is noticed within a minute, where the system has these options.
_KEEP_ALIVE = {"TCP_KEEPIDLE": 30, "TCP_KEEPINTVL": 10, "TCP_KEEPCNT": 3}
_EXIT_SECONDS = 1.0


class Route:
    """A copy, or a pickled one, leads to the same indexes and shares nothing that is open."""

    name: str

    def open(self) -> Opening:
        """A new connection that does not block. OSError if another try may succeed."""
        raise NotImplementedError

    def closed(self) -> None:
        """Told once that connection is closed."""

    def disown(self) -> None:
        """Told in a forked process, which must leave the parent's connection alone."""


def _connect(family: int, address: Any) -> Opening:
    link = socket.socket(family)
    try:
        link.setblocking(False)
        while (code := link.getsockopt(socket.SOL_SOCKET, socket.SO_ERROR)
               or link.connect_ex(address)) in (errno.EINPROGRESS, errno.EALREADY):
            yield link, EVENT_WRITE
        if code not in (0, errno.EISCONN):
            raise OSError(code, os.strerror(code))
    except BaseException:
        link.close()
        raise
    return link


def _resolve(host: str, port: int) -> Generator[Interest, None, list[Any]]:
    """A name is looked up in a thread, since the system's resolver takes no deadline."""
    with contextlib.suppress(OSError, UnicodeError):
        return socket.getaddrinfo(host, port, type=socket.SOCK_STREAM, flags=socket.AI_NUMERICHOST)
    outcome: list[Any] = []
    ours, theirs = socket.socketpair()

    def look_up() -> None:
        with theirs, contextlib.suppress(OSError):
            try:
                outcome.append(socket.getaddrinfo(host, port, type=socket.SOCK_STREAM))
            except (OSError, UnicodeError) as cause:
                outcome.append(OSError(*cause.args[:2]))
            theirs.send(b".")

    with ours:
        threading.Thread(target=look_up, daemon=True).start()
        while not outcome:
            yield ours, EVENT_READ
    if isinstance(outcome[0], OSError):
        raise outcome[0]
    return list(outcome[0])


class UnixRoute(Route):
    def __init__(self, name: str) -> None:
        self.name = name

    def open(self) -> Opening:
        return _connect(socket.AF_UNIX, self.name.removeprefix("unix:"))


class TcpRoute(Route):
    def __init__(self, name: str, ca_file: Optional[Path]) -> None:
        host, _, port = name.removeprefix("tls://").rpartition(":")
        if not (host and "/" not in host and port.isdecimal() and int(port) < 1 << 16):
            raise ValueError(f"{name!r} is not HOST:PORT, like {DEFAULT_ADDRESS} or [::1]:7739, "
                             "or tls://HOST:PORT, or unix:PATH")
        self.name = name
        self._host, self._port = host.removeprefix("[").removesuffix("]"), int(port)
        self._ca_file = os.path.abspath(ca_file) if ca_file else None
        try:
            self._tls = (ssl.create_default_context(cafile=ca_file)
                         if name.startswith("tls://") else None)
        except OSError as cause:
            raise ValueError(f"{ca_file}: cannot read certificates: {cause}") from cause

    def __reduce__(self) -> tuple[Any, ...]:
        return TcpRoute, (self.name, self._ca_file)

    def open(self) -> Opening:
        link = yield from self._reach()
        try:
            link.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            link.setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, 1)
            for option, value in _KEEP_ALIVE.items():
                if hasattr(socket, option):
                    link.setsockopt(socket.IPPROTO_TCP, getattr(socket, option), value)
            if self._tls:
                link = self._tls.wrap_socket(link, server_hostname=self._host,
                                             do_handshake_on_connect=False)
                yield from self._shake_hands(link)
        except BaseException:
            link.close()
            raise
        return link

    def _reach(self) -> Opening:
        *others, last = yield from _resolve(self._host, self._port)
        for family, *_, address in others:
            with contextlib.suppress(OSError):
                return (yield from _connect(family, address))
        return (yield from _connect(last[0], last[-1]))

    def _shake_hands(self, link: ssl.SSLSocket) -> Generator[Interest, None, None]:
        while True:
            try:
                return link.do_handshake()
            except ssl.SSLWantReadError:
                yield link, EVENT_READ
            except ssl.SSLWantWriteError:
                yield link, EVENT_WRITE
            except ssl.SSLCertVerificationError as cause:
                raise Denied(f"{self.name}: its certificate is not trusted: {cause.verify_message}"
                             "; tls_ca names the certificates to trust") from cause


class PrivateRoute(Route):
    """A pathdexd --stdio. It has no other client to protect, so its limits are wide open."""

    _FLAGS = ("--stdio", "--quiet", "--max-request=2G", "--max-reply=2G", "--max-buffers=1T",
              "--max-elements=1000000000", "--timeout-ms=0", "--shutdown-ms=0")

    def __init__(self, program: str, files: Sequence[str]) -> None:
        # Another process may start its own daemon from another folder.
        self.name = os.path.abspath(program) if os.sep in program else program
        self._files = [os.path.join(os.getcwd(), file) for file in files]
        self._process: Optional["subprocess.Popen[bytes]"] = None

    def __reduce__(self) -> tuple[Any, ...]:
        return PrivateRoute, (self.name, self._files)

    def open(self) -> Opening:
        yield from ()  # there is nothing to wait for
        ours, theirs = socket.socketpair()
        with theirs:
            try:
                # In a session of its own, so that Ctrl-C reaches only this program.
                self._process = subprocess.Popen([self.name, *self._FLAGS, "--", *self._files],
                                                 stdin=theirs.fileno(), stdout=theirs.fileno(),
                                                 stderr=subprocess.PIPE, start_new_session=True)
            except OSError as cause:
                ours.close()
                raise ConnectionFailed(f"cannot start {self.name}: {cause.strerror}; put pathdexd "
                                       "in PATH, or give its path as program=") from cause
        ours.setblocking(False)
        return ours

    def closed(self) -> None:
        """Ends the process, and raises what it said if it had failed."""
        process, self._process = self._process, None
        if not process:
            return
        process.terminate()
        try:
            said = process.communicate(timeout=_EXIT_SECONDS)[1]
        except subprocess.TimeoutExpired:
            process.kill()
            said = process.communicate()[1]
        if said.strip() and process.returncode != 0:
            raise ConnectionFailed(said.decode(errors="replace").strip())

    def disown(self) -> None:
        process, self._process = self._process, None
        if process and process.stderr:
            process.stderr.close()
            process.returncode = 0  # only the parent can wait for it


def route_to(address: str, ca_file: Optional[Path]) -> Route:
    if address.startswith("unix:"):
        return UnixRoute(address)
    if address.endswith(".pdx"):
        raise ValueError(f"{address!r} is an index and no address: use pathdex.open_files")
    return TcpRoute(address, ca_file)
