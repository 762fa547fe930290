"""Run the command in this process, or as a process of its own."""

import sys
from typing import NamedTuple

from cadenza.cli import main

COMMAND = [sys.executable, "-m", "cadenza"]


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


def run(capsys, *arguments):
    try:
        status = main([str(argument) for argument in arguments])
    except SystemExit as stop:
        status = stop.code
    return Outcome(status, *capsys.readouterr())


def saved(folder, name, text):
    path = folder / name
    path.write_text(text, encoding="utf-8")
    return path
