"""The command's options."""

from argparse import SUPPRESS, Action, ArgumentParser, ArgumentTypeError, HelpFormatter
from collections.abc import Callable
from typing import Any, NoReturn

from cadenza.cli.common import BAD_INPUT, complain, say
from cadenza.formats.recognition import FORMATS
from cadenza.solving.options import SEARCHES

VERSION = "1.0.0"  # pyproject.toml reads it here; asking the installation would slow the start
OUT_HELP = "save the plan as .xlsx, .html, .csv, .json, .png, .svg or .pdf; may be repeated"
OBJECTIVES_HELP = (
    "lateness, makespan, late-orders, flow-time or changeovers, or several with commas"
)
EXIT_STATUSES = "Exit status: 0 with a schedule, 1 infeasible, 2 bad input, 3 none found in time."


class Parser(ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        # Asking for the terminal's width would import shutil on every run.
        super().__init__(
            formatter_class=lambda prog: HelpFormatter(prog, width=80),
            allow_abbrev=False,
            **settings,
        )

    def error(self, message: str) -> NoReturn:
        self.exit(complain(f"{message} (see {self.prog} --help)", BAD_INPUT))


class ShowVersion(Action):
    def __call__(self, parser: ArgumentParser, *_: object, **__: object) -> None:
        say(f"cadenza {VERSION}")
        parser.exit()


def parser() -> ArgumentParser:
    top = Parser(prog="cadenza", description="A constraint solver for scheduling.")
    top.add_argument(
        "--version", action=ShowVersion, nargs=0, default=SUPPRESS, help="print the version"
    )
    commands = top.add_subparsers(dest="command", required=True, metavar="COMMAND", prog="cadenza")

    solve = commands.add_parser("solve", help="find the best schedule", epilog=EXIT_STATUSES)
    option = _with_model(solve)
    option("--out", action="append", default=[], metavar="OUT", help=OUT_HELP)
    option("--previous", metavar="PLAN", help="keep what has started in it, and move little else")
    option("--now", metavar="TIME", help="nothing new starts before this, as in '2027-03-02 10:00'")
    option("--time-limit", type=seconds, metavar="S", help="seconds for the whole command")
    option("--gap", type=share, metavar="G", help="stop this near the bound, such as 0.02 or 2%%")
    option("--log", action="store_true", help="print the course of the search on standard error")
    option("--workers", type=whole(1), metavar="N", help="processes to use (default: all cores)")
    option("--seed", type=whole(0), default=0, metavar="K", help="random seed (default: 0)")
    option("--search", metavar="NAME", help=f"{', '.join(SEARCHES)} (default: its own strategy)")
    option("--cluster", metavar="ADDRESS", help="solve on this dask.distributed scheduler")
    option("--gantt", metavar="OUT", help="save a Gantt chart, such as plan.png or plan.svg")

    bound = commands.add_parser("bound", help="compute a lower bound on the objective")
    option = _with_model(bound)
    option("--rules", type=names, metavar="A,B,C", help="use exactly these filtering rules")
    option("--shave", action="store_true", help="also shave the tasks' time windows")
    option("--time-limit", type=seconds, metavar="S", help="seconds for the whole command")

    check = commands.add_parser("check", help="check a schedule against its problem")
    option = _with_model(check)
    option("result", metavar="PLAN", help="a plan as .xlsx, .ods, .csv or .json, or - for stdin")

    template = commands.add_parser("template", help="write a filled-in workbook to start from")
    template.add_argument("file", metavar="FILE", help="its name, such as shop.xlsx")

    minizinc = commands.add_parser("minizinc", help="register the solver with MiniZinc")
    minizinc.add_argument("action", choices=["install"], help="write the solver's configuration")
    minizinc.add_argument("--dir", metavar="DIR", help="where (default: the user's solver folder)")
    return top


def _with_model(command: ArgumentParser) -> Callable[..., object]:
    option = command.add_argument
    option("file", metavar="FILE", help="a spreadsheet or other problem, or - for standard input")
    option("--format", metavar="F", help=f"{', '.join(FORMATS)} (default: from the content)")
    option("--instance", metavar="NAME", help="which of several instances, or of a book's sheets")
    option("--json", action="store_true", help="print one JSON object and nothing else")
    table = command.add_argument_group("for spreadsheets").add_argument
    table("--start", metavar="TIME", help="time 0 (default: the first release's day, or now)")
    table("--zone", metavar="ZONE", help="the time zone, such as Europe/Berlin")
    table("--objective", metavar="NAME", help=OBJECTIVES_HELP)
    for name, value, month in (
        ("--day-first", True, "1 February"),
        ("--month-first", False, "2 January"),
    ):
        table(
            name, dest="day_first", action="store_const", const=value, help=f"01/02/2027 is {month}"
        )
    table("--decimal", choices=["point", "comma"], help="the mark of decimals, as in 1.500")
    table("--encoding", metavar="NAME", help="of a text file that is not Unicode, such as cp1250")
    return option


def seconds(text: str) -> float:
    try:
        if 0 <= float(text) < float("inf"):
            return float(text)
    except ValueError:
        pass
    raise ArgumentTypeError(f"expected a number of seconds, such as 10 or 0.5, not {text!r}")


def share(text: str) -> float:
    try:
        return seconds(text.removesuffix("%")) / (100 if text.endswith("%") else 1)
    except ArgumentTypeError:
        raise ArgumentTypeError(f"expected a share, such as 0.02 or 2%, not {text!r}") from None


def whole(least: int) -> Callable[[str], int]:
    def convert(text: str) -> int:
        if not (text.isdecimal() and len(text) <= 15 and int(text) >= least):
            raise ArgumentTypeError(f"expected a whole number from {least} up, not {text!r}")
        return int(text)

    return convert


def names(text: str) -> list[str]:
    return [name.strip() for name in text.split(",") if name.strip()]
