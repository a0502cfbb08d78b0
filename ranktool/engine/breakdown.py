"""How a fit says that it has failed."""


class BreakdownError(ArithmeticError):
    """A sweep gave a precision that is not a positive, finite number. The argument is its number."""


class NoSolutionError(ArithmeticError):
    """The conjugate gradients reached their limit."""
