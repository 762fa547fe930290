"""Small FlatZinc models, what each predicate means, and their solutions by enumeration."""

import os
import re
from itertools import combinations
from time import perf_counter

from cadenza.flatzinc.preparation import restate
from cadenza.flatzinc.reading.parser import parse
from cadenza.flatzinc.run import Flags, Run

BOOL = "bool"
ROUNDS = int(os.environ.get("CADENZA_FLATZINC_ROUNDS", "1"))  # multiplies the random cases


def quotient(a, b):
    return abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1)


def power(x, y, z):
    return z == x**y if y >= 0 else x != 0 and z == quotient(1, x**-y)


def dot(factors, values):
    return sum(k * v for k, v in zip(factors, values, strict=True))


def table(values, cells):
    return any(values == cells[k : k + len(values)] for k in range(0, len(cells), len(values)))


def fits(periods, demands, capacity):
    """Each task comes as the periods in which it takes its demand."""
    loads = [dot(demands, [t in own for own in periods]) for t in set().union(*periods)]
    return not periods or (min(demands) >= 0 and max([0, *loads]) <= capacity)


def cumulative(starts, durations, demands, capacity, present=None):
    tasks = zip(starts, durations, present or [1] * len(starts), strict=True)
    periods = [range(s, s + d * there) for s, d, there in tasks]
    return all(d >= 0 for d in durations) and fits(periods, demands, capacity)


def disjunctive(starts, durations, present=None):
    return cumulative(starts, durations, [1] * len(starts), 1, present)


def disjunctive_strict(starts, durations, present=None):
    tasks = zip(starts, durations, present or [1] * len(starts), strict=True)
    pairs = combinations([(s, s + d) for s, d, there in tasks if there], 2)
    return all(d >= 0 for d in durations) and all(a[1] <= b[0] or b[1] <= a[0] for a, b in pairs)


def cumulative_calendar(starts, work, demands, capacity, width, works, rows, held):
    periods = []
    for start, amount, row in zip(starts, work, rows, strict=True):
        times = range(start, start + width + amount)
        own = [t for t in times if not 0 <= t < width or works[(row - 1) * width + t]][:amount]
        if start < 0 or amount < 0 or (amount and own[0] != start):
            return False
        periods.append(range(start, own[-1] + 1) if held and own else own)
    return fits(periods, demands, capacity)


def span(start, duration, there, starts, durations, present):
    parts = [(s, s + d) for s, d, p in zip(starts, durations, present, strict=True) if p]
    if not parts:
        return not there and duration == 0
    return there and (start, start + duration) == (min(parts)[0], max(end for _, end in parts))


def element(index, items, value):
    return 1 <= index <= len(items) and items[index - 1] == value


# By name: the signature, as the solver writes it, and the meaning. These can be reified.
TESTS = {
    "bool_and": ("bb", lambda a, b: a and b),
    "bool_or": ("bb", lambda a, b: a or b),
    "bool_xor": ("bb", lambda a, b: a != b),
    "bool_not": ("bb", lambda a, b: a != b),
    "bool_clause": ("BB", lambda true, false: any(true) or not all(false)),
    "array_bool_and": ("B", all),
    "array_bool_or": ("B", any),
    "array_bool_xor": ("B", lambda values: sum(values) % 2),
    "set_in": ("xs", lambda x, members: x in members),
}
for word in ("eq", "ne", "le", "lt", "ge", "gt"):
    compare = getattr(int, f"__{word}__")
    for prefix, x in ("int", "x"), ("bool", "b"):
        TESTS[f"{prefix}_{word}"] = x + x, compare
        TESTS[f"{prefix}_lin_{word}"] = (
            f"I{x.upper()}x",
            lambda factors, values, total, compare=compare: compare(dot(factors, values), total),
        )

