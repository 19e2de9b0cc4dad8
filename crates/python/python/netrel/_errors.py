"""What netrel raises, and what it warns of."""


class NetrelError(Exception):
    """Any error of netrel's. Its message names the cause and the way out."""


class InputError(NetrelError, ValueError):
    """The network or an argument is faulty."""


class UnknownVertexError(InputError, LookupError):
    """A terminal, a source or the like is not in the network."""


class FileError(NetrelError, OSError):
    """A file cannot be opened, read or written."""


class LimitError(NetrelError, RuntimeError):
    """The limit on time or memory left no answer, or no exact one."""


class InternalError(NetrelError, RuntimeError):
    """A fault in netrel itself."""


class NetrelWarning(UserWarning):
    """Something that puts an answer in doubt."""


class NetrelNote(NetrelWarning):
    """Something that was assumed, and is probably what you meant."""
