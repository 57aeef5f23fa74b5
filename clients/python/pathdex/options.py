"""Turns the arguments of `connect` and `open_files` into routes, settings and a first call."""
import math
import os
from typing import Optional, Sequence

from .calls import Call, packer
from .session import Settings
from .tokens import Path, find_token
from .transport import DEFAULT_ADDRESS, PrivateRoute, Route, route_to

RETRY, PATIENCE = 15.0, 5.0
_START_SECONDS = 2.0  # for a daemon that was started a moment ago to bind its port

Start = tuple[list[Route], Settings, Call]


def for_server(server: Optional[str], token: Optional[str], token_file: Optional[Path],
               tls_ca: Optional[Path], retry: float, patience: float) -> Start:
    server = server or os.environ.get("PATHDEX_SERVER") or DEFAULT_ADDRESS
    if tls_ca and "tls://" not in server:
        raise ValueError("tls_ca needs a server like tls://HOST:PORT")
    if not patience > 0:
        raise ValueError("patience must be more than 0 seconds")
    tls_ca = tls_ca or os.environ.get("PATHDEX_TLS_CA") or None
    routes = [route_to(address.strip(), tls_ca) for address in server.split(",")]
    token = find_token(token, token_file)
    settings = Settings(None if token is None else packer()(token), retry, patience)
    return routes, settings, Call.of("hello", retry=min(retry, _START_SECONDS))


def for_files(files: Sequence[Path], program: Path) -> Start:
    route = PrivateRoute(os.fspath(program), [os.fspath(file) for file in files])
    return [route], Settings(None, _START_SECONDS, math.inf), Call.of("ping")
