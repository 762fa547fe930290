"""A small file in each format, and a plain view of a model to compare readings with."""

from pathlib import Path

from cadenza.formats import AS_FOUND, recognition
from cadenza.public.model import model_over

ROOT = Path(__file__).parents[3]
INSTANCES = ROOT / "examples" / "instances"

STANDARD = """\
2 3
0 3 1 2 2 4
1 5 2 1 0 6
"""
TAILLARD = """\
2 3
3 2 4
5 1 6
1 2 3
2 3 1
"""
TAILLARD_HEADED = """\
Nb of jobs, Nb of Machines, Time seed, Machine seed, Upper bound, Lower bound
 2 3 840612802 398197754 12 12
Times
 3 2 4
 5 1 6
Machines
 1 2 3
 2 3 1
"""
OR_LIBRARY = f"""\
This file contains 2 instances, each with 1 line of description.
 +++++++++++++++++++++++++++++

 instance one

 +++++++++++++++++++++++++++++
 A 1x2 instance (Table 1, instance 1)
 1 2
 0 7 1 8
 +++++++++++++++++++++++++++++

 instance two

 +++++++++++++++++++++++++++++
 A 2x3 instance
{STANDARD} +++++++++++++ EOF +++++++++++++
"""
FLEXIBLE = """\
2 3 1.5
2 2 3 4 1 6 1 2 5
2 1 2 3 2 1 2 3 7
"""
PATTERSON = """\
4 2
3 5
0 0 0 2 2 3
4 2 1 1 4
3 2 0 1 4
0 0 0 0
"""
PROGEN = """\
2 1 0 0
0 1 2 1 2 [0] [0]
1 1 2 2 3 [2] [4]
2 1 2 1 3 [-5] [3]
3 1 0
0 1 0 0
1 1 4 2
2 1 3 2
3 1 0 0
3
"""
MULTI_MODE = """\
************************************************************************
projects                      :  1
jobs (incl. supersource/sink ):  4
horizon                       :  11
RESOURCES
  - renewable                 :  1   R
  - nonrenewable              :  1   N
  - doubly constrained        :  0   D
************************************************************************
PROJECT INFORMATION:
pronr.  #jobs rel.date duedate tardcost  MPM-Time
    1      2      0        3        1        3
************************************************************************
PRECEDENCE RELATIONS:
jobnr.    #modes  #successors   successors
   1        1          2           2   3
   2        2          1           4
   3        2          1           4
   4        1          0
************************************************************************
REQUESTS/DURATIONS:
jobnr. mode duration  R 1  N 1
------------------------------------------------------------------------
  1      1     0       0    0
  2      1     2       2    8
         2     5       1    3
  3      1     3       2    7
         2     6       1    2
  4      1     0       0    0
************************************************************************
RESOURCEAVAILABILITIES:
  R 1  N 1
    4   10
************************************************************************
"""
PROJECT = """\
{"horizon": 40,
 "calendars": {"five-day": {"breaks": [[5, 7]], "period": 7, "holidays": [[9, 10]]}},
 "resources": [{"name": "équipe", "capacity": 3, "calendar": "five-day"},
               {"name": "saw", "held_in_breaks": true}],
 "budgets": [{"name": "money", "at_most": 9}, {"name": "finish", "at_least": 1}],
 "tasks": [{"name": "cut", "duration": 6, "startup": 1, "demands": {"équipe": 2, "saw": 1}},
           {"name": "sand", "release": 1, "deadline": 30,
            "modes": [{"duration": 3, "demands": {"équipe": 1}, "spends": {"money": 4}},
                      {"duration": 1, "demands": {"équipe": 3}, "spends": {"money": 10}}]},
           {"name": "oil", "duration": 2, "optional": true, "spends": {"finish": 1}},
           {"name": "paint", "duration": 5, "optional": true, "spends": {"finish": 1}}],
 "precedences": [{"from": "sand", "to": "oil", "gap": 1}, {"from": "sand", "to": "paint"}],
 "lags": [{"from": "cut", "to": "sand", "lag": 6, "max_lag": 9, "calendar_of": ["équipe"]}]}
"""
SAMPLES = {
    "standard.txt": STANDARD,
    "taillard.txt": TAILLARD,
    "headed.txt": TAILLARD_HEADED,
    "flexible.fjs": FLEXIBLE,
    "patterson.rcp": PATTERSON,
    "lags.sch": PROGEN,
    "modes.mm": MULTI_MODE,
    "project.json": PROJECT,
}
OPTIMA = dict(zip(SAMPLES, [12, 12, 12, 9, 7, 7, 5, 20], strict=True))
INFEASIBLE = """\
{"tasks": [{"name": "a", "duration": 2}, {"name": "b", "duration": 1},
           {"name": "c", "duration": 1}],
 "lags": [{"from": "a", "to": "b", "lag": 3, "name": "drying"}, {"from": "a", "to": "c", "lag": 1},
          {"from": "a", "to": "b", "max_lag": 2, "name": "freshness"}]}
"""


def read_content(content, format=None, extension="", instance=None):
    data = content.encode() if isinstance(content, str) else content
    return model_over(recognition.read(data, format, extension, instance, AS_FOUND).model)


def ways(model):
    """Each task's modes, as (duration, {resource: amount})."""
    return {
        task.name: [(m.duration, {r.name: n for r, n in m.uses.items()}) for m in task.modes]
        for task in model.tasks
    }


def rules(model):
    return [constraint.name for constraint in model._data.constraints]


def content(model):
    """Everything that a file can say about a model; constraints in no particular order."""
    constraints = [
        (c.name, repr(getattr(c, "calendar", None)), _form(c)) for c in model._data.constraints
    ]
    return (
        model.horizon,
        [(r.name, r.steps, r.calendar, r.held_in_breaks, r.rules) for r in model.resources],
        [(t.name, repr(t.modes), t.release, t.deadline, t.optional) for t in model.tasks],
        sorted(constraints),
        repr(model._data.objective),
    )


def _form(constraint):
    if not hasattr(constraint, "form"):
        return constraint.words()
    terms = sorted((var.name, factor) for var, factor in constraint.form.terms)
    return repr((terms, constraint.form.constant, constraint.op))
