"""`cadenza minizinc install`: make the solver known to MiniZinc."""

from argparse import Namespace
from pathlib import Path

from cadenza.cli.common import SUCCESS, say
from cadenza.errors import printable
from cadenza.flatzinc.install import install


def run(arguments: Namespace) -> int:
    path = install(None if arguments.dir is None else Path(arguments.dir))
    say(printable(f"registered {path}"))
    if arguments.dir is not None:
        say(printable(f"MiniZinc finds it if MZN_SOLVER_PATH names {path.parent.absolute()}"))
    return SUCCESS
