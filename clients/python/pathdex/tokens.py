"""Finds the token as the pathdex command does. No message quotes a token file."""
import codecs
import os
from typing import Optional, Union

Path = Union[str, "os.PathLike[str]"]

_ROLES = ("query", "admin", "metrics")


def find_token(token: Optional[str], path: Optional[Path]) -> Optional[str]:
    """The first that there is of: token, path, $PATHDEX_TOKEN_FILE and $PATHDEX_TOKEN."""
    if token is not None:
        return token
    path = path or os.environ.get("PATHDEX_TOKEN_FILE")
    return _read_token(path) if path else os.environ.get("PATHDEX_TOKEN") or None


def _read_token(path: Path) -> str:
    """The first token that may query. A line is a token, perhaps after its role."""
    with open(path, "rb") as file:
        data = file.read()
    is_wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    lines = data.decode("utf-16" if is_wide else "utf-8-sig", "replace").splitlines()
    for number, line in enumerate(lines, 1):
        words = line.partition("#")[0].split()
        if not words:
            continue
        role = words.pop(0).lower() if words[0].lower() in _ROLES else "query"
        if len(words) == 2 and words[1].startswith("indexes="):
            words.pop()
        if len(words) != 1:
            raise ValueError(f"{os.fspath(path)}:{number}: expected a token, alone or after the "
                             "word query, admin or metrics")
        if role != "metrics":
            return words[0]
    raise ValueError(f"{os.fspath(path)}: it holds no token for queries")
