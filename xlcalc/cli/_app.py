"""Gather the commands, and run one."""

import gc
import pkgutil
import sys
from importlib import import_module
from typing import Annotated

import typer

from xlcalc import __version__, cli
from xlcalc.cli.output import BAD_INPUT, INTERRUPTED, UNEXPECTED, complain
from xlcalc.cli.processes import noted_interrupts, tune_for_one_job
from xlcalc.errors import XlcalcError
from xlcalc.log import STOPS, explain

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)
for _module in pkgutil.iter_modules(cli.__path__):
    if not _module.name.startswith("_"):
        for _name, _command in getattr(import_module(f"{cli.__name__}.{_module.name}"), "COMMANDS", {}).items():
            app.command(_name)(_command)


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"xlcalc {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[bool, typer.Option("--version", callback=_print_version, help="Print the version.")] = False,
) -> None:
    """Budgets and simulations of wind, solar and storage, for Excel and LibreOffice Calc."""


def run() -> None:
    """Run the command. Whatever goes wrong, it ends in a message and not a traceback."""
    tune_for_one_job()
    interrupts = noted_interrupts()
    try:
        app()
    except STOPS:
        raise
    except BaseException as error:
        # Compiled code that is interrupted may raise an error of its own in place of KeyboardInterrupt.
        if interrupts:
            sys.exit(INTERRUPTED)
        complain(explain(error, "Command"))
        sys.exit(BAD_INPUT if isinstance(error, XlcalcError) else UNEXPECTED)
    finally:
        # Python would otherwise search every object for cycles on its way out.
        gc.freeze()
