import subprocess
import sys
from importlib.metadata import version

import pytest

from support.command import COMMAND, run, saved
from support.files.samples import INSTANCES, OR_LIBRARY, STANDARD

SHOP = INSTANCES / "shop6x6.txt"


def test_version():
    printed = subprocess.check_output([*COMMAND, "--version"], text=True)
    assert printed == f"cadenza {version('cadenza')}\n"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([], "required"),
        (["solve"], "FILE"),
        (["solve", "missing.txt"], "missing.txt: No such file"),
        (["solve", "a\x1b[2J\nb"], r"a\x1b[2J\nb: "),
        (["solve", INSTANCES], f"{INSTANCES}: "),
        (["solve", "cut.txt", "--json"], "cut.txt, line 3: this job needs"),
        (["bound", "cut.txt"], "cut.txt, line 3: this job needs"),
        (["solve", "many.txt"], "pick one with --instance: one, two"),
        (["solve", SHOP, "--format", "xml"], "unknown format 'xml'; choose from jobshop"),
        (["solve", SHOP, "--format", "fjs"], "shop6x6.txt, line 3"),
        (["solve", SHOP, "--time-limit", "-1"], "--time-limit: expected a number of seconds"),
        (["solve", SHOP, "--time-limit", "nan"], "--time-limit: expected a number of seconds"),
        (["solve", SHOP, "--workers", "0"], "--workers: expected a whole number from 1"),
        (["solve", SHOP, "--search", "best"], "unknown search 'best'; choose from ff"),
        (["solve", SHOP, "--cluster", ""], "needs the address"),
        (["bound", SHOP, "--rules", "overload,edge_findng"], "did you mean 'edge_finding'"),
        (["check", "-", "-"], "only one of the two files"),
        # With a broken problem too, to show that the chart's path is checked first.
        (["solve", "cut.txt", "--gantt", "no/plan.png"], "no/plan.png: No such file"),
        (["solve", "cut.txt", "--gantt", "plan.doc"], "must end in .png"),
        (["solve", "shop.svg", "--gantt", "./shop.svg"], "would replace the problem"),
    ],
)
def test_bad_input_gets_one_line_and_status_2(arguments, cause, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    files = {"cut.txt": STANDARD[:-4], "many.txt": OR_LIBRARY, "shop.svg": STANDARD}
    for name, text in files.items():
        saved(tmp_path, name, text)
    status, out, err = run(capsys, *arguments)
    assert (status, out) == (2, "")
    assert err.startswith("cadenza: ") and err[:-1].isprintable() and cause in err
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == files


@pytest.mark.parametrize(
    ("module", "option", "extra"),
    [("matplotlib.figure", "--gantt=plan.png", "plot"), ("distributed", "--cluster=x", "cluster")],
)
def test_a_missing_extra_says_how_to_install_it(
    module, option, extra, capsys, monkeypatch, tmp_path
):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setitem(sys.modules, module, None)
    status, _, err = run(capsys, "solve", SHOP, option)
    assert status == 2 and f"pip install '.[{extra}]'" in err


@pytest.mark.parametrize(
    ("error", "expected"), [(RuntimeError, 4), (MemoryError, 4), (KeyboardInterrupt, 130)]
)
def test_a_failure_is_never_taken_for_infeasibility(error, expected, capsys, monkeypatch):
    def fail(*_):
        raise error

    monkeypatch.setattr("cadenza.Model.lower_bound", fail)
    assert run(capsys, "bound", SHOP)[:2] == (expected, "")
