"""The ways to a daemon: an address, or a private process."""
import socket
import ssl
import subprocess
from typing import Optional, Protocol, Sequence

from .errors import ConnectionFailed, Denied
from .tokens import Path

DEFAULT_ADDRESS = "127.0.0.1:7739"
CONNECT_SECONDS = 10.0

# A peer that is gone is noticed within a minute, where the system has these options.
_KEEP_ALIVE = {"TCP_KEEPIDLE": 30, "TCP_KEEPINTVL": 10, "TCP_KEEPCNT": 3}


class Route(Protocol):
    name: str

    def open(self) -> socket.socket:
        """A new connection. OSError if another try may succeed."""

    def closed(self) -> None:
        """Told once that connection is closed."""


class UnixRoute:
    def __init__(self, name: str) -> None:
        self.name = name

    def open(self) -> socket.socket:
        link = socket.socket(socket.AF_UNIX)
        try:
            link.settimeout(CONNECT_SECONDS)
            link.connect(self.name.removeprefix("unix:"))
        except BaseException:
            link.close()
            raise
        return link

    def closed(self) -> None:
        pass


class TcpRoute:
    def __init__(self, name: str, ca_file: Optional[Path]) -> None:
        host, _, port = name.removeprefix("tls://").rpartition(":")
        if not (host and "/" not in host and port.isdecimal() and int(port) < 1 << 16):
            raise ValueError(f"{name!r} is not HOST:PORT, like {DEFAULT_ADDRESS} or [::1]:7739, "
                             "or tls://HOST:PORT, or unix:PATH")
        self.name = name
        self._host, self._port = host.removeprefix("[").removesuffix("]"), int(port)
        try:
            self._tls = (ssl.create_default_context(cafile=ca_file)
                         if name.startswith("tls://") else None)
        except OSError as cause:
            raise ValueError(f"{ca_file}: cannot read certificates: {cause}") from cause

    def open(self) -> socket.socket:
        link = socket.create_connection((self._host, self._port), CONNECT_SECONDS)
        link.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        link.setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, 1)
        for option, value in _KEEP_ALIVE.items():
            if hasattr(socket, option):
                link.setsockopt(socket.IPPROTO_TCP, getattr(socket, option), value)
        try:
            return self._tls.wrap_socket(link, server_hostname=self._host) if self._tls else link
        except ssl.SSLCertVerificationError as cause:
            raise Denied(f"{self.name}: its certificate is not trusted: {cause.verify_message}; "
                         "tls_ca names the certificates to trust") from cause

    def closed(self) -> None:
        pass


class PrivateRoute:
    """A pathdexd --stdio. It has no other client to protect, so its limits are wide open."""

    _FLAGS = ("--stdio", "--quiet", "--max-request=2G", "--max-reply=2G", "--max-buffers=1T",
              "--max-elements=1000000000", "--timeout-ms=0", "--shutdown-ms=0")

    def __init__(self, program: str, files: Sequence[str]) -> None:
        self.name = program
        self._command = [program, *self._FLAGS, "--", *files]
        self._process: Optional["subprocess.Popen[bytes]"] = None

    def open(self) -> socket.socket:
        ours, theirs = socket.socketpair()
        with theirs:
            try:
                # In a session of its own, so that Ctrl-C reaches only this program.
                self._process = subprocess.Popen(self._command, stdin=theirs.fileno(),
                                                 stdout=theirs.fileno(), stderr=subprocess.PIPE,
                                                 start_new_session=True)
            except OSError as cause:
                ours.close()
                raise ConnectionFailed(f"cannot start {self.name}: {cause.strerror}; put pathdexd "
                                       "in PATH, or give its path as program=") from cause
        return ours

    def closed(self) -> None:
        """Ends the process, and raises what it said if it had failed."""
        process, self._process = self._process, None
        if process:
            process.terminate()
            said = process.communicate()[1].decode(errors="replace").strip()
            if said and process.returncode != 0:
                raise ConnectionFailed(said)


def route_to(address: str, ca_file: Optional[Path]) -> Route:
    if address.startswith("unix:"):
        return UnixRoute(address)
    if address.endswith(".pdx"):
        raise ValueError(f"{address!r} is an index and no address: use pathdex.open_files")
    return TcpRoute(address, ca_file)
