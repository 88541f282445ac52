"""The errors that this package raises on purpose."""


class CayleyError(Exception):
    """The base of every error that this package raises on purpose."""


class InvalidInputError(CayleyError, ValueError):
    """An argument or a file is malformed, or beyond a stated limit."""


class NoAnswerError(CayleyError):
    """The question is sound, but the methods tried do not answer it."""


class NotRegularError(NoAnswerError):
    """The insertion encoding that was asked for is not a regular language."""


class LimitError(CayleyError):
    """The work was stopped because it ran out of time or memory."""


class TimeLimitError(LimitError):
    """The work ran out of time."""


class OutOfTimeError(NoAnswerError, TimeLimitError):
    """A search found nothing in the time that it had."""


class MemoryLimitError(LimitError):
    """The work ran out of memory."""


class MissingExtraError(CayleyError, ImportError):
    """An optional dependency is needed and is not installed."""


def missing_extra(purpose: str, package: str, extra: str) -> MissingExtraError:
    """The error that says what to install."""
    return MissingExtraError(
        f"{purpose} needs {package}: run 'pip install {package}', "
        f"or install this package with its '{extra}' extra"
    )
