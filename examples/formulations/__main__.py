"""Solve one project file in all five ways: python -m examples.formulations FILE"""

import sys

from . import FORMULATIONS, formulate, read_project

if len(sys.argv) != 2:
    sys.exit(__doc__)
project = read_project(sys.argv[1])
for name in FORMULATIONS:
    model = formulate(name, project)
    outcome = "infeasible" if model is None else repr(model.solve(time_limit=60, workers=1))
    print(f"{name:10}", outcome)
