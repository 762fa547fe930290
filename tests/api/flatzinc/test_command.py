import json
import signal
import subprocess
import sys
from itertools import product
from pathlib import Path

import pytest

from cadenza.flatzinc.command import main
from cadenza.flatzinc.install import install
from support.files.flatzinc import Flat, answer


def pair(search="", sense="satisfy"):
    model = Flat()
    x, y, total = model.var(range(3)), model.var(range(1, 3)), model.var(range(9))
    model.add("int_lin_eq", [2, 1, -1], [x, y, total], 0)
    model.search, model.sense, model.objective = search, sense, total * (sense != "satisfy")
    return model


@pytest.fixture
def run(tmp_path, capsys):
    def run(model, *flags):
        (path := tmp_path / "model.fzn").write_text(str(model))
        status = main([*flags, str(path)])
        return status, *capsys.readouterr()

    return run


UPWARDS = ":: int_search([v0, v1], input_order, indomain_min, complete)"


@pytest.mark.parametrize(
    "sense, flags, count, is_complete",
    [
        ("satisfy", "", 1, False),
        ("satisfy", "-i", 1, False),
        ("satisfy", "-a", 6, True),
        ("satisfy", "-a -f -r -7", 6, True),
        ("satisfy", "-n 4", 4, False),
        ("satisfy", "-a -n 2", 2, False),
        ("satisfy", "-n 9", 6, True),
        ("maximize", "", 1, True),
        ("maximize", "-f -p 2 -t 60000", 1, True),
        ("maximize", "-a", 6, True),
        ("maximize", "-i", 6, True),
        ("maximize", "-n 2", 2, False),
    ],
)
def test_how_many_solutions(run, sense, flags, count, is_complete):
    status, out, err = run(pair(UPWARDS, sense), *flags.split())
    assert (status, out.count("----------\n"), err) == (0, count, "")
    assert out.endswith("----------\n" + "==========\n" * is_complete)


@pytest.mark.parametrize(
    "search, order",
    [
        (UPWARDS, list(product([0, 1, 2], [1, 2]))),
        (
            ":: int_search([v0, v1], input_order, indomain_reverse_split, complete)",
            list(product([2, 1, 0], [2, 1])),
        ),
        (
            ":: int_search([v0, v1], first_fail, indomain_max, complete)",
            [(x, y) for y in (2, 1) for x in (2, 1, 0)],
        ),
        (
            ":: seq_search([int_search([v1], smallest, indomain_max, complete), "
            "int_search([3, v0], largest, indomain_split, complete)]) :: not_known(1)",
            [(x, y) for y in (2, 1) for x in (0, 1, 2)],
        ),
    ],
)
def test_annotations_order_the_solutions(search, order):
    assert [(s["v0"], s["v1"]) for s in answer(pair(search), all=True)[0]] == order
    assert [(s["v0"], s["v1"]) for s in answer(pair(search))[0]] == order[:1]


def test_statistics_and_log(run):
    _, out, err = run(pair(sense="maximize"), "-s", "-v")
    comments = out.split("==========\n")[1].splitlines()
    assert comments.pop() == "%%%mzn-stat-end"
    figures = dict(line.removeprefix("%%%mzn-stat: ").split("=") for line in comments)
    assert (figures["objective"], figures["objectiveBound"], figures["solutions"]) == (
        "6",
        "6",
        "1",
    )
    assert {"initTime", "solveTime", "nodes", "failures"} < set(figures)
    assert "3 variables and 1 constraints" in err


def test_errors(run, capsys):
    status, out, err = run("var 1..3: x;\nvar float: y;")
    assert (status, out) == (1, "=====ERROR=====\n")
    assert "model.fzn, line 2: 'y': floats are not supported" in err
    assert main(["no such file.fzn"]) == 1
    assert "no such file.fzn: No such file" in capsys.readouterr().err


def endless():
    """It has a solution at once, and a proof that no clause learner finishes."""
    model = Flat()
    model.sense, model.objective = "minimize", model.var(range(41))
    pigeons = [model.var(range(41)) for _ in range(40)]
    for place, pigeon in enumerate(pigeons):
        model.add("int_le", pigeon, model.objective)
        for other in pigeons[:place]:
            model.add("int_ne", pigeon, other)
    return str(model)


def started(*flags):
    command = [sys.executable, "-m", "cadenza.flatzinc", *flags, "-"]
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    return subprocess.Popen(command, text=True, **pipes)


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send these signals")
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_ends_the_search_cleanly(number):
    with started("-i", "-s") as process:
        process.stdin.write(endless())
        process.stdin.close()
        assert "----------\n" in iter(process.stdout.readline, "")
        process.send_signal(number)
        out = process.stdout.read()
        assert (process.wait(), process.stderr.read()) == (0, "")
    assert out.endswith("%%%mzn-stat-end\n") and "=====" not in out


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no interval timer")
def test_the_time_limit_holds_while_the_file_is_read():
    with started("-t", "1") as process:
        assert process.stdout.read() == "=====UNKNOWN=====\n"
        assert process.wait() == 0


def test_install(tmp_path, monkeypatch):
    for name in ("HOME", "APPDATA"):
        monkeypatch.setenv(name, str(tmp_path))
    path = install()
    assert path.is_relative_to(tmp_path) and path.parts[-2:] == ("solvers", "cadenza.msc")
    assert Path(json.loads(path.read_text())["mznlib"], "fzn_cumulative.mzn").is_file()
