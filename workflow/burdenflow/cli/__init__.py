"""The `burdenflow` command. Each subcommand is imported only when it is called, so that help is quick."""

import importlib
import io
import os
import sys
from collections.abc import Sequence

from burdenflow.cli.arguments import parse_arguments
from burdenflow.errors import InputError
from burdenflow.system.startup import collect_garbage_rarely

TROUBLE = {"verify": 2, "diff": 2}  # for these, 1 means "it differs"


def main(argv: Sequence[str] | None = None) -> int:
    collect_garbage_rarely()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace", line_buffering=True)
    arguments = parse_arguments(sys.argv[1:] if argv is None else list(argv))
    from burdenflow.errors import plain_failures

    try:
        with plain_failures():
            return importlib.import_module(f"burdenflow.cli.{arguments.command}").main(arguments)
    except InputError as error:
        print(*error.problems, sep="\n", file=sys.stderr)
        return TROUBLE.get(arguments.command, 1)
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:  # as after `| head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
