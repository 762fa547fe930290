"""A sum of multiples of inequalities, which is an inequality again, and what it says of bounds."""

import cython
from cython import longlong as i64

from cadenza.constraints.arithmetic.functions.bound import FunctionBound
from cadenza.constraints.temporal.sums.inequalities import Inequalities
from cadenza.kernel.containers import Vector
from cadenza.kernel.literals import INFINITY, TRUE
from cadenza.kernel.store import Store

if not cython.compiled:
    from cadenza.kernel.literals import negated

LARGEST = 2.0**61  # of all its numbers together


class Combination:
    """`conditions -> sum(weight * var) <= limit`. Its note in the store holds the limit, the sizes
    of the two lists, each condition's variable and value, and each term's weight and variable."""

    def __init__(self, store: Store) -> None:
        self.store = store
        self.factor = Vector()  # by unsigned variable
        self.touched, self.conditions = Vector(), Vector()
        self.terms = Vector()  # weight, signed variable
        self.limit, self.magnitude = 0, 0.0

    def begin(self) -> None:
        self.factor.resize(self.store.low.size, 0)
        self.conditions.size = self.terms.size = self.limit = 0
        self.magnitude = 0.0

    def fits(self, multiple: float, weight: float, value: float) -> bool:
        self.magnitude += multiple * weight * (1 + max(value, -value))
        return self.magnitude < LARGEST

    def add_term(self, multiple: i64, weight: i64, var: i64) -> None:
        if self.fits(multiple, weight, max(-self.store.lb(var), self.store.ub(var))):
            self.touched.push(var & ~1)
            self.factor.data[var & ~1] += multiple * weight * (1 - 2 * (var & 1))

    def add_limit(self, multiple: i64, limit: i64) -> None:
        if self.fits(multiple, 1, limit):
            self.limit += multiple * limit

    def add_flag(self, flag: i64) -> None:
        if flag != TRUE:
            self.conditions.push_pair(flag, 1 - (flag & 1))

    def add_row(self, multiple: i64, rows: Inequalities, row: i64) -> None:
        """Its guard is left to the caller."""
        terms = rows.terms.rows[row]
        for at in range(0, rows.terms.sizes[row], 2):
            self.add_term(multiple, terms[at], terms[at + 1])
        self.add_limit(multiple, rows.limit.data[row])

    def add_arc(self, multiple: i64, source: i64, target: i64, length: i64) -> None:
        self.add_term(multiple, 1, source)
        self.add_term(multiple, 1, negated(target))
        self.add_limit(multiple, -length)
        self.add_flag(self.store.presence.data[source])
        self.add_flag(self.store.presence.data[target])

    def add_line(self, multiple: i64, var: i64, rule: FunctionBound) -> None:
        """`var` is at least the rule's result, which is at least the line that it has found."""
        box, x = rule.box.data, rule.argument
        for side in range(rule.sides):
            if box[side] > rule.widest.data[side]:
                self.conditions.push_pair(rule.variables.data[side], box[side])
        self.add_flag(rule.present)
        box[1] = -box[0]
        self.add_term(multiple, 1, negated(var))
        self.add_term(multiple, abs(rule.slope), x ^ (rule.slope < 0))
        self.add_limit(multiple, rule.slope * box[0] - rule.least(self.store, -2 * INFINITY))

    def enforce(self, guard: i64, cause: i64) -> bool:
        """It holds under `guard`. The data of an event is the place of the note."""
        store, terms = self.store, self.terms
        slack = self.limit
        store.work += self.touched.size
        while self.touched.size:
            var = self.touched.pop()
            weight, self.factor.data[var] = self.factor.data[var], 0
            if weight:
                if weight < 0:
                    weight, var = -weight, negated(var)
                terms.push_pair(weight, var)
                slack -= weight * store.lb(var)
        if self.magnitude >= LARGEST:
            return True
        if slack < 0:
            return store.set_false(guard, cause, ~self.note())
        if store.is_true(guard):
            self.add_flag(guard)
            note: i64 = -1
            for at in range(0, terms.size, 2):
                weight, var = terms.data[at], terms.data[at + 1]
                if weight * (store.ub(var) - store.lb(var)) > slack:
                    note = self.note() if note < 0 else note
                    store.lower_max(var, store.lb(var) + slack // weight, cause, note)
        return True

    def note(self) -> i64:
        notes = self.store.notes
        note = notes.size
        notes.push(self.limit)
        notes.push_pair(self.conditions.size, self.terms.size)
        for i in range(self.conditions.size):
            notes.push(self.conditions.data[i])
        for i in range(self.terms.size):
            notes.push(self.terms.data[i])
        return note

    def explain(self, var: i64, value: i64, data: i64) -> None:
        """What the bounds have to spare goes first to those that can be left out, and then to the
        latest, so that a refuted time jumps as far as it must."""
        store, notes = self.store, self.store.notes.data
        note = data if data >= 0 else ~data
        first = note + 3 + notes[note + 1]
        last = first + notes[note + 2]
        store.work += last - note
        for at in range(note + 3, first, 2):
            store.cite(notes[at], notes[at + 1])
        spare = -notes[note] - 1
        own: i64 = -1
        for at in range(first, last, 2):
            if data >= 0 and notes[at + 1] == negated(var):
                own, spare = at, spare + notes[at] * (1 - value)
            else:
                spare += notes[at] * store.min_then(notes[at + 1])
        latest: i64 = -1
        place = weight = latest
        for at in range(first, last, 2):
            if at == own:
                continue
            bound = root = store.min_then(notes[at + 1])
            event = earlier = store.event_of(notes[at + 1], bound)
            while earlier >= 0 and store.event_level.data[earlier] > 0:
                root = store.event_old.data[earlier]
                earlier = store.event_previous.data[earlier]
            if bound - root <= spare // notes[at]:
                spare, bound = spare - notes[at] * (bound - root), root
            elif event > latest:
                latest, place, weight = event, store.reason.size, notes[at]
            store.cite(notes[at + 1], bound)
        if latest >= 0:
            store.reason.data[place + 1] -= spare // weight

    def carried(self, var: i64, note: i64, shifts: dict[int, int]) -> int:
        notes = self.store.notes.data
        first = note + 3 + notes[note + 1]
        weights = {}
        for at in range(first, first + notes[note + 2], 2):
            weights[notes[at + 1]] = notes[at]
        own: int = weights.pop(negated(var))
        return sum([weight * shifts[other] for other, weight in weights.items()]) // own
