"""The command from end to end, with the real solver."""

import json
import os
import re
import signal
import subprocess
import sys

import pytest

from support.command import COMMAND, run, saved
from support.files.instances import SHIPPED
from support.files.samples import INFEASIBLE, INSTANCES, OPTIMA, OR_LIBRARY, SAMPLES, STANDARD
from support.models.shops import hard_shop_file

SHOP = INSTANCES / "shop6x6.txt"


@pytest.mark.parametrize("name", SHIPPED | OPTIMA)
def test_each_format_is_solved_and_the_result_checks(name, capsys, tmp_path):
    path = INSTANCES / name if name in SHIPPED else saved(tmp_path, name, SAMPLES[name])
    status, out, err = run(capsys, "solve", path, "--json", "--workers", 1)
    result, optimum = json.loads(out), (SHIPPED | OPTIMA)[name]
    assert (status, err) == (0, "")
    assert (result["status"], result["objective"], result["bound"]) == ("optimal", optimum, optimum)
    assert run(capsys, "check", path, saved(tmp_path, "result.json", out)).status == 0


def test_the_readable_schedule_of_a_picked_instance(capsys, tmp_path):
    status, out, _ = run(capsys, "solve", saved(tmp_path, "all", OR_LIBRARY), "--instance", "one")
    assert status == 0
    assert out.splitlines()[2].split() == ["J0.1", "7", "15", "█" * 8, "M1"]
    assert out.splitlines()[-1].startswith("optimal: makespan 15, ")


def test_an_infeasible_file_exits_with_1_and_is_explained(capsys, tmp_path):
    path = saved(tmp_path, "plan.json", INFEASIBLE)
    status, out, _ = run(capsys, "solve", path)
    assert status == 1 and out.startswith("infeasible")
    assert sorted(map(str.strip, out.splitlines()[2:])) == ["drying", "freshness"]
    status, out, _ = run(capsys, "solve", path, "--json")
    assert (status, json.loads(out)["status"], json.loads(out)["tasks"]) == (1, "infeasible", [])
    assert run(capsys, "bound", path, "--json")[:2] == (1, '{"bound": null}\n')


def test_the_time_limit_ends_the_search(capsys, tmp_path):
    status, out, _ = run(capsys, "solve", hard_shop_file(tmp_path), "--json", "--time-limit", 0)
    assert (status, json.loads(out)["status"]) in [(0, "feasible"), (3, "unknown")]


def test_bound(capsys, tmp_path):
    path = saved(tmp_path, "shop.txt", "2 1\n0 3\n0 4\n")
    assert run(capsys, "bound", path, "--rules", "overload", "--json")[:2] == (0, '{"bound": 7}\n')
    assert run(capsys, "bound", path, "--shave", "--time-limit", 9).out.startswith("lower bound 7")


def test_gantt_replaces_the_file_only_when_there_is_a_schedule(capsys, tmp_path):
    chart, plan = saved(tmp_path, "plan.SVG", "old"), saved(tmp_path, "plan.json", INFEASIBLE)
    assert run(capsys, "solve", plan, "--json", "--gantt", chart).status == 1
    assert chart.read_text() == "old"
    assert run(capsys, "solve", SHOP, "--gantt", chart).status == 0
    assert b"<svg" in chart.read_bytes()
    assert sorted(tmp_path.iterdir()) == sorted([chart, plan])


def test_standard_input_and_a_light_start():
    command = [sys.executable, "-X", "importtime", *COMMAND[1:], "solve", "-", "--json"]
    done = subprocess.run(command, input=STANDARD.encode("utf-16"), capture_output=True, check=True)
    assert json.loads(done.stdout)["objective"] == 12
    imported = set(re.findall(r"\| +([\w.]+)", done.stderr.decode()))
    assert "cadenza.formats.instances.shop" in imported
    assert not imported & {
        "rich",
        "networkx",
        "subprocess",
        "cadenza.solving.portfolio",
        "matplotlib",
        "cadenza.formats.project",
    }


def test_a_reader_that_leaves_early_causes_no_error():
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*COMMAND, "solve", SHOP], stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (0, b"")


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
def test_a_terminal_shows_progress_and_ctrl_c_keeps_the_best_schedule(tmp_path):
    screen, terminal = os.openpty()
    with subprocess.Popen(
        [*COMMAND, "solve", hard_shop_file(tmp_path), "--json", "--workers=1", "--time-limit=60"],
        stdout=subprocess.PIPE,
        stderr=terminal,
        env=os.environ | {"TERM": "xterm", "NO_COLOR": "1"},
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        os.close(terminal)
        shown = b""
        while not re.search(rb"best \S*\d{4}", shown):
            chunk = os.read(screen, 4096)
            assert chunk, shown
            shown += chunk
        process.send_signal(signal.SIGINT)
        result = json.loads(process.communicate()[0])
    os.close(screen)
    assert (process.returncode, result["status"], len(result["tasks"])) == (0, "feasible", 600)
    assert result["seconds"] < 50