PREDICATES = {
    **TESTS,
    "bool2int": ("bx", lambda b, x: b == x),
    "int_plus": ("xxx", lambda a, b, c: a + b == c),
    "int_times": ("xxx", lambda a, b, c: a * b == c),
    "int_div": ("xxx", lambda a, b, c: b != 0 and quotient(a, b) == c),
    "int_mod": ("xxx", lambda a, b, c: b != 0 and a - b * quotient(a, b) == c),
    "int_pow": ("xxx", power),
    "int_pow_fixed": ("xix", power),
    "int_abs": ("xx", lambda a, b: abs(a) == b),
    "int_max": ("xxx", lambda a, b, c: max(a, b) == c),
    "int_min": ("xxx", lambda a, b, c: min(a, b) == c),
    "array_int_maximum": ("xX", lambda most, values: most == max(values, default=None)),
    "array_int_minimum": ("xX", lambda least, values: least == min(values, default=None)),
    "array_int_element": ("xIx", element),
    "array_var_int_element": ("xXx", element),
    "array_bool_element": ("xBb", element),
    "array_var_bool_element": ("xBb", element),
    "fzn_all_different_int": ("X", lambda values: len(set(values)) == len(values)),
    "fzn_table_int": ("XI", table),
    "fzn_table_bool": ("BI", table),
    "fzn_cumulative": ("XXXx", cumulative),
    "fzn_disjunctive": ("XX", disjunctive),
    "fzn_disjunctive_strict": ("XX", disjunctive_strict),
    "cadenza_cumulative_opt": ("XXXxB", cumulative),
    "cadenza_disjunctive_opt": ("XXB", disjunctive),
    "cadenza_disjunctive_strict_opt": ("XXB", disjunctive_strict),
    "cadenza_cumulative_calendar": ("XXXxiIIi", cumulative_calendar),
    "cadenza_span": ("xxbXXB", span),
    "cadenza_alternative": ("xxbXXB", lambda *all: sum(all[5]) <= 1 and span(*all)),
}
for name, (signature, test) in TESTS.items():
    PREDICATES[f"{name}_reif"] = signature + "b", lambda *all, f=test: bool(f(*all[:-1])) == all[-1]
    PREDICATES[f"{name}_imp"] = signature + "b", lambda *all, f=test: f(*all[:-1]) or not all[-1]
for name in ("bool_and", "bool_or", "array_bool_and", "array_bool_or"):
    PREDICATES[name] = PREDICATES[f"{name}_reif"]


def written(value):
    if isinstance(value, list | set):
        words = ", ".join(map(written, value if isinstance(value, list) else sorted(value)))
        return f"[{words}]" if isinstance(value, list) else f"{{{words}}}"
    if isinstance(value, range):
        return f"{value.start}..{value.stop - 1}"
    return str(value).lower() if isinstance(value, bool) else str(value)


def names_in(value):
    if isinstance(value, list | tuple):
        return [name for each in value for name in names_in(each)]
    return [value] if isinstance(value, str) else []


class Flat:
    """A variable is its name. A domain is BOOL, a range or a set."""

    def __init__(self):
        self.domains, self.calls, self.hidden = {}, [], set()
        self.sense, self.objective, self.search = "satisfy", "", ""

    def var(self, domain, shown=True):
        name = f"v{len(self.domains)}"
        self.domains[name] = domain
        if not shown:
            self.hidden.add(name)
        return name

    def add(self, name, *arguments):
        self.calls.append((name, arguments))

    def __str__(self):
        lines = [
            f"var {written(domain)}: {name}{' :: output_var' * (name not in self.hidden)};"
            for name, domain in self.domains.items()
        ]
        lines += [f"constraint {name}({written(list(own))[1:-1]});" for name, own in self.calls]
        return "\n".join([*lines, f"solve {self.search} {self.sense} {self.objective};\n"])

    def solutions(self):
        """Depth first, with each call judged once its last variable has a value."""
        names = list(self.domains)
        due = [[] for _ in range(len(names) + 1)]
        for name, arguments in self.calls:
            last = max([1 + names.index(var) for var in names_in(arguments)], default=0)
            due[last].append((PREDICATES[name][1], arguments))
        values = {}

        def value(x):
            if isinstance(x, list):
                return [value(each) for each in x]
            return values[x] if isinstance(x, str) else int(x) if isinstance(x, bool) else x

        def extended(depth):
            if not all(meaning(*map(value, arguments)) for meaning, arguments in due[depth]):
                return
            if depth == len(names):
                yield dict(values)
                return
            domain = self.domains[names[depth]]
            for values[names[depth]] in (0, 1) if domain == BOOL else sorted(domain):
                yield from extended(depth + 1)

        return list(extended(0))

    def shown(self, solution):
        return tuple(value for name, value in solution.items() if name not in self.hidden)


