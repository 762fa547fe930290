"""Records a release: python tests/released/record.py FOLDER, with that release installed.

It writes the public interface, and a project file and a result that use every key of the formats.
"""

import ast
import enum
import inspect
import json
import re
import subprocess
import sys
from datetime import date, timedelta
from pathlib import Path

import cadenza
import cadenza.testing
from cadenza import Calendar, Mode, Model, Timeline

CONSTRUCTED = ("Calendar", "FormatError", "Mode", "Model", "Timeline")
OPERATORS = {
    f"__{name}__"
    for name in (
        *("add", "radd", "sub", "rsub", "mul", "rmul", "neg", "invert", "and"),
        *("lt", "le", "gt", "ge", "eq", "ne", "getitem"),
    )
}
COMMANDS = ("", "solve", "bound", "check")


def workshop():
    """A model that needs every key of the project file."""
    m = Model(horizon=60)
    week, odd_days = Calendar([(5, 7)], 7, [(9, 10)]), Calendar([(3, 4), (15, 17)])
    crew = m.resource("crew", {0: 2, 12: 3}, calendar=week, rules=["timetable", "ttef"])
    kiln = m.resource("Öfen", calendar=Calendar([(6, 7)], 7), held_in_breaks=True)
    shape = m.task("shape", 6, {crew: 2}, startup=2, release=1)
    fire = m.task("fire", modes=[Mode(5, {kiln: 1}, 1), Mode(2, {crew: 3, kiln: 1})], deadline=40)
    glaze = m.task("glaze", 2, {crew: 1}, optional=True)
    paint = m.task("paint", 4, {crew: 1}, optional=True)
    m.add(shape.end + 1 <= fire.start, name="drying")
    m.add(fire.end <= glaze.start)
    m.add(fire.end <= paint.start)
    m.lag(shape, fire, 7, 12, week, name="still damp")
    m.lag(fire, paint, at_least=6, calendar=odd_days)
    m.add(fire.by_mode([2, 5]) + 4 * glaze.present <= 7, name="money")
    m.add(glaze.present + paint.present >= 1, name="finishes")
    m.minimize(m.makespan())
    return m


def dated_workshop():
    """With what only a result can hold: dates, and the values of variables."""
    m = workshop()
    m.timeline = Timeline(date(2027, 3, 22), timedelta(days=1))
    m.add(m.int_var(0, 60, "fired") == m.tasks["fire"].end)
    m.add(m.bool_var("painted") == m.tasks["paint"].present)
    return m


def samples():
    """Objects whose attributes their classes do not show."""
    m = workshop()
    m.horizon = 1
    made = [m.explain_infeasibility(), m.solve(workers=1), cadenza.FormatError("cause")]
    return {type(each): each for each in made}


def parameters(function):
    """[name, kind, default] for each. A compiled method is read from its source."""
    try:
        found = inspect.signature(function).parameters.values()
    except ValueError:
        source = Path(inspect.getfile(function.__objclass__))
        tree = ast.parse(source.with_name(source.name.split(".")[0] + ".py").read_text("utf-8"))
        [kind] = [
            n for n in tree.body if getattr(n, "name", None) == function.__objclass__.__name__
        ]
        [own] = [n for n in kind.body if getattr(n, "name", None) == function.__name__]
        names = dict(vars(cadenza))
        exec(f"from __future__ import annotations\n{ast.unparse(own)}", names)
        return parameters(names[own.name])
    return [[p.name, p.kind.name, None if p.default is p.empty else repr(p.default)] for p in found]


def members(kind, sample):
    """By name: the parameters of a method, the value of an enum's member, or else None."""
    if issubclass(kind, enum.Enum):
        return {name: member.value for name, member in kind.__members__.items()}
    own = [base for base in kind.__mro__ if base.__module__.startswith("cadenza")]
    names = {name for base in own for name in vars(base)} | set(getattr(sample, "__dict__", ()))
    found = dict.fromkeys(names & OPERATORS)
    for name in names:
        if not name.startswith("_"):
            member = getattr(kind, name, None)
            is_method = callable(member) and inspect.isroutine(member)
            found[name] = parameters(member) if is_method else None
    if kind.__name__ in CONSTRUCTED:
        found["__init__"] = parameters(kind.__init__)
    return found


def interface():
    found, instances = {}, samples()
    for module in cadenza, cadenza.testing:
        for name in module.__all__:
            item, path = getattr(module, name), f"{module.__name__}.{name}"
            found[path] = None if inspect.isclass(item) else parameters(item)
            if inspect.isclass(item):
                own = members(item, instances.get(item))
                found |= {f"{path}.{member}": shape for member, shape in own.items()}
                for base in item.__mro__[1:-1]:
                    if base.__module__ == "builtins" or base.__name__ in cadenza.__all__:
                        found[f"{path} is a {base.__name__}"] = None
    for command in COMMANDS:
        line = [sys.executable, "-m", "cadenza", *command.split(), "--help"]
        usage = subprocess.run(line, capture_output=True, text=True, check=True).stdout
        for flag in re.findall(r"(?m)^  (--[\w-]+)", usage):
            found[" ".join(["cadenza", *command.split(), flag])] = None
    return found


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    folder.mkdir(exist_ok=True)
    rows = [
        f" {json.dumps(key)}: {json.dumps(shape)}" for key, shape in sorted(interface().items())
    ]
    (folder / "interface.json").write_text("{\n" + ",\n".join(rows) + "\n}\n", "utf-8")
    cadenza.write(workshop(), folder / "project.json")
    (folder / "result.json").write_text(dated_workshop().solve(workers=1).to_json() + "\n", "utf-8")
