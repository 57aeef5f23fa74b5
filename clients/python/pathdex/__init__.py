"""A client of pathdexd.

    import pathdex

    with pathdex.connect() as client:
        for match in client.mem_find("covid", reads, min_length=12):
            print(match.item, match.query_start, match.path)

The same for asyncio is in pathdex.aio.
"""
from .client import Client, connect, open_files
from .errors import (BadArgument, Busy, Cancelled, ConnectionFailed, Denied, Error, Internal,
                     Loading, NoIndex, ServerError, StalePage, Timeout, TooLarge, UnknownMethod,
                     WrongKind)
from .rows import (Alignment, Containment, LcpString, LocatedMatch, Match, MotifHit, Named,
                   PathsNode, PathStart, Position, StNode, StRecord, Vertex)
from .streams import Rows
from .trees import path, tree

__version__ = "0.1.0"

__all__ = [
    "connect", "open_files", "path", "tree", "Client", "Rows",
    "Alignment", "Containment", "LcpString", "LocatedMatch", "Match", "MotifHit", "Named",
    "PathsNode", "PathStart", "Position", "StNode", "StRecord", "Vertex",
    "Error", "ConnectionFailed", "ServerError", "BadArgument", "Busy", "Cancelled", "Denied",
    "Internal", "Loading", "NoIndex", "StalePage", "Timeout", "TooLarge", "UnknownMethod",
    "WrongKind",
]
