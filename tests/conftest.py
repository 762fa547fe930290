from pathlib import Path

import pytest

import cadenza
from support.staleness import stale_files


def pytest_sessionstart():
    if stale := stale_files(Path(__file__).parents[1], Path(cadenza.__file__).parent):
        names = ", ".join(map(str, stale[:5])) + ", ..." * (len(stale) > 5)
        raise pytest.UsageError(f"the build is older than {names}; run `make dev`")
