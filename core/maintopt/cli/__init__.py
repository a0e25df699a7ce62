"""The `maintopt` command. Results go to standard output, and all else to standard error."""

import argparse
import io
import os
import sys
from collections.abc import Sequence

from maintopt.cli import analyze, import_records, plan, report, weigh
from maintopt.errors import InputError
from maintopt.version import __version__

COMMANDS = {"analyze": analyze, "import": import_records, "weigh": weigh, "plan": plan, "report": report}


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
    try:
        options.run(options)
        sys.stdout.flush()
    except InputError as error:
        print(f"maintopt: {error}", file=sys.stderr)
        return 2
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or the flush at exit complains again
        return 1
    except KeyboardInterrupt:
        return 130
    return 0
