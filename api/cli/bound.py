"""`cadenza bound`: the destructive lower bound on the objective."""

import json
from argparse import Namespace

from cadenza.cli.common import (
    INFEASIBLE,
    SUCCESS,
    elapsed,
    read_problem,
    say,
    settings_of,
    time_left,
)
from cadenza.model.resources import rule_names
from cadenza.public.model import model_over


def run(arguments: Namespace) -> int:
    rules = rule_names(arguments.rules)
    model = model_over(read_problem(arguments, settings_of(arguments)).model)
    bound = model.lower_bound(rules, arguments.shave, time_left(arguments))
    if arguments.json:
        say(json.dumps({"bound": bound}))
    else:
        finding = "infeasible: there is no schedule" if bound is None else f"lower bound {bound}"
        say(f"{finding}, {elapsed(arguments):.2f} s")
    return INFEASIBLE if bound is None else SUCCESS
