"""The one exception that a user is meant to read, and helpers that word it."""

import difflib
import errno
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

SHOWN = 5
DISK_FULL = "The disk is full. Free some space and run the same command again: it goes on where it stopped."


class InputError(ValueError):
    """Problems in the user's config or data. Each names its place, its cause and its fix."""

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
        raise InputError(*(f"{place}: {problem}" if place else problem for problem in error.problems)) from None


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
