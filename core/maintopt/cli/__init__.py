"""The `maintopt` command. Results go to standard output, and all else to standard error."""

import argparse
import atexit
import errno
import gc
import io
import os
import sys
from collections.abc import Sequence
from contextlib import suppress

from maintopt.cli import analyze, import_records, plan, report, review, weigh
from maintopt.collecting import few_collections
from maintopt.errors import OUT_OF_MEMORY, InputError
from maintopt.files.disk import remedy_for
from maintopt.version import __version__

COMMANDS = {
    "analyze": analyze,
    "import": import_records,
    "weigh": weigh,
    "plan": plan,
    "review": review,
    "report": report,
}
_READER_GONE = (errno.EPIPE, errno.EINVAL)  # Windows gives the second
_OUTPUT_ERRORS = (*_READER_GONE, errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EIO, errno.EBADF)


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="maintopt", description="When to maintain a part, and how sure that is.")
    parser.add_argument("--version", action="version", version=f"maintopt {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, module in COMMANDS.items():
        # No abbreviations: a flag added later must not change what an existing script means.
        command = commands.add_parser(name, help=module.__doc__, description=module.__doc__, allow_abbrev=False)
        module.add_arguments(command)
        command.set_defaults(run=module.run)
    options = parser.parse_args(arguments)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    atexit.register(gc.freeze)  # the last collections of an ending process take long, and free nothing of use
    try:
        with few_collections():
            options.run(options)
        sys.stdout.flush()
    except InputError as error:
        print(f"maintopt: {error}", file=sys.stderr)
        return 2
    except MemoryError:
        print(f"maintopt: {OUT_OF_MEMORY}", file=sys.stderr)
        return 2
    except OSError as error:
        # Named files explain their own errors, so one with no name is the output's.
        if error.filename is not None or error.errno not in _OUTPUT_ERRORS:
            raise
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or the flush at exit complains again
        if error.errno in _READER_GONE:
            return 1
        with suppress(OSError):
            print(f"maintopt: The output is incomplete: {remedy_for(error)}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    return 0
