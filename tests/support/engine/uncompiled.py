"""Runs a compiled module's source as plain Python, to reach methods that only C code can call."""

from pathlib import Path
from types import SimpleNamespace

ROOT = Path(__file__).parents[3]


def run(path):
    namespace = {"__name__": path}
    exec(compile((ROOT / path).read_text(), path, "exec"), namespace)
    return namespace


def uncompiled(path, **replacements):
    """The names of a module, which is given uncompiled containers and any `replacements`."""
    containers = run("kernel/containers.py")
    namespace = run(path)
    namespace.update(Vector=containers["Vector"], Table=containers["Table"], **replacements)
    return SimpleNamespace(**namespace)
