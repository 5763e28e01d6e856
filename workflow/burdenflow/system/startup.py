"""Quicker short-lived processes."""

import atexit
import gc


def collect_garbage_rarely() -> None:
    """Imports make millions of lasting objects. Searching them for garbage again and again, and at exit, is wasted."""
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
