"""Imports go one way: kernel, then constraints, then search, then the interface."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
LAYERS = ["kernel", "constraints", "search"]
IMPORT = re.compile(r"^\s*(?:from|c?import)\s+(\.|cadenza\b\.?)(\w*)", re.MULTILINE)


@pytest.mark.parametrize("layer", LAYERS)
def test_a_layer_imports_only_itself_and_those_below(layer):
    allowed = {("cadenza.", name) for name in LAYERS[: LAYERS.index(layer) + 1]}
    sources = [*(ROOT / layer).rglob("*.py"), *(ROOT / layer).rglob("*.pxd")]
    imports = {(path, found) for path in sources for found in IMPORT.findall(path.read_text())}
    assert imports
    assert [(path, found) for path, found in imports if found not in allowed] == []