def output_of(model, **flags):
    parts = []
    Run(Flags(**flags), parts.append, perf_counter()).solve(lambda: str(model))
    return "".join(parts)


def answer(model, **flags):
    """The solutions that are printed, as dicts, and what follows the last."""
    *blocks, status = output_of(model, **flags).split("----------\n")
    blocks = [block.replace("true", "1").replace("false", "0") for block in blocks]
    found = [{k: int(v) for k, v in re.findall(r"(\w+) = (-?\d+);", block)} for block in blocks]
    return found, status.strip()


def assert_agrees(model, **flags):
    """With enumeration: on all solutions, or on the best value and on each one that is printed."""
    solutions = model.solutions()
    expected = {model.shown(solution) for solution in solutions}
    found, status = answer(model, all=True, **flags)
    assert status == ("==========" if expected else "=====UNSATISFIABLE====="), str(model)
    if model.sense == "satisfy":
        assert sorted(map(model.shown, found)) == sorted(expected), str(model)
    elif expected:
        assert expected.issuperset(map(model.shown, found)), str(model)
        best = (min if model.sense == "minimize" else max)(s[model.objective] for s in solutions)
        assert found[-1][model.objective] == best, str(model)


def model_data(model):
    return restate(parse(str(model)), [], {}).data


def random_domain(rng, low=-3, high=3):
    if rng.random() < 0.3:
        return set(rng.sample(range(low, high + 1), rng.randint(1, 4)))
    first = rng.randint(low, high - 1)
    return range(first, rng.randint(first, min(high, first + 4)) + 1)


def add_random_call(rng, model, name, integers, booleans):
    """Its arguments are constants or come from these few variables, so that many are aliased."""
    is_schedule = name.startswith(("cadenza", "fzn_cum", "fzn_dis"))
    length = rng.choice([0, 1, 2, 2, 3, 3, 3])

    def one(letter):
        if letter == "s":
            return rng.choice([set(), range(1, 0), random_domain(rng), random_domain(rng)])
        if letter == "b":
            return rng.choice(booleans) if rng.random() < 0.8 else rng.random() < 0.6
        if letter == "x" and rng.random() < (0.55 if is_schedule else 0.8):
            return rng.choice(integers)
        return rng.randint(0 if is_schedule else -3, 3)

    signature = PREDICATES[name][0]
    if "table" in name:
        width, cells = max(1, length), [0, 1] if "bool" in name else range(-2, 3)
        items = [one(signature[0].lower()) for _ in range(width)]
        arguments = [items, rng.choices(cells, k=width * rng.choice([0, 2, 5, 12]))]
    else:
        arguments = [
            one(letter) if letter.islower() else [one(letter.lower()) for _ in range(length)]
            for letter in signature
        ]
    if "calendar" in name:
        works, rows = rng.choices([0, 1, 1], k=10), rng.choices([1, 2], k=length)
        arguments[4:] = 5, works, rows, rng.randint(0, 1)
    model.add(name, *arguments)


def random_model(rng, names, low=-3):
    model = Flat()
    integers = [model.var(random_domain(rng, low)) for _ in range(rng.randint(2, 4))]
    booleans = [
        model.var(BOOL)
        for _ in range(3 if any("b" in PREDICATES[n][0].lower() for n in names) else 0)
    ]
    for name in names:
        add_random_call(rng, model, name, integers, booleans)
    return model
