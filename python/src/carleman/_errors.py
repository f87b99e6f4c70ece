"""The package's own warnings and errors. Bad input raises the built-in ValueError."""


class CarlemanWarning(UserWarning):
    """Something may be wrong with data or with a result."""


class UntrustedWarning(CarlemanWarning):
    """A result was returned, but its check shows that it cannot be trusted."""


class JavaNotFoundError(RuntimeError):
    """There is no Java, or it is too old."""
