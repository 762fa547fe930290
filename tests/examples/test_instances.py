"""The shipped samples, and the job shops of Taillard's generator."""

import runpy
import sys
from importlib import import_module
from pathlib import Path

import pytest

import cadenza
from support.files.instances import SHIPPED, taillard
from support.files.samples import INSTANCES, ROOT


def test_the_readme_gives_the_optimum_of_each_sample():
    rows = [line.split("|") for line in (INSTANCES / "README.md").read_text("utf-8").splitlines()]
    files = {path.name for path in INSTANCES.iterdir()} - {"README.md"}
    listed = {row[1].strip(): int(row[3]) for row in rows if row[1:] and row[1].strip() in files}
    assert listed == SHIPPED and files == set(SHIPPED)


@pytest.mark.parametrize("name", SHIPPED)
def test_cp_sat_confirms_the_optimum(name, monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "benchmarks")
    run = import_module("race").run(Path(name), cadenza.read(INSTANCES / name), "cpsat", 60, 1, 0)
    assert run.proved and not run.faults and run.objective == SHIPPED[name]


def test_ta01_has_its_published_optimum(tmp_path):
    result = cadenza.read(taillard("ta01", tmp_path)).solve(workers=1)
    assert (result.status, result.objective) == ("optimal", 1231)


def generate(monkeypatch, *arguments):
    monkeypatch.setattr(sys, "argv", ["taillard.py", *map(str, arguments)])
    runpy.run_path(str(ROOT / "examples" / "taillard.py"), run_name="__main__")


def test_the_generator_writes_all_eighty_into_a_new_folder(monkeypatch, tmp_path):
    generate(monkeypatch, tmp_path / "shops")
    texts = [path.read_text() for path in sorted((tmp_path / "shops").iterdir())]
    assert len(set(texts)) == 80
    sizes = ["15 15", "20 15", "20 20", "30 15", "30 20", "50 15", "50 20", "100 20"]
    assert [text.splitlines()[0] for text in texts] == [size for size in sizes for _ in range(10)]


def test_the_generator_names_what_is_wrong(monkeypatch, tmp_path, capsys):
    with pytest.raises(SystemExit):
        generate(monkeypatch, tmp_path, "ta01", "ta81")
    assert "no instance 'ta81'" in capsys.readouterr().err and not any(tmp_path.iterdir())
    with pytest.raises(SystemExit):
        generate(monkeypatch, taillard("ta01", tmp_path))
    assert "ta01.txt" in capsys.readouterr().err
