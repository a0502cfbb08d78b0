"""What ranktool raises and warns with."""


class RanktoolError(Exception):
    """A failure that the message explains in full. The command exits with 1."""


class InputError(RanktoolError, ValueError):
    """Bad input or options: the message names the place, cause and remedy. Exit code 2."""


class RanktoolWarning(UserWarning):
    """A result was computed, but something about it deserves a look."""
