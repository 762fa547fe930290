"""Install Cadenza in a clean venv outside the checkout, and use it there as a newcomer would.

python .ci/check_install.py WHEEL | SDIST | git+file://CHECKOUT
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

INSTANCES = Path(__file__).resolve().parents[1] / "examples" / "instances"
OPTIMA = {"shop6x6.txt": 49, "calendars10.json": 45}  # a job shop and a calendar project
EXTRAS = {"plot": ["--gantt", "chart.png"], "cluster": ["--cluster", " "]}

LIBRARY_USE = """
import importlib, pathlib, pkgutil, sys

import cadenza
from cadenza.testing import check_propagator

home = pathlib.Path(cadenza.__file__).parent
assert home.is_relative_to(sys.prefix), home
assert (home / "py.typed").exists()
for module in pkgutil.walk_packages([str(home)], "cadenza."):
    try:
        file = pathlib.Path(importlib.import_module(module.name).__file__)
    except ImportError as error:
        assert (error.__cause__ or error).name in ("matplotlib", "distributed"), error
    else:
        assert not (file.suffix == ".py" and file.with_suffix(".pxd").exists()), f"{file} is slow"
assert not sys.modules["cadenza.kernel.engine"].__file__.endswith(".py")


class Even(cadenza.Propagator):
    def propagate(self, ctx):
        if ctx.is_fixed(x) and ctx.min(x) % 2:
            ctx.fail()


m = cadenza.Model()
x = m.int_var(1, 5)
m.add(Even())
assert sorted(result[x] for result in m.solutions()) == [2, 4]
check_propagator(m, Even(), lambda result: result[x] % 2 == 0)
"""


def check(requirement: str, folder: Path) -> None:
    venv.create(folder / "venv", with_pip=True)
    scripts = folder / "venv" / ("Scripts" if sys.platform == "win32" else "bin")
    environment = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}

    def run(program: str, *arguments: str, status: int = 0) -> subprocess.CompletedProcess[str]:
        command = [str(scripts / program), *arguments]
        done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
        if done.returncode != status:
            sys.exit(f"{command} exited with {done.returncode}:\n{done.stdout}{done.stderr}")
        return done

    run("python", "-m", "pip", "install", "--disable-pip-version-check", requirement)
    for name, optimum in OPTIMA.items():
        shutil.copy(INSTANCES / name, folder)
        output = run("cadenza", "solve", name, "--json").stdout
        result = json.loads(output)
        assert (result["status"], result["objective"]) == ("optimal", optimum), output
        (folder / "result.json").write_text(output, encoding="utf-8")
        run("cadenza", "check", name, "result.json")
        print(f"{name}: optimal, makespan {optimum}")
    run("cadenza", "template", "shop.xlsx")
    run(
        "cadenza",
        "solve",
        "shop.xlsx",
        "--time-limit",
        "5",
        "--out",
        "plan.xlsx",
        "--out",
        "plan.html",
    )
    run("cadenza", "check", "shop.xlsx", "plan.xlsx")
    run("cadenza", "minizinc", "install", "--dir", "solvers")
    solver = json.loads((folder / "solvers" / "cadenza.msc").read_text(encoding="utf-8"))
    assert Path(solver["executable"]).exists() and any(Path(solver["mznlib"]).glob("*.mzn")), solver
    for extra, options in EXTRAS.items():
        complaint = run("cadenza", "solve", "shop6x6.txt", *options, status=2).stderr
        assert f"pip install '.[{extra}]'" in complaint, complaint
    run("python", "-c", LIBRARY_USE)
    print(f"{requirement} works on Python {sys.version.split()[0]}")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    source = sys.argv[1]
    with tempfile.TemporaryDirectory() as temporary:
        check(source if "://" in source else str(Path(source).resolve()), Path(temporary))
