"""Results go to standard output. Progress, warnings and errors go to standard error."""

import json
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TextIO

from xlcalc.errors import XlcalcError

UNEXPECTED = 1
BAD_INPUT = 2
INTERRUPTED = 130


def say(message: str, stream: TextIO | None = None) -> None:
    """Print a line, even where the console cannot show one of its letters."""
    stream = stream or sys.stdout
    encoding = stream.encoding or "utf-8"
    print(message.encode(encoding, "replace").decode(encoding), file=stream)


def complain(message: str) -> None:
    say(f"Error: {message}", sys.stderr)


def warn(message: str) -> None:
    say(f"Warning: {message}", sys.stderr)


def print_json(content: Any) -> None:
    print(json.dumps(content, indent=2, default=str, allow_nan=False))


@contextmanager
def progress_line() -> Iterator[Callable[[str], None]]:
    """A spinner with a changing text, on a terminal."""
    if not sys.stderr.isatty():
        yield lambda _: None
        return
    from rich.console import Console
    from rich.text import Text

    with Console(stderr=True).status("Starting") as status:
        yield lambda text: status.update(Text(text))


@contextmanager
def naming(path: Path) -> Iterator[None]:
    """Put the file's name before any error about it."""
    try:
        yield
    except XlcalcError as error:
        raise XlcalcError(f"{path}: {error}") from error
