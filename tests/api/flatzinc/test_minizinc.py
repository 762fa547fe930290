"""Through the real `minizinc`, with its own decompositions on Gecode as the reference."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

from cadenza.flatzinc.install import install
from support.tools import missing

EXAMPLE = Path(__file__).parents[3] / "examples" / "minizinc" / "calendars.mzn"
OPTIONAL = "array[1..2] of var opt -1..1: s; array[1..2] of var 0..2: d;"
WHOLE = OPTIONAL + "var opt -1..2: s0; var 0..3: d0;"
# By the native predicate that each must use. Each model has several globals, since a run is slow.
MODELS = {
    "fzn_cumulative": """array[1..3] of var 0..2: s; var 0..2: d; var 0..2: r; var 1..3: b;
        constraint cumulative(s, [2, d, 1], [1, 2, r], b) /\\ disjunctive([s[2], s[3]], [d, 1]);""",
    "fzn_disjunctive_strict": """array[1..3] of var 0..2: x; array[1..3] of var 0..1: y;
        var 0..2: d;
        constraint disjunctive_strict(x[1..2], [d, 2]) /\\ diffn(x, y, [d, 1, 2], [1, 2, 1]);""",
    "cadenza_cumulative_opt": OPTIONAL
    + "var 0..2: r; constraint cumulative(s, d, [2, r], 3) /\\ disjunctive(s ++ [0], d ++ [1]);",
    "cadenza_disjunctive_strict_opt": OPTIONAL + "constraint disjunctive_strict(s, d);",
    "cadenza_alternative": WHOLE + "constraint alternative(s0, d0, s, d);",
    "cadenza_span": WHOLE + "constraint span(s0, d0, s, d);",
    "int_lin_le_reif": """array[1..2] of var 0..2: s; var 0..1: d; array[1..4] of var bool: b;
        constraint b = [cumulative(s, [2, d], [1, 2], 2), disjunctive_strict(s, [2, d]),
                        all_different(s), table(s, [| 0, 1 | 2, 2 |])];""",
    "fzn_all_different_int": """array[0..3] of var 0..5: f; array[1..4] of var -1..3: g;
        constraint inverse(f, g) /\\ regular(f, 2, 4, [| 2, 1, 2, 1 | 1, 2, 0, 2 |], 1, {1});""",
    "fzn_table_int": """array[0..2] of var -2..2: x; var set of 1..2: chosen;
        array[1..2] of var bool: b;
        constraint all_different(x) /\\ table(x[0..1], array2d(1..3, 0..1, [0, 1, 2, -1, 1, 2]));
        constraint table(b, [| true, false | true, true |]) /\\ (b[2] -> x[x[0]] > min(x));
        constraint max(x) in chosen \\/ x[2] div 2 < x[1] mod 2;""",
}


@pytest.fixture(scope="module")
def minizinc(tmp_path_factory):
    if shutil.which("minizinc") is None:
        missing("minizinc is not installed; on Debian, run `apt-get install minizinc`")
    folder = install(tmp_path_factory.mktemp("solvers")).parent
    environment = os.environ | {"MZN_SOLVER_PATH": str(folder)}

    def run(*words):
        done = subprocess.run(["minizinc", *words], env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done.stdout

    return run


def test_the_example(minizinc):
    assert minizinc("--solver", "cadenza", EXAMPLE).endswith(
        "makespan 24\n----------\n==========\n"
    )


@pytest.mark.parametrize("native", MODELS)
def test_globals_mean_what_their_decompositions_do(minizinc, tmp_path, native):
    model, flat = tmp_path / "model.mzn", tmp_path / "model.fzn"
    model.write_text(f'include "globals.mzn"; {MODELS[native]} solve satisfy;')
    ours = minizinc("--solver", "cadenza", "-a", "--fzn", flat, model).split("----------\n")
    theirs = minizinc("--solver", "gecode", "-G", "std", "-a", model).split("----------\n")
    assert f"constraint {native}(" in flat.read_text()
    assert len(ours) > 5 and sorted(ours) == sorted(theirs)
