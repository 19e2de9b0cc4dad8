"""What netrel raises, and what it warns of."""

from typing import Literal


class NetrelError(Exception):
    """Any error of netrel's. Its message names the cause and the way out.

    `arguments` are the keyword arguments that the message names. If the fault is in a file, that is
    `file`, and `line` may say where.
    """

    arguments: tuple[str, ...] = ()
    file: str | None = None
    line: int | None = None


class InputError(NetrelError, ValueError):
    """The network or an argument is faulty."""


class UnknownVertexError(InputError, LookupError):
    """A terminal, a source or the like is not in the network. `nearest` is a name that is."""

    name: str = ""
    nearest: str | None = None


class FileError(NetrelError, OSError):
    """A file cannot be opened, read or written."""


class LimitError(NetrelError, RuntimeError):
    """The limit on time or memory left no answer, or no exact one."""

    limit: Literal["time", "memory"] | None = None


class InternalError(NetrelError, RuntimeError):
    """A fault in netrel itself."""


class NetrelWarning(UserWarning):
    """Something that puts an answer in doubt."""


class NetrelNote(NetrelWarning):
    """Something that was assumed, and is probably what you meant."""
