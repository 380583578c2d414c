"""The ``xlcalc`` command. A module lists its ``COMMANDS``, which import what they need only when run."""

import sys


def main() -> None:
    """Run the command, or say how to mend a Python that cannot start it."""
    try:
        from xlcalc.cli._app import run
    except ImportError as error:
        from xlcalc.environment import library_fault

        sys.exit(f"Error: xlcalc's Python failed. {library_fault(str(error))}")
    run()
