"""`cadenza template`: a filled-in workbook to start from."""

import os
from argparse import Namespace

from cadenza.cli.common import SUCCESS, UsageError, say
from cadenza.errors import printable
from cadenza.formats.plans import template


def run(arguments: Namespace) -> int:
    path = arguments.file
    kind = os.path.splitext(path)[1].lower()
    if kind not in (".xlsx", ".csv"):
        raise UsageError(f"{path}: a template's name must end in .xlsx or .csv")
    if os.path.lexists(path):
        raise UsageError(f"{path} exists already, and is kept; choose another name")
    (template.write_workbook if kind == ".xlsx" else template.write_operations)(path)
    name = printable(path)
    say(f"Wrote {name}. Put in your own orders, then run:")
    say(f"  cadenza solve {name} --out plan.xlsx --out plan.html")
    return SUCCESS
