"""An exception for each error code of the protocol."""


class Error(Exception):
    """The base of them all."""


class ConnectionFailed(Error, ConnectionError):
    """No daemon could be reached, or what answered is not one."""


class ServerError(Error):
    """An error with a code. Its text is "code: message"."""

    code = ""
    fault = False  # whether the request was wrong, so that repeating it cannot help

    def __init__(self, message: str) -> None:
        super().__init__(message)
        self.message = message

    def __str__(self) -> str:
        return f"{self.code}: {self.message}"


class UnknownMethod(ServerError):
    """The daemon has no such method."""
    code, fault = "unknown_method", True


class BadArgument(ServerError):
    """A wrong type or value, or an unknown option, vertex or id."""
    code, fault = "bad_argument", True


class NoIndex(ServerError):
    """No index has that name."""
    code, fault = "no_index", True


class WrongKind(ServerError):
    """The method is for another kind of index."""
    code, fault = "wrong_kind", True


class TooLarge(ServerError):
    """One item, or its answer, passes a limit of the daemon."""
    code, fault = "too_large", True


class StalePage(ServerError):
    """The index changed between two pages."""
    code, fault = "stale_page", True


class Denied(ServerError):
    """The token is missing, wrong or too weak, or the daemon's certificate is not trusted."""
    code, fault = "denied", True


class Loading(ServerError):
    """The indexes are not in memory yet."""
    code = "loading"


class Busy(ServerError):
    """The daemon's queue or buffers stayed full."""
    code = "busy"


class Timeout(ServerError):
    """The query's deadline passed, at the daemon or in the client."""
    code = "timeout"


class Cancelled(ServerError):
    """The client cancelled the call, or the daemon gave it up, as it does when it stops."""
    code = "cancelled"


class Internal(ServerError):
    """Anything else, such as no memory."""
    code = "internal"


_BY_CODE = {kind.code: kind for kind in ServerError.__subclasses__()}


def from_wire(error: object) -> Error:
    """The exception for [fault, "code: message"]. A code from a newer daemon is a ServerError."""
    if not (isinstance(error, list) and len(error) == 2 and isinstance(error[1], str)):
        return ConnectionFailed("the server does not answer as pathdexd does")
    code, _, message = error[1].partition(": ")
    raised = _BY_CODE.get(code, ServerError)(message)
    raised.code, raised.fault = code, bool(error[0])
    return raised
