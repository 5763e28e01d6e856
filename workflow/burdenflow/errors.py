"""The one exception that a user is meant to read, and helpers that word it."""

import difflib
import errno
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Self

SHOWN = 5
DISK_FULL = "The disk is full. Free some space and run the same command again: it goes on where it stopped."


class Problem(str):
    """A message of the form "place: cause" that keeps its parts, so that the Python API can name an argument instead.

    `places` are files and config keys, from the outermost in. `without_config` words the cause for somebody who has no
    config, and is needed only where the cause itself mentions a key's path.
    """

    places: tuple[str, ...]
    cause: str
    without_config: str

    def __new__(cls, cause: str, *places: str, without_config: str = "") -> Self:
        problem = super().__new__(cls, ": ".join([*places, cause]))
        problem.places, problem.cause, problem.without_config = places, cause, without_config or cause
        return problem

    @classmethod
    def of(cls, message: str) -> "Problem":
        """In a plain message, the place is what stands before the first colon."""
        if isinstance(message, Problem):
            return message
        place, colon, cause = message.partition(": ")
        return cls(cause, place) if colon else cls(message)

    def inside(self, *places: str) -> "Problem":
        return Problem(self.cause, *places, *self.places, without_config=self.without_config)


class InputError(ValueError):
    """Bad arguments, settings or data. All the problems that could be found are reported at once.

    Attributes
    ----------
    problems : tuple of str
        One message for each problem, with its place, its cause and its fix.
    """

    def __init__(self, *problems: str) -> None:
        super().__init__("\n".join(problems))
        self.problems = problems


class Problems:
    """Gathers problems, so that the user sees all of them in one run."""

    def __init__(self) -> None:
        self.found: list[str] = []

    def add(self, *problems: str) -> None:
        self.found.extend(problem for problem in problems if problem not in self.found)

    @contextmanager
    def gathering(self, place: str = "") -> Iterator[None]:
        try:
            with located(place):
                yield
        except InputError as error:
            self.add(*error.problems)

    def raise_any(self) -> None:
        if self.found:
            raise InputError(*self.found)


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put a file name or a config path in front of the problems raised inside."""
    try:
        yield
    except InputError as error:
        places = place.split(": ") if place else []
        raise InputError(*(Problem.of(problem).inside(*places) for problem in error.problems)) from None


@contextmanager
def plain_failures() -> Iterator[None]:
    """Turn a full disk, a lack of memory or a forbidden path into a message with a fix."""
    try:
        yield
    except MemoryError:
        raise InputError("The memory ran out. Run again with --cores 1, or on a machine with more memory.") from None
    except OSError as error:
        if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            raise InputError(DISK_FULL) from None
        if error.errno in (errno.EACCES, errno.EPERM, errno.EROFS, errno.ENOTDIR, errno.EISDIR, errno.EEXIST):
            place = f"{error.filename}: " if error.filename else ""
            raise InputError(f"{place}{error.strerror}. Check that path and its permissions, then run again.") from None
        raise


def listing(items: Iterable[object], most: int = SHOWN) -> str:
    texts = [str(item) for item in items]
    more = f" and {len(texts) - most:,} more" if len(texts) > most else ""
    return ", ".join(texts[:most]) + more


def suggestion(word: str, choices: Iterable[str]) -> str:
    """A sentence with the nearest valid choice, or else the choices."""
    valid: Sequence[str] = list(choices)
    by_case = {choice.casefold(): choice for choice in valid}
    nearest = difflib.get_close_matches(word.casefold(), by_case, n=1)
    if nearest:
        return f"Did you mean '{by_case[nearest[0]]}'?"
    return f"Choose from: {listing(valid, 20)}." if valid else "There is none to choose from."
