import os
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path

import pytest

from support.staleness import stale_files

LIBRARY = f"built/kernel/store{EXTENSION_SUFFIXES[0]}"


@pytest.fixture
def root(tmp_path):
    for name in ("api/model.py", "kernel/store.py", "kernel/store.pxd", "built/model.py", LIBRARY):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text("old")
        os.utime(tmp_path / name, (1000, 1000))
    return tmp_path


def test_a_fresh_build_passes(root):
    assert stale_files(root, root / "built") == []


@pytest.mark.parametrize(
    "edited", ["api/model.py", "api/new.py", "kernel/store.py", "kernel/store.pxd"]
)
def test_an_edit_makes_the_build_stale(root, edited):
    (root / edited).write_text("new")
    assert stale_files(root, root / "built") == [Path(edited).with_suffix(".py")]
