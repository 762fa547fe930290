"""Registers the solver with MiniZinc."""

from __future__ import annotations

import json
import os
import shutil
import sys
import sysconfig
from importlib.metadata import version
from pathlib import Path

HERE = Path(__file__).parent
PROGRAM = "fzn-cadenza"


def install(directory: Path | None = None) -> Path:
    """Write the solver configuration, by default where MiniZinc looks for the user's own."""
    configuration = json.loads((HERE / "cadenza.msc").read_text(encoding="utf-8"))
    configuration["version"] = version("cadenza")
    configuration["executable"] = command()
    configuration["mznlib"] = str((HERE / configuration["mznlib"]).absolute())
    path = (user_directory() if directory is None else directory) / "cadenza.msc"
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps(configuration, indent=2, ensure_ascii=False) + "\n", "utf-8")
    return path


def user_directory() -> Path:
    if sys.platform == "win32" and "APPDATA" in os.environ:
        return Path(os.environ["APPDATA"], "MiniZinc", "solvers")
    return Path.home() / ".minizinc" / "solvers"


def command() -> str | list[str]:
    """This installation's program, since MiniZinc may run with another PATH."""
    found = shutil.which(PROGRAM, path=sysconfig.get_path("scripts"))
    return found or [sys.executable, "-m", "cadenza.flatzinc"]
